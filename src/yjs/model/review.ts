// Finds the promises across objects that are broken: rules that read other objects, and ids that are used twice.
// It lists each as a problem, and suspends it, so that an edit which breaks nothing else is still accepted.
import { empty } from '../../base/collections.js'
import { show } from '../../base/show.js'
import { GObject } from '../../core.js'
import type { IdEntry } from '../../document/id-table.js'
import { identifierOf } from '../../document/identity.js'
import { Internals } from '../../object/instance/internals.js'
import { internalsOf } from '../../object/storage/values.js'
import { evaluateRulesOf } from '../../rules/evaluate.js'
import { hasSuspended, setSuspended, suspendedOf, UNIQUE_ID, type Guarantee } from '../../rules/policy.js'
import { blamedBy } from '../../rules/rule-error.js'
import type { RuleListener } from '../../rules/rule-watch.js'
import type { Replica } from '../document/replica.js'
import { faultOf, type Fault } from '../problems.js'

export class Review implements RuleListener {
  readonly onDue: () => void
  readonly #replica: Replica
  /** The objects whose rules may have come to be broken, or to hold again. */
  readonly #suspects = new Set<GObject>()
  /** Each id that has had two objects, and those that were marked for it. */
  readonly #duplicates = new Map<IdEntry, readonly GObject[]>()
  /** The objects that have something suspended. */
  readonly #marked = new Set<GObject>()

  constructor(replica: Replica, onDue: () => void) {
    this.#replica = replica
    this.onDue = onDue
  }

  onFollowed(object: GObject, isBroken: boolean): void {
    if (isBroken || this.#marked.has(object)) this.#suspects.add(object)
    // At once, since handlers run before the next review. That one lifts what holds again.
    if (isBroken) this.#checkRules(object)
  }

  idChanged(entry: IdEntry): void {
    if (entry.objects.length > 1 && !this.#duplicates.has(entry)) this.#duplicates.set(entry, [])
  }

  /** @param targets The removed objects that it still refers to. */
  keepsTargets(object: GObject, targets: readonly GObject[]): void {
    for (const each of suspendedOf(object)) if (each instanceof GObject) this.#suspend(object, each, false)
    for (const target of targets) this.#suspend(object, target, true)
  }

  forget(object: GObject): void {
    this.#suspects.delete(object)
    if (this.#marked.has(object)) for (const each of suspendedOf(object)) this.#suspend(object, each, false)
  }

  /** Call it after the index has followed the rules that were due. */
  reviewRules(): void {
    for (const object of this.#suspects) this.#checkRules(object)
    empty(this.#suspects)
  }

  reviewIds(): void {
    for (const [{ objects }, marked] of this.#duplicates)
      for (const object of marked)
        if (objects.length < 2 || !objects.includes(object)) this.#mark(object, UNIQUE_ID)
    for (const entry of this.#duplicates.keys()) {
      const { objects, scope, id } = entry
      if (objects.length < 2) this.#duplicates.delete(entry)
      else this.#duplicates.set(entry, [...objects])
      for (const object of objects.length < 2 ? [] : objects) {
        this.#mark(object, UNIQUE_ID, {
          code: 'broken-rule',
          message: `Two objects of ${scope.name} have the id ${show(id)}`,
          property: identifierOf(internalsOf(object).classInfo())!.property.key,
        })
      }
    }
  }

  stop(): void {
    for (const object of this.#marked) this.forget(object)
    this.#suspects.clear()
  }

  #checkRules(object: GObject): void {
    const info = internalsOf(object).classInfo()
    for (const { rule, errors } of evaluateRulesOf(object))
      this.#mark(
        object,
        rule.name,
        errors.length > 0 ? faultOf(errors[0], '', blamedBy(errors[0], info)) : undefined,
      )
  }

  #mark(object: GObject, guarantee: Guarantee, fault?: Fault): void {
    const node = this.#replica.nodeOf(object)
    if (node)
      this.#replica.problems.set(node, typeof guarantee === 'string' ? `rule ${guarantee}` : 'id', fault)
    this.#suspend(object, guarantee, fault !== undefined)
  }

  #suspend(object: GObject, guarantee: Guarantee, isBroken: boolean): void {
    if (isBroken) this.#marked.add(object)
    if (this.#marked.has(object)) setSuspended(Internals.observersOf(object), guarantee, isBroken)
    if (!hasSuspended(object)) this.#marked.delete(object)
  }
}
