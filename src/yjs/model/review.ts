// Finds the promises across objects that are broken: rules that read other objects, and ids that are used twice.
// It marks each as tolerated, so that an edit which breaks nothing else is still accepted.
import { withFreshViews } from '../../base/reading.js'
import { show } from '../../base/show.js'
import { GObject } from '../../core.js'
import { identifierOf } from '../../document/identity.js'
import type { IdEntry } from '../../graph/graph-index.js'
import { GraphRules } from '../../graph/graph-rules.js'
import { SHARED_ID } from '../../graph/tolerance.js'
import { blamedBy, brokenRulesOf } from '../../object/instance/broken-rules.js'
import { Internals } from '../../object/instance/internals.js'
import { followsRules } from '../../object/instance/rules.js'
import { internalsOf } from '../../object/instance/values.js'
import type { Replica } from '../document/replica.js'
import { faultOf, type Fault } from '../problems.js'

export class Review {
  readonly #replica: Replica
  readonly #rules: GraphRules
  readonly #judge = { judge: (object: GObject) => this.#checkRules(object), refuse(): void {} }
  /** Each id that has had two objects, and those that were marked for it. */
  readonly #duplicates = new Map<IdEntry, readonly GObject[]>()
  readonly #marked = new Set<GObject>()

  constructor(replica: Replica, onDue: () => void) {
    this.#replica = replica
    this.#rules = new GraphRules(onDue, () => {})
  }

  changed(object: GObject): void {
    if (internalsOf(object).hasRules) this.#rules.makeDue(object)
  }

  duplicated(entry: IdEntry): void {
    if (!this.#duplicates.has(entry)) this.#duplicates.set(entry, [])
  }

  /** @param targets The removed objects that it still refers to. */
  keepsTargets(object: GObject, targets: readonly GObject[]): void {
    for (const each of internalsOf(object).observers()?.tolerated ?? [])
      if (each instanceof GObject) this.#tolerate(object, each, false)
    for (const target of targets) this.#tolerate(object, target, true)
  }

  forget(object: GObject): void {
    this.#rules.forget(object)
    this.#unmark(object)
  }

  run(): void {
    withFreshViews(() => this.#rules.judgeAll(this.#judge))
    this.#rules.follow()
    for (const [{ values }, marked] of this.#duplicates)
      for (const object of marked)
        if (values.length < 2 || !values.includes(object)) this.#mark(object, SHARED_ID)
    for (const entry of this.#duplicates.keys()) {
      const { values, scope, id } = entry
      if (values.length < 2) this.#duplicates.delete(entry)
      else this.#duplicates.set(entry, [...values])
      for (const object of values.length < 2 ? [] : values) {
        this.#mark(object, SHARED_ID, {
          code: 'broken-rule',
          message: `Two objects of ${scope.name} have the id ${show(id)}`,
          property: identifierOf(internalsOf(object).classInfo())!.property.key,
        })
      }
    }
  }

  stop(): void {
    this.#rules.stop()
    for (const object of this.#marked) this.#unmark(object)
  }

  #checkRules(object: GObject): void {
    const info = internalsOf(object).classInfo()
    const isSound = !this.#marked.has(object) && followsRules(object)
    for (const rule of info.members.rules) {
      const errors = isSound ? [] : brokenRulesOf(object, [rule])
      const blamed = blamedBy(errors[0], info)
      this.#mark(object, rule.name, errors.length > 0 ? faultOf(errors[0], '', blamed) : undefined)
    }
  }

  #mark(object: GObject, promise: string | typeof SHARED_ID, fault?: Fault): void {
    const node = this.#replica.nodeOf(object)
    if (node) this.#replica.problems.set(node, typeof promise === 'string' ? `rule ${promise}` : 'id', fault)
    this.#tolerate(object, promise, fault !== undefined)
  }

  #tolerate(object: GObject, promise: string | object, isBroken: boolean): void {
    if (isBroken) {
      this.#marked.add(object)
      ;(Internals.observersOf(object).tolerated ??= new Set()).add(promise)
    } else if (this.#marked.has(object)) {
      const { tolerated } = internalsOf(object).observers()!
      tolerated?.delete(promise)
      if (!tolerated?.size) this.#unmark(object)
    }
  }

  #unmark(object: GObject): void {
    if (this.#marked.delete(object)) internalsOf(object).observers()!.tolerated = undefined
  }
}
