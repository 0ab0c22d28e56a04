// A tangle is a ring of objects that hold each other, and that the root no longer leads to: two peers have moved
// two rows into each other. One row then takes another of the places in its entry. Nothing is written, and the
// choice depends on the entries alone, so every peer makes the same.
import type { Node, Place, Slot } from './node.js'
import { Reach } from './reach.js'

const byKey = (a: Node, b: Node): number => (a.key < b.key ? -1 : 1)

function holderOf(node: Node): Node | undefined {
  const list = node.firstSlot?.places[0]?.list
  if (list || !node.holders) return list
  let least: Node | undefined
  for (const { from } of node.holders) if (!least || from.key < least.key) least = from
  return least
}

function ringsAbove(starts: Iterable<Node>): Node[][] {
  const rings: Node[][] = []
  const seen = new Set<Node>()
  for (const start of starts) {
    const path: Node[] = []
    let node: Node | undefined = start
    for (; node && !seen.has(node); node = holderOf(node)) path.push((seen.add(node), node))
    const first = path.indexOf(node!)
    if (first >= 0) rings.push(path.slice(first).sort(byKey))
  }
  return rings
}

function wayOut(ring: readonly Node[], reach: Reach): [Slot, Place] | undefined {
  for (const choice of [1, 2]) {
    for (const { firstSlot } of ring) {
      const place = firstSlot?.places[choice]
      if (place && firstSlot.fits(place) && reach.has(place.list)) return [firstSlot, place]
    }
  }
  return undefined
}

export class Tangles {
  /** The rows that stand at another place than their first. */
  rescued = new Map<Slot, Place>()
  #rings: Node[][] = []

  /**
   * Returns the slots whose place may have changed.
   * @param moved The nodes whose places or holders have changed.
   */
  update(moved: ReadonlySet<Node>): Slot[] {
    const old = this.rescued
    this.#rings = ringsAbove([...this.#rings.flat(), ...moved])
    if (old.size + this.#rings.length === 0) return []
    const reach = new Reach((slot) => slot.places[0])
    const ways = this.#rings.map((ring) => (reach.has(ring[0]!) ? undefined : wayOut(ring, reach)))
    this.rescued = new Map(ways.filter((way) => way !== undefined))
    return [...old.keys(), ...this.rescued.keys()]
  }
}
