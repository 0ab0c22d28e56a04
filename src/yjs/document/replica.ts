// The nodes of a document, how they hold and refer to each other, and which object of the model each stands for.
import { show } from '../../base/show.js'
import type { GObject } from '../../core.js'
import { defaultKind, kindOf, type Kind } from '../kinds.js'
import { childKey, ROOT } from '../layout.js'
import { Problems } from '../problems.js'
import { updateLiveness } from './liveness.js'
import { Node, type Edge, type Slot } from './node.js'
import { Rows } from './rows.js'
import { Tangles } from './tangles.js'

export class Replica {
  readonly root: Node
  readonly problems = new Problems()
  readonly tangles = new Tangles()
  /** The nodes whose object may differ from them. */
  readonly dirty = new Set<Node>()
  /** The default children that have yet to be read with their kind. */
  readonly newDefaults: Node[] = []
  readonly #nodes = new Map<string, Node>()
  readonly #byObject = new WeakMap<GObject, Node>()
  readonly #suspects = new Set<Node>()
  readonly #movedSlots = new Set<Slot>()

  constructor(root: GObject) {
    this.root = this.nodeAt(ROOT)
    this.root.kind = this.root.givenKind = kindOf(root)
    this.bind(this.root, root)
    this.relink(this.root, true)
  }

  has(key: string): boolean {
    return this.#nodes.has(key)
  }

  readonly nodeAt = (key: string): Node => {
    let node = this.#nodes.get(key)
    if (!node) this.#nodes.set(key, (node = new Node(key)))
    return node
  }

  readonly nodeOf = (object: GObject): Node | undefined => this.#byObject.get(object)

  /** Undefined parts the node from its object. */
  bind(node: Node, object: GObject | undefined): void {
    if (node.object) this.#byObject.delete(node.object)
    if (object) this.#byObject.set(object, node)
    node.hold(object)
    this.problems.touch(node)
  }

  rowsOf(list: Node): Rows {
    return (list.rows ??= new Rows())
  }

  /** The entries have changed in a way that matters to the node's object. */
  touch(node: Node): void {
    this.dirty.add(node)
    if (!node.isRefused) return
    node.isRefused = false
    this.touchAround(node)
  }

  /** Whatever holds the node or refers to it must look at it again. */
  touchAround(node: Node, touch = (each: Node): unknown => this.touch(each)): void {
    for (const slot of node.slots) this.#place(slot)
    for (const edges of [node.holders, node.referrers]) for (const { from } of edges ?? []) touch(from)
  }

  /** The slot has other places. */
  move(slot: Slot): void {
    this.#movedSlots.add(slot)
    this.#suspects.add(slot.node)
  }

  /**
   * Follows the node's values to other nodes.
   * @param isOther Whether it has another kind, or has become or ceased to be an outsider.
   */
  relink(node: Node, isOther = false): void {
    const { kind, edges: old } = node
    const edges: Edge[] = []
    for (const member of kind?.holders ?? []) {
      const made = defaultKind(member)
      const key = made && childKey(node.key, member.name)
      // Also where the entry names another child, since a peer may have edited this one before it heard.
      const child = key && this.giveKind(this.nodeAt(key), made)
      if (child && node.base?.[member.index] === undefined) (node.base ??= [])[member.index] = child
      const add = (to: unknown): unknown => edges.push({ from: node, member, to: to as Node })
      const value = node.valueOf(member)
      member.field.forEachObject(value, add)
      // Where the entry names what the member cannot hold, the default child returns.
      if (value instanceof Node && !value.fits(member) && defaultKind(member))
        member.field.forEachObject(node.valueOf(member, true), add)
    }
    const isSame = (edge: Edge, index: number): boolean =>
      edge.to === old[index]!.to && edge.member === old[index]!.member
    if (edges.length !== old.length || !edges.every(isSame)) this.#setEdges(node, edges)
    this.updateUsable(node, isOther)
  }

  /** Makes the node a default child. */
  giveKind(child: Node, kind: Kind): Node {
    if (child.givenKind !== kind) this.newDefaults.push(child)
    child.givenKind = kind
    return child
  }

  /** Finds whether the node can be made. */
  updateUsable(node: Node, isOther = false): void {
    const { kind } = node
    const missing =
      node === this.root ? undefined : kind?.mapping.required.find((each) => node.valueOf(each) === undefined)
    const message = missing && `A shared ${kind!.type.name} has no value for "${missing.key}"`
    this.problems.set(node, 'required', message ? { code: 'missing-value', message } : undefined)
    this.touch(node)
    const isUsable = kind !== undefined && !missing
    if (isUsable === node.isUsable && !isOther) return
    node.isUsable = isUsable
    if (node !== this.root && node.object && kindOf(node.object) !== kind) this.bind(node, undefined)
    this.#suspects.add(node)
    this.problems.touch(node)
    for (const slot of [...node.slots, ...(node.rows?.slots ?? [])]) this.move(slot)
    for (const { from, member } of Array.from(node.holders ?? [])) {
      if (from.edits?.has(member.name) && defaultKind(member)) this.relink(from)
      else this.touch(from)
    }
    for (const { from } of node.referrers ?? []) {
      this.touch(from)
      this.#suspects.add(from)
    }
  }

  /** Works out what the changes so far mean for the places of rows and the targets of references. */
  settle(): void {
    if (this.#suspects.size === 0) return
    for (const slot of this.tangles.update(this.#suspects))
      if (this.#placeFor(slot) !== slot.place) this.move(slot)
    for (const slot of this.#movedSlots) this.#place(slot)
    for (const node of updateLiveness(this.#suspects)) {
      this.problems.touch(node)
      if (!this.problems.isEmpty) for (const child of node.children()) this.problems.touch(child)
      if (node.isLive) this.touch(node)
      for (const slot of node.slots)
        if (slot.isShown !== (slot.row !== undefined || slot.place?.list.rows!.rowless.has(slot) === true))
          this.#place(slot)
      for (const { from } of node.referrers ?? []) if (from.isLive) this.touch(from)
    }
    this.#suspects.clear()
    this.#movedSlots.clear()
  }

  #placeFor(slot: Slot): Slot['place'] {
    return this.tangles.rescued.get(slot) ?? slot.places[0]
  }

  #place(slot: Slot): void {
    const { node, place: old } = slot
    if (old) {
      old.list.rows!.delete(slot)
      this.dirty.add(old.list)
      slot.lastPlace = old
    }
    const place = (slot.place = this.#placeFor(slot))
    if (place) {
      this.rowsOf(place.list).add(slot)
      this.dirty.add(place.list)
    }
    const isMisplaced =
      place !== undefined && !slot.fits(place) && (node.isUsable || !this.problems.has(node, ''))
    const message =
      isMisplaced &&
      (node.kind
        ? `A shared ${node.kind.type.name} cannot be a row of ${show(place.list.key)}`
        : `The row ${show(node.key)} is missing from the document`)
    this.problems.set(node, `place ${slot.name}`, message ? { code: 'invalid-value', message } : undefined)
    this.problems.touch(node)
  }

  #setEdges(node: Node, edges: readonly Edge[]): void {
    for (const edge of node.edges) {
      ;(edge.member.isReference ? edge.to.referrers : edge.to.holders)!.delete(edge)
      if (!edge.member.isReference) this.#suspects.add(edge.to)
    }
    for (const edge of edges) {
      const { member, to } = edge
      ;(member.isReference ? (to.referrers ??= new Set()) : (to.holders ??= new Set())).add(edge)
      if (!member.isReference) this.#suspects.add(to)
    }
    for (const { to } of [...node.edges, ...edges]) this.problems.touch(to)
    node.edges = edges
    this.#suspects.add(node)
  }
}
