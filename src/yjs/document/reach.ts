// Whether the root leads to a node, found from below: a node has few holders, and may have very many children.
import { ROOT } from '../layout.js'
import type { Node, Place, Slot } from './node.js'

/** Remembers its answers, so it is good only while no place or holder changes. */
export class Reach {
  readonly #known = new Map<Node, boolean>()
  readonly #placeOf: (slot: Slot) => Place | undefined

  constructor(placeOf: (slot: Slot) => Place | undefined) {
    this.#placeOf = placeOf
  }

  has(start: Node): boolean {
    // Each node with the one that led to it. The loop also visits what it adds.
    const below = new Map<Node, Node | undefined>([[start, undefined]])
    for (const node of below.keys()) {
      const known = node.key === ROOT || this.#known.get(node)
      if (known) {
        for (let each: Node | undefined = node; each; each = below.get(each)) this.#known.set(each, true)
        return true
      }
      if (known === false || !node.isUsable) continue
      for (const slot of node.slots) {
        const place = this.#placeOf(slot)
        if (place && slot.fits(place) && !below.has(place.list)) below.set(place.list, node)
      }
      for (const { from, member } of node.holders ?? [])
        if (node.kind!.fits(member) && !below.has(from)) below.set(from, node)
    }
    for (const node of below.keys()) this.#known.set(node, false)
    return false
  }
}
