// Keeps track of the objects that can be reached from a root, through sharing and cycles, as they come and go.
import { causes } from '../base/cause.js'
import { assign } from '../base/changing.js'
import type { GObject } from '../core.js'
import { type Change, type SplicedList } from '../object/instance/change.js'
import { Internals } from '../object/instance/internals.js'
import { addListener, removeListener, type ChangeListener } from '../object/instance/listeners.js'
import { UNKNOWN } from '../object/instance/observers.js'
import type { Property } from '../object/instance/property.js'
import { internalsOf } from '../object/instance/values.js'
import { mayChangeInPlace } from '../tracking/in-place.js'
import { fieldsOf } from './fields.js'
import { findParent, Node } from './spanning-tree.js'

const NONE: readonly GObject[] = []

export class ReachableObjects implements ChangeListener {
  readonly #nodes = new Map<GObject, Node>()
  readonly #root: Node
  readonly #report: (change: Change) => void
  /** They stay until the sweep, so that a move costs nothing for what the moved object holds. */
  readonly #orphans = new Set<Node>()
  #lastRank = 0
  #onArrival: ((object: GObject) => void) | undefined
  /** Hears of a change of a transient reference, which is no change of the document. */
  onTransientReference: ((object: GObject) => void) | undefined

  /** @param report Hears the changes of the reachable objects, under the terms of {@link ChangeListener}. */
  constructor(root: GObject, report: (change: Change) => void) {
    this.#report = report
    this.#root = this.#admit(root, undefined)
    this.#spread([this.#root])
  }

  /** Calls `visit` for each object, and from now on for each that comes. */
  forEachArrival(visit: (object: GObject) => void): void {
    this.#onArrival = visit
    for (const object of this.#nodes.keys()) visit(object)
  }

  has(object: GObject): boolean {
    return this.#nodes.has(object)
  }

  /** The objects and lists that hold `object`. */
  holdersOf(object: GObject): GObject[] {
    const { parent, others } = this.#nodes.get(object) ?? {}
    return [...(parent ? [parent] : []), ...(others?.keys() ?? [])].map((node) => node.object)
  }

  propertyChanged(object: GObject, property: Property, given: unknown): void {
    const { bySlot, transientReferences } = fieldsOf(object)
    const field = bySlot[property.slot]
    const node = this.#nodes.get(object)
    if (!node) return
    if (!field) {
      if (transientReferences.some((each) => each.property === property)) this.onTransientReference?.(object)
      return
    }
    const value = field.read(object)
    const known = node.known?.get(field)
    const held = known ? known.value : given === UNKNOWN ? value : given
    if (known) known.value = value
    if (field.holdsObjects && !field.isReference && !field.isSame(held, value)) {
      const fresh: Node[] = []
      field.forEachObject(value, (target) => this.#addReference(node, target, fresh))
      field.forEachObject(held, (target) => this.#removeReference(node, target))
      this.#spread(fresh)
    }
    const old = known && given === UNKNOWN ? known.reported : held
    if (known) assign(known, 'reported', value)
    // Such as a boxed value. A GObject tells of its own changes.
    const isInPlace =
      given === UNKNOWN &&
      old === value &&
      !field.holdsObjects &&
      !property.copiesOnRead &&
      mayChangeInPlace(value)
    if (isInPlace || !field.isSame(old, value))
      this.#report({ object, property, old, value, cause: causes.current })
  }

  listChanged(list: GObject, position: number, removed: readonly GObject[], added: readonly GObject[]): void {
    const node = this.#nodes.get(list)
    if (!node) return
    const fresh: Node[] = []
    for (const item of added) this.#addReference(node, item, fresh)
    for (const item of removed) this.#removeReference(node, item)
    this.#spread(fresh)
    this.#report({ object: list as SplicedList, position, removed, added, cause: causes.current })
  }

  /** Lets go of what can no longer be reached, and returns it. */
  sweep(): readonly GObject[] {
    if (this.#orphans.size === 0) return NONE
    const gone: GObject[] = []
    for (const orphan of this.#orphans) {
      const doomed = orphan.parent === undefined ? this.#treeOf(orphan) : undefined
      if (doomed) this.#dissolve(doomed, gone)
    }
    if (this.#orphans.size > 0) this.#orphans.clear()
    return gone
  }

  stop(): void {
    for (const object of this.#nodes.keys()) removeListener(internalsOf(object).observers()!, this)
    this.#nodes.clear()
    this.#orphans.clear()
    this.#root.others = this.#root.latest = undefined
  }

  #admit(object: GObject, parent: Node | undefined): Node {
    const node = new Node(object, parent, ++this.#lastRank)
    for (const field of fieldsOf(object).all) {
      if (!field.property.isKeptElsewhere) continue
      const value = field.read(object)
      ;(node.known ??= new Map()).set(field, { value, reported: value })
    }
    addListener(Internals.observersOf(object), this)
    this.#nodes.set(object, node)
    return node
  }

  /** The loop also visits what it adds, so a long chain needs no stack. */
  #spread(fresh: Node[]): void {
    for (const node of fresh) node.forEachReference((target) => this.#addReference(node, target, fresh))
    if (this.#onArrival) for (const { object } of fresh) this.#onArrival(object)
  }

  #addReference(from: Node, target: GObject, fresh: Node[]): void {
    const node = this.#nodes.get(target)
    if (!node) fresh.push(this.#admit(target, from))
    else if (node.parent === from) node.count++
    else (node.others ??= new Map()).set((node.latest = from), (node.others.get(from) ?? 0) + 1)
  }

  #removeReference(from: Node, target: GObject): void {
    const node = this.#nodes.get(target)!
    if (node.parent !== from) {
      const count = node.others!.get(from)!
      if (count > 1) node.others!.set(from, count - 1)
      else node.forget(from)
    } else if (--node.count === 0) {
      node.parent = undefined
      this.#orphans.add(node)
    }
  }

  /**
   * The orphan and the tree below it, or undefined if it finds a parent. A child that finds one takes along all
   * that it holds, such as the rest of a chain. That may give a parent to a node above it, so the search starts
   * again, each time with twice the patience.
   */
  #treeOf(orphan: Node, patience = 2): Set<Node> | undefined {
    const [tree, below] = [new Set([orphan]), new Set([orphan])]
    if (findParent(orphan, orphan, below)) return undefined
    let hasLostChild = false
    for (const node of tree) {
      if (hasLostChild && tree.size > patience) return this.#treeOf(orphan, tree.size * 2)
      node.forEachReference((target) => {
        const child = this.#nodes.get(target)!
        if (child.parent !== node || tree.has(child)) return
        if (findParent(child, orphan, below)) hasLostChild = true
        else for (const set of [tree, below]) set.add(child)
      })
    }
    return tree
  }

  /** Drops the nodes, except those that another node still leads to. */
  #dissolve(doomed: Set<Node>, gone: GObject[]): void {
    const saved: Node[] = []
    const save = (node: Node, parent: Node): void => {
      doomed.delete(node)
      if (node.parent !== parent) node.adoptBy(parent)
      node.rank = ++this.#lastRank
      saved.push(node)
    }
    for (const node of doomed) {
      for (const other of node.others?.keys() ?? []) {
        if (doomed.has(other)) continue
        save(node, other)
        break
      }
    }
    for (const node of saved) {
      node.forEachReference((target) => {
        const child = this.#nodes.get(target)!
        if (doomed.has(child)) save(child, node)
      })
    }
    for (const node of doomed) {
      node.forEachReference((target) => {
        const child = this.#nodes.get(target)!
        if (!doomed.has(child) && child.others?.has(node)) child.forget(node)
      })
    }
    for (const { object } of doomed) {
      removeListener(internalsOf(object).observers()!, this)
      this.#nodes.delete(object)
      gone.push(object)
    }
  }
}
