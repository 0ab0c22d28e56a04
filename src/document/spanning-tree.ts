import type { GObject } from '../core.js'

/** The least gap between two ranks. New nodes are 1 apart. */
const LEAST_GAP = 2 ** -16

/**
 * Counting references would keep a detached cycle, so the nodes form a spanning tree. Losing a reference
 * matters only if it was the one from the parent, and another can mostly take its place at once.
 */
export class Node {
  readonly object: GObject
  /** Undefined for the root, and for an orphan that waits for the sweep. */
  parent: Node | undefined
  /** How many references the parent has to it. */
  count = 1
  /** The same for each other node that refers to it. */
  others: Map<Node, number> | undefined
  /** The latest of those, which after a move is the new parent. */
  latest: Node | undefined
  /** Above the parent's, so a node of lower rank is no descendant. */
  rank: number

  constructor(object: GObject, parent: Node | undefined, rank: number) {
    this.object = object
    this.parent = parent
    this.rank = rank
  }

  /** Makes one of the others its parent. */
  adoptBy(parent: Node): void {
    const count = this.others!.get(parent)!
    this.forget(parent)
    if (this.parent) (this.others ??= new Map()).set(this.parent, this.count)
    this.parent = parent
    this.count = count
  }

  forget(other: Node): void {
    this.others!.delete(other)
    if (this.others!.size === 0) this.others = undefined
    if (this.latest === other) this.latest = undefined
  }
}

/**
 * Gives `node`, which is `orphan` or below it, a parent that is neither. One below another orphan will do, and
 * shares its fate.
 * @param below The nodes known to be below the orphan, and itself. It gains those that the search finds.
 */
export function findParent(node: Node, orphan: Node, below: Set<Node>): boolean {
  if (!node.others) return false
  const tryParent = (candidate: Node): boolean => {
    const path: Node[] = []
    let above: Node | undefined = candidate
    for (; above && above.rank >= orphan.rank && !below.has(above); above = above.parent) path.push(above)
    if (above && below.has(above)) {
      for (const each of path) below.add(each)
      return false
    }
    if (path.length > 0) lowerRanks(path, orphan.rank)
    node.adoptBy(candidate)
    return true
  }
  if (node.latest && tryParent(node.latest)) return true
  for (const candidate of node.others.keys()) if (tryParent(candidate)) return true
  return false
}

/**
 * Spreads the ranks of a path, which leads upwards, below `ceiling`. Where they are crowded it takes in more
 * ancestors and asks for wider gaps, so that many insertions at one place of a chain seldom walk far.
 */
function lowerRanks(path: Node[], ceiling: number): void {
  let above = path.at(-1)!.parent
  for (; above && ceiling - above.rank < (path.length + 1) ** 2 * LEAST_GAP; above = above.parent)
    path.push(above)
  const gap = above ? (ceiling - above.rank) / (path.length + 1) : 1
  path.forEach((node, index) => (node.rank = Math.min(node.rank, ceiling - gap * (index + 1))))
}
