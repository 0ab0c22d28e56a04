import { refuseArgument } from '../../base/arguments.js'
import { spliceArray } from '../../base/arrays.js'
import { fail } from '../../base/errors.js'
import { isElement } from '../shared/arguments.js'
import { invoke, member, parentOf } from '../shared/node-members.js'
import { arrange, focusedChild } from './reorder.js'

interface Row<T> {
  readonly item: T
  /** A comment stands in for a row whose render threw, so that positions still match the list's. */
  readonly node: ChildNode
  readonly controller: AbortController | undefined
}

/** The rows of one `bindList`: a run of children that ends at a marker. */
export class Rows<T> {
  readonly #rows: Row<T>[] = []
  readonly #nodes = new Map<Node, T>()
  readonly #marker: Comment
  readonly #parent: ParentNode
  readonly #render: (item: T, signal: AbortSignal) => Element
  // Left to itself, each `abort()` makes an exception with a stack trace.
  readonly #reason = new DOMException('The row was removed', 'AbortError')

  constructor(parent: ParentNode, before: Node | null, render: (item: T, signal: AbortSignal) => Element) {
    this.#parent = parent
    this.#render = render
    this.#marker = invoke(member(parent, 'ownerDocument')!, 'createComment', '')
    invoke(parent, 'insertBefore', this.#marker, before)
  }

  get length(): number {
    return this.#rows.length
  }

  /** Whether a change would remove the row that holds the focus, or add its item again. */
  affectsFocus(position: number, count: number, items: readonly T[]): boolean {
    const node = focusedChild(this.#marker.parentNode ?? this.#parent)
    const item = node && this.#nodes.get(node)
    if (!item) return false
    return (
      items.includes(item) !== this.#rows.slice(position, position + count).some((row) => row.node === node)
    )
  }

  /** Replaces `count` rows by rows for `items`, reusing those whose item stays. Returns the failed renders. */
  replace(position: number, count: number, items: readonly T[]): [error: unknown, item: T][] {
    const old = this.#rows.slice(position, position + count)
    // An item may be listed twice, so each has a stack of places, the first on top.
    const spare = new Map<T, number[]>()
    for (let place = old.length - 1; place >= 0; place--) {
      const { item, controller } = old[place]!
      if (controller && !spare.get(item)?.push(place)) spare.set(item, [place])
    }
    const places = items.map((item) => spare.get(item)?.pop() ?? -1)
    const kept = new Set(places)
    old.forEach((row, place) => kept.has(place) || this.#release(row))

    const failures: [unknown, T][] = []
    const fresh = items.map((item, index) => old[places[index]!] ?? this.#create(item, failures))
    spliceArray(this.#rows, position, count, fresh)

    // Other code may have taken rows, or everything, out of the parent.
    const parent = this.#marker.parentNode ?? this.#parent
    if (!this.#marker.parentNode) invoke(parent, 'append', this.#marker)
    let next = position + fresh.length
    while (next < this.length && parentOf(this.#rows[next]!.node) !== parent) next++
    arrange(
      fresh.map(({ node }) => node),
      places.map((place, index) => (parentOf(fresh[index]!.node) === parent ? place : -1)),
      this.#rows[next]?.node ?? this.#marker,
    )
    return failures
  }

  /** Releases and removes every row, and the marker. */
  clear(): void {
    for (const row of this.#rows.splice(0)) this.#release(row)
    this.#marker.remove()
  }

  #create(item: T, failures: [unknown, T][]): Row<T> {
    const controller = new AbortController()
    try {
      const render = this.#render
      const node = render(item, controller.signal)
      if (!isElement(node)) refuseArgument('bindList()', 'render to return an element', node)
      if (this.#nodes.has(node) || invoke(node, 'contains', this.#marker)) {
        fail('invalid-argument', 'bindList() expects render to return an element of its own for each row')
      }
      this.#nodes.set(node, item)
      return { item, node, controller }
    } catch (error) {
      controller.abort(this.#reason)
      failures.push([error, item])
      return { item, node: this.#marker.cloneNode() as Comment, controller: undefined }
    }
  }

  // Bindings go first: removing a focused field fires events at it.
  #release({ node, controller }: Row<T>): void {
    controller?.abort(this.#reason)
    this.#nodes.delete(node)
    invoke(node, 'remove')
  }
}
