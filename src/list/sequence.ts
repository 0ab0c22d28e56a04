import { bisect, spliceArray } from '../base/arrays.js'

const MOST_ELEMENTS = 128
const MOST_CHILDREN = 32

/** A node of the tree. An element that keeps its leaf can be found without a search. */
export class Leaf<T> {
  parent: Branch<T> | undefined = undefined
  size: number
  readonly elements: T[]

  constructor(elements: T[]) {
    this.elements = elements
    this.size = elements.length
  }
}

class Branch<T> {
  parent: Branch<T> | undefined = undefined
  size = 0
  readonly children: Node<T>[]

  constructor(children: Node<T>[]) {
    this.children = children
    for (const child of children) {
      child.parent = this
      this.size += child.size
    }
  }
}

type Node<T> = Leaf<T> | Branch<T>

/** Cuts `array` into parts that leave room to grow, of which it keeps the first. Returns the others. */
function cut<E>(array: E[], most: number): E[][] {
  const length = Math.ceil(array.length / Math.ceil(array.length / (most * 0.75)))
  const parts: E[][] = []
  for (let start = length; start < array.length; start += length)
    parts.push(array.slice(start, start + length))
  array.length = length
  return parts
}

function firstIn<T>(node: Node<T>): T {
  while (node instanceof Branch) node = node.children[0]!
  return node.elements[0]!
}

/**
 * An array whose splices, and searches by position, take logarithmic time: a B-tree that counts its elements.
 * A node goes only when it is empty, which keeps it simple and costs at most a leaf for each element.
 */
export class Sequence<T> {
  #root: Node<T> = new Leaf<T>([])
  /** The leaf that was found last, and its first position. Loops and neighbours mostly hit it again. */
  #leaf = this.#root as Leaf<T>
  #start = 0
  /** Untyped, so that a list of a subclass stays assignable to a list of its parent. */
  readonly #onPlace: ((element: unknown, leaf: unknown) => void) | undefined

  /** @param onPlace Hears which leaf each element is in, for `positionOf`. */
  constructor(onPlace?: (element: T, leaf: Leaf<T>) => void) {
    this.#onPlace = onPlace as never
  }

  get length(): number {
    return this.#root.size
  }

  at(position: number): T | undefined {
    if (position < 0 || position >= this.#root.size) return undefined
    return this.#seek(position).elements[position - this.#start]
  }

  positionOf(element: T, leaf: Leaf<T>): number {
    let position = leaf.elements.indexOf(element)
    for (let node: Node<T> = leaf; node.parent !== undefined; node = node.parent) {
      const siblings: Node<T>[] = node.parent.children
      for (let index = 0; siblings[index] !== node; index++) position += siblings[index]!.size
    }
    return position
  }

  /** The first position of an element, or -1. It looks at every one. */
  indexOf(element: T): number {
    for (let start = 0; start < this.length; start += this.#leaf.size) {
      const index = this.#seek(start).elements.indexOf(element)
      if (index >= 0) return start + index
    }
    return -1
  }

  /** The first position whose element is not `isBefore`, by binary search. */
  bisect(isBefore: (element: T) => boolean): number {
    let node = this.#root
    let start = 0
    while (node instanceof Branch) {
      const { children } = node
      const index = bisect(children, (child) => isBefore(firstIn(child)), 1) - 1
      for (let passed = 0; passed < index; passed++) start += children[passed]!.size
      node = children[index]!
    }
    // A leaf's first element has been asked about on the way down, unless it is the very first.
    return start + bisect(node.elements, isBefore, start === 0 ? 0 : 1)
  }

  slice(start = 0, end = this.length): T[] {
    if (this.#root instanceof Leaf) return this.#root.elements.slice(start, end)
    // oxlint-disable-next-line unicorn/no-new-array -- `Array.from` would fill it first.
    const found = new Array<T>(Math.max(0, end - start))
    for (let position = start; position < end;) {
      const { elements } = this.#seek(position)
      const stop = Math.min(elements.length, end - this.#start)
      for (let index = position - this.#start; index < stop; index++)
        found[position++ - start] = elements[index]!
    }
    return found
  }

  /** The range must lie within the sequence. */
  splice(position: number, count: number, added: readonly T[]): void {
    for (let left = count; left > 0;) {
      const leaf = this.#seek(position)
      const { length } = leaf.elements.splice(position - this.#start, left)
      left -= length
      this.#resize(leaf, -length)
      if (leaf.size === 0) this.#drop(leaf)
    }
    if (added.length === 0) return
    const leaf = this.#seek(position)
    spliceArray(leaf.elements, position - this.#start, 0, added)
    this.#resize(leaf, added.length)
    if (this.#onPlace) for (const element of added) this.#onPlace(element, leaf)
    if (leaf.size > MOST_ELEMENTS) this.#split(leaf)
  }

  /** The leaf that holds a position, or the last one for the end. */
  #seek(position: number): Leaf<T> {
    if (position >= this.#start && position < this.#start + this.#leaf.size) return this.#leaf
    let node = this.#root
    let start = 0
    while (node instanceof Branch) {
      const { children } = node
      let index = 0
      while (index < children.length - 1 && start + children[index]!.size <= position)
        start += children[index++]!.size
      node = children[index]!
    }
    this.#start = start
    return (this.#leaf = node)
  }

  #resize(leaf: Leaf<T>, change: number): void {
    for (let node: Node<T> | undefined = leaf; node !== undefined; node = node.parent) node.size += change
  }

  #drop(leaf: Leaf<T>): void {
    let node: Node<T> = leaf
    while (node.parent?.size === 0) node = node.parent
    if (node.parent) node.parent.children.splice(node.parent.children.indexOf(node), 1)
    else this.#root = Object.assign(leaf, { parent: undefined })
  }

  #split(leaf: Leaf<T>): void {
    const leaves = cut(leaf.elements, MOST_ELEMENTS).map((elements) => new Leaf(elements))
    if (this.#onPlace)
      for (const each of leaves) for (const element of each.elements) this.#onPlace(element, each)
    let node: Node<T> = leaf
    for (let siblings: Node<T>[] = leaves; siblings.length > 0;) {
      const parent: Branch<T> = node.parent ?? (this.#root = new Branch([node]))
      for (const sibling of siblings) {
        sibling.parent = parent
        node.size -= sibling.size
      }
      spliceArray(parent.children, parent.children.indexOf(node) + 1, 0, siblings)
      const parts = parent.children.length > MOST_CHILDREN ? cut(parent.children, MOST_CHILDREN) : []
      siblings = parts.map((children) => new Branch(children))
      node = parent
    }
  }
}
