// Gives the model what the nodes say. It compares each dirty node with its object, so it serves alike for a peer's
// update, for the first opening, and for taking back what a handler has changed in answer.
import { empty } from '../../base/collections.js'
import { GObjectError } from '../../base/errors.js'
import { isContainer } from '../../base/plain.js'
import type { GObject } from '../../core.js'
import { fieldsOf } from '../../document/fields.js'
import type { Subscription } from '../../document/subscription.js'
import type { Member } from '../../json/mapping/class-mapping.js'
import type { ListStore } from '../../list/index.js'
import { applyPlan } from '../../transaction/apply.js'
import { isWrite, type Splice } from '../../transaction/change.js'
import { dryRun, transact } from '../../transaction/transact.js'
import type { Node } from '../document/node.js'
import type { Replica } from '../document/replica.js'
import { faultOf, type Fault } from '../problems.js'
import { encode, textOf } from '../values.js'
import { Objects, type Reading } from './objects.js'
import { Conflict, ownConflict } from './own-rules.js'
import type { Review } from './review.js'

type Wanted = readonly (readonly [Member, unknown])[]

/** A value that was read from an entry, and the model's own that was found to say the same. */
const twins = new WeakMap<object, unknown>()

function holds(object: GObject, member: Member, wanted: unknown): boolean {
  const { field } = member
  const value = field.read(object)
  if (typeof wanted === 'number' && !member.property.hasCustomAccessors) return Object.is(value, wanted)
  if (field.holdsObjects || !isContainer(wanted)) return field.isSame(value, wanted)
  if (value === wanted || twins.get(wanted) === value) return value !== undefined
  try {
    if (textOf(encode(member, value, String)) !== textOf(encode(member, wanted, String))) return false
  } catch {
    return false
  }
  twins.set(wanted, value)
  return true
}

export class Receiver {
  readonly objects: Objects
  /** The object that is being given its values. */
  target: GObject | undefined
  readonly #replica: Replica
  readonly #document: Subscription
  readonly #review: Review

  constructor(replica: Replica, document: Subscription, review: Review) {
    this.#review = review
    this.objects = new Objects(replica)
    this.#replica = replica
    this.#document = document
  }

  /** Runs in a transaction. What a list's handler throws goes to `report`, and takes nothing back. */
  run(report: (error: unknown) => void): void {
    const { objects } = this
    const lists = new Map<Node, ListStore>()
    // A setter may refuse its value until a list has its rows. A new object gets both before it comes into the model.
    const waiting = new Map<Node, GObject>()
    const isOutside = ([, object]: readonly [Node, GObject]): boolean => !this.#document.holds(object)
    for (;;) {
      this.#compareDirty(lists, waiting)
      const outside = [...waiting].filter(isOutside)
      if (outside.length === 0) break
      const newLists = new Map([...lists].filter(isOutside))
      this.#splice(newLists, report)
      for (const node of newLists.keys()) lists.delete(node)
      for (const [node, object] of outside) if (waiting.delete(node)) this.#update(node, object)
    }
    if (lists.size > 0) this.#splice(lists, report)
    for (const [node, object] of waiting) this.#update(node, object)
    for (const node of objects.fresh)
      if (node.object && !this.#document.holds(node.object)) node.hold(node.object, true)
    empty(objects.fresh)
  }

  /** Gives the objects their values, and gathers the lists that differ and the objects that have to wait for those. */
  #compareDirty(lists: Map<Node, ListStore>, waiting: Map<Node, GObject>): void {
    const { dirty, nodeOf } = this.#replica
    const { objects } = this
    // The loop also visits what it adds: each object that is made, and again those that held one that is refused.
    for (const node of dirty) {
      dirty.delete(node)
      const { object } = node
      if (!object || !node.isUsable) continue
      this.#replica.problems.set(node, 'handler loop', undefined)
      objects.adoptChildren(node)
      if (node.kind!.members.length > 0) this.#update(node, object, waiting)
      if (!node.kind!.itemType || (!node.rows && (object as ListStore).$items.length === 0)) continue
      const rows = this.#replica.rowsOf(node)
      if (!lists.has(node) && (objects.fresh.has(node) || !this.#document.holds(object)))
        rows.reset((object as ListStore).$items.slice())
      lists.set(node, object as ListStore)
      rows.pair(nodeOf)
      for (const slot of Array.from(rows.rowless)) objects.objectOf(slot.node)
    }
  }

  /** Rows leave first, so that none is listed twice. Handlers then meet new objects with their lists filled. */
  #splice(lists: ReadonlyMap<Node, ListStore>, report: (error: unknown) => void): void {
    const [removals, outside, inside]: [Splice[][], Splice[][], Splice[][]] = [[], [], []]
    for (const [{ rows }, list] of lists) {
      const isInside = this.#document.holds(list)
      removals.push(rows!.removalsFrom(list))
      ;(isInside ? inside : outside).push(rows!.insertionsInto(list))
      if (!isInside) rows!.reset([])
    }
    for (const splices of [removals.flat(), [...outside.reverse(), ...inside].flat()]) {
      try {
        if (splices.length > 0) applyPlan(splices)
      } catch (error) {
        report(error)
      }
    }
  }

  #update(node: Node, object: GObject, waiting?: Map<Node, GObject>): void {
    let reading: Reading & { faults: Fault[]; kept: GObject[] } = { faults: [], kept: [] }
    let conflict = this.#attempt(node, object, reading)
    if (conflict && waiting && fieldsOf(object).custom.length > 0) return void waiting.set(node, object)
    if (conflict) {
      reading = { ...this.#compromise(node, object, conflict), faults: [], kept: [] }
      conflict = this.#attempt(node, object, reading)
    }
    if (conflict && this.objects.fresh.has(node) && !this.#document.holds(object))
      return this.objects.refuse(node, conflict.error)
    if (conflict) reading.faults.push(faultOf(conflict.error, 'The shared values are refused: '))
    node.overruled = reading.overruled
    this.#review.keepsTargets(object, reading.kept)
    this.#replica.problems.setAll(node, 'model', reading.faults)
  }

  /**
   * The members to blame give way to the object's entry, which one peer wrote whole, and then as many as can come
   * back. If that entry is refused too, a cleared reference is the cause, and it is kept.
   */
  #compromise(node: Node, object: GObject, first: Conflict): Reading {
    const edited = node.kind!.members.filter((member) => node.edits?.has(member.name))
    for (const keepsTargets of [false, true]) {
      const overruled = new Set<Member>()
      const attempt = (): Conflict | undefined =>
        this.#attempt(node, object, { overruled, keepsTargets }, true)
      let conflict = keepsTargets ? attempt() : first
      for (; conflict && overruled.size < edited.length; conflict = attempt()) {
        const blamed = conflict.members.filter((member) => edited.includes(member) && !overruled.has(member))
        for (const member of blamed.length > 0 ? blamed : edited) overruled.add(member)
      }
      if (conflict) continue
      for (const member of edited) if (overruled.delete(member) && attempt()) overruled.add(member)
      return { overruled, keepsTargets }
    }
    return {}
  }

  /** Changes nothing if it returns a conflict, and in a dry run. */
  #attempt(node: Node, object: GObject, reading: Reading, isDryRun = false): Conflict | undefined {
    const kind = node.kind!
    const wanted: Wanted = kind.members
      .map((member) => [member, this.objects.valueOf(node, member, reading)] as const)
      .filter(([member, value]) => value !== undefined && member.property.canRestore)
    const lacking = (): Wanted => wanted.filter(([member, value]) => !holds(object, member, value))
    const plan = lacking().map(([{ property, spec }, value]) => ({
      object,
      property,
      value: property.hasCustomAccessors ? spec.$own(value) : value,
    }))
    if (plan.length === 0) return this.objects.fresh.has(node) ? ownConflict(object, kind) : undefined
    const apply = (): void => {
      let refusal: unknown
      applyPlan(plan, {
        // A setter may change a value that was right.
        takesBack: (change) =>
          change.object === object &&
          wanted.some(([{ property }]) => isWrite(change) && change.property === property),
        onError: (error) => (refusal = error),
      })
      const [[member] = []] = lacking()
      const conflict = member
        ? new Conflict(
            refusal ?? new GObjectError('invalid-value', `${member.spec.$label} does not keep its value`),
            kind.members.filter(({ property }) => property.hasCustomAccessors),
          )
        : ownConflict(object, kind)
      if (conflict) throw conflict
    }
    this.target = object
    try {
      if (!kind.canRefuse) applyPlan(plan)
      else if (isDryRun) dryRun(apply)
      else transact(apply)
      return undefined
    } catch (error) {
      return error instanceof Conflict ? error : new Conflict(error, [])
    } finally {
      this.target = undefined
    }
  }
}
