// Gives the model what the nodes say. It compares each dirty node with its object, so it serves alike for a peer's
// update, for the first opening, and for taking back what a handler has changed in answer.
import { empty } from '../../base/collections.js'
import { GObjectError } from '../../base/errors.js'
import { isContainer } from '../../base/plain.js'
import type { GObject } from '../../core.js'
import type { GraphIndex } from '../../graph/graph-index.js'
import type { Member } from '../../json/mapping/class-mapping.js'
import type { ListStore } from '../../list/index.js'
import { applyChanges, type Splice } from '../../object/instance/change.js'
import { transact } from '../../object/instance/transact.js'
import type { Node } from '../document/node.js'
import type { Replica } from '../document/replica.js'
import { faultOf, type Fault } from '../problems.js'
import { encode, textOf } from '../values.js'
import { Builder, type Reading } from './builder.js'
import { Conflict, ownConflict } from './own-rules.js'
import type { Review } from './review.js'

type Wanted = readonly (readonly [Member, unknown])[]

const TRIED = Symbol('tried')

/** A value that was read from an entry, and the model's own that was found to say the same. */
const twins = new WeakMap<object, unknown>()

function holds(object: GObject, member: Member, wanted: unknown): boolean {
  const { field } = member
  const value = field.read(object)
  if (typeof wanted === 'number' && !member.property.isKeptElsewhere) return Object.is(value, wanted)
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
  readonly builder: Builder
  /** The object that is being given its values. */
  target: GObject | undefined
  readonly #replica: Replica
  readonly #index: GraphIndex
  readonly #review: Review

  constructor(replica: Replica, index: GraphIndex, review: Review) {
    this.#review = review
    this.builder = new Builder(replica)
    this.#replica = replica
    this.#index = index
  }

  /** Runs in a transaction. What a list's handler throws goes to `report`, and takes nothing back. */
  run(report: (error: unknown) => void): void {
    const { dirty, nodeOf } = this.#replica
    const { builder } = this
    const lists = new Map<Node, ListStore>()
    // The loop also visits what it adds: each object that is made, and again those that held one that is refused.
    for (const node of dirty) {
      dirty.delete(node)
      const { object } = node
      if (!object || !node.isUsable) continue
      this.#replica.problems.set(node, 'handler loop', undefined)
      builder.adoptChildren(node)
      if (node.kind!.members.length > 0) this.#update(node, object)
      if (!node.kind!.itemType || (!node.rows && (object as ListStore).$items.length === 0)) continue
      const rows = this.#replica.rowsOf(node)
      if (!lists.has(node) && (builder.fresh.has(node) || !this.#index.holds(object)))
        rows.reset((object as ListStore).$items.slice())
      lists.set(node, object as ListStore)
      rows.pair(nodeOf)
      for (const slot of Array.from(rows.rowless)) builder.objectOf(slot.node)
    }
    if (lists.size > 0) this.#splice(lists, report)
    for (const node of builder.fresh)
      if (node.object && !this.#index.holds(node.object)) node.hold(node.object, true)
    empty(builder.fresh)
  }

  /** Rows leave first, so that none is listed twice. Handlers then meet new objects with their lists filled. */
  #splice(lists: ReadonlyMap<Node, ListStore>, report: (error: unknown) => void): void {
    const [removals, outside, inside]: [Splice[][], Splice[][], Splice[][]] = [[], [], []]
    for (const [{ rows }, list] of lists) {
      const isInside = this.#index.holds(list)
      removals.push(rows!.removalsFrom(list))
      ;(isInside ? inside : outside).push(rows!.insertionsInto(list))
      if (!isInside) rows!.reset([])
    }
    for (const splices of [removals.flat(), [...outside.reverse(), ...inside].flat()]) {
      try {
        if (splices.length > 0) applyChanges(splices)
      } catch (error) {
        report(error)
      }
    }
  }

  #update(node: Node, object: GObject): void {
    let reading: Reading & { faults: Fault[]; kept: GObject[] } = { faults: [], kept: [] }
    let conflict = this.#attempt(node, object, reading)
    if (conflict) {
      reading = { ...this.#compromise(node, object, conflict), faults: [], kept: [] }
      conflict = this.#attempt(node, object, reading)
    }
    if (conflict && this.builder.fresh.has(node) && !this.#index.holds(object))
      return this.builder.refuse(node, conflict.error)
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

  /** Changes nothing if it returns a conflict, or is only a trial. */
  #attempt(node: Node, object: GObject, reading: Reading, isTrial = false): Conflict | undefined {
    const kind = node.kind!
    const wanted: Wanted = kind.members
      .map((member) => [member, this.builder.valueOf(node, member, reading)] as const)
      .filter(([member, value]) => value !== undefined && member.property.canRestore)
    const lacking = (): Wanted => wanted.filter(([member, value]) => !holds(object, member, value))
    let due = lacking()
    if (due.length === 0) return this.builder.fresh.has(node) ? ownConflict(object, kind) : undefined
    const write = ([{ property, spec }, value]: Wanted[number]): void =>
      property.restore(object, property.isKeptElsewhere ? spec.$own(value) : value, true)
    this.target = object
    try {
      if (!kind.canRefuse) {
        due.forEach(write)
        return undefined
      }
      transact(() => {
        let refusal: unknown
        // A setter may refuse its value, or change it, until another property has been written.
        for (let pass = 0; due.length > 0 && pass <= wanted.length; pass++, due = lacking()) {
          for (const each of due) {
            try {
              write(each)
            } catch (error) {
              refusal = error
            }
          }
        }
        const conflict = due[0]
          ? new Conflict(
              refusal ??
                new GObjectError('invalid-value', `${due[0][0].spec.$label} does not keep its value`),
              kind.members.filter(({ property }) => property.isKeptElsewhere),
            )
          : ownConflict(object, kind)
        if (conflict ?? isTrial) throw conflict ?? TRIED
      })
      return undefined
    } catch (error) {
      if (error === TRIED) return undefined
      return error instanceof Conflict ? error : new Conflict(error, [])
    } finally {
      this.target = undefined
    }
  }
}
