// Which objects a root owns, and who holds each, through sharing and cycles, as they come and go.
import type { GObject } from '../core.js'
import { forEachChild, type Field } from './fields.js'
import { findParent, Node } from './spanning-tree.js'

const NONE: readonly GObject[] = []

/** Gives the value of a field as the index last heard of it. */
type ReadField = (object: GObject, field: Field) => unknown

export class Ownership {
  readonly #nodes = new Map<GObject, Node>()
  /** They stay until the sweep, so that a move costs nothing for what the moved object holds. */
  readonly #orphans = new Set<Node>()
  readonly #read: ReadField
  readonly #onAdmit: (object: GObject) => void
  #lastRank = 0

  /** @param onAdmit Runs for each object that comes, before its fields are read. */
  constructor(root: GObject, read: ReadField, onAdmit: (object: GObject) => void) {
    this.#read = read
    this.#onAdmit = onAdmit
    this.#spread([this.#admit(root, undefined)])
  }

  objects(): Iterable<GObject> {
    return this.#nodes.keys()
  }

  has(object: GObject): boolean {
    return this.#nodes.has(object)
  }

  /** The objects and lists that hold `object`. */
  holdersOf(object: GObject): GObject[] {
    const { parent, others } = this.#nodes.get(object) ?? {}
    return [...(parent ? [parent] : []), ...(others?.keys() ?? [])].map((node) => node.object)
  }

  /** `holder` has exchanged some of its children. Returns the objects that have come with that. */
  replace(holder: GObject, removed: readonly GObject[], added: readonly GObject[]): GObject[] {
    const node = this.#nodes.get(holder)!
    const fresh: Node[] = []
    for (const child of added) this.#addChild(node, child, fresh)
    for (const child of removed) this.#removeChild(node, child)
    this.#spread(fresh)
    return fresh.map(({ object }) => object)
  }

  /** Lets go of what can no longer be reached, and returns it. */
  sweep(): readonly GObject[] {
    if (this.#orphans.size === 0) return NONE
    const gone: GObject[] = []
    for (const orphan of this.#orphans) {
      const doomed = orphan.parent === undefined ? this.#treeOf(orphan) : undefined
      if (doomed) this.#dissolve(doomed, gone)
    }
    this.#orphans.clear()
    return gone
  }

  clear(): void {
    this.#nodes.clear()
    this.#orphans.clear()
  }

  #admit(object: GObject, parent: Node | undefined): Node {
    const node = new Node(object, parent, ++this.#lastRank)
    this.#onAdmit(object)
    this.#nodes.set(object, node)
    return node
  }

  #forEachChild({ object }: Node, visit: (child: GObject) => void): void {
    forEachChild(object, visit, this.#read)
  }

  /** The loop also visits what it adds, so a long chain needs no stack. */
  #spread(fresh: Node[]): void {
    for (const node of fresh) this.#forEachChild(node, (target) => this.#addChild(node, target, fresh))
  }

  #addChild(from: Node, target: GObject, fresh: Node[]): void {
    const node = this.#nodes.get(target)
    if (!node) fresh.push(this.#admit(target, from))
    else if (node.parent === from) node.count++
    else (node.others ??= new Map()).set((node.latest = from), (node.others.get(from) ?? 0) + 1)
  }

  #removeChild(from: Node, target: GObject): void {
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
      this.#forEachChild(node, (target) => {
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
      this.#forEachChild(node, (target) => {
        const child = this.#nodes.get(target)!
        if (doomed.has(child)) save(child, node)
      })
    }
    for (const node of doomed) {
      this.#forEachChild(node, (target) => {
        const child = this.#nodes.get(target)!
        if (!doomed.has(child) && child.others?.has(node)) child.forget(node)
      })
    }
    for (const { object } of doomed) {
      this.#nodes.delete(object)
      gone.push(object)
    }
  }
}
