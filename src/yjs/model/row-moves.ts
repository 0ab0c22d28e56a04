// The entries for the rows that the model has added, moved and removed. A row that moves keeps its slot, also between
// lists, so of two peers that move it one wins, and it is neither doubled nor lost.
import type { GObject } from '../../core.js'
import type { DocumentIndex } from '../../document/document-index.js'
import type { Subscription } from '../../document/subscription.js'
import { ListStore } from '../../list/index.js'
import type { Node, Place, Slot } from '../document/node.js'
import type { Replica } from '../document/replica.js'
import { FIRST } from '../layout.js'
import { positionsBetween } from '../positions.js'

/** Short, since each position has it. Two peers that have the same only leave the order of a tie to the keys. */
const PEERS = 2 ** 20

interface Plan {
  readonly left: Slot[]
  readonly taken: Place[]
}

export class RowMoves {
  readonly #replica: Replica
  readonly #index: DocumentIndex
  readonly #peer: number
  readonly #nodeFor: (object: GObject) => Node
  readonly #plans = new Map<Node, Plan>()

  constructor(
    desk: { replica: Replica; document: Subscription; peer(): number },
    nodeFor: (object: GObject) => Node,
  ) {
    this.#replica = desk.replica
    this.#index = desk.document.index
    this.#peer = desk.peer() % PEERS
    this.#nodeFor = nodeFor
  }

  /** @param takesRows False for a list that has left. A row that went into its own list is gone, and is no tangle. */
  compare(list: Node, takesRows: boolean): void {
    const { rows } = list
    if (!rows) return
    rows.pair(this.#replica.nodeOf)
    for (const slot of rows.rowless) this.#planOf(slot.node).left.push(slot)
    for (const { rows: run, low, high } of takesRows ? rows.runs() : []) {
      positionsBetween(low?.place!.position, high?.place!.position, run.length, this.#peer).forEach(
        (position, at) => this.#planOf(this.#nodeFor(run[at]!.object)).taken.push({ list, position }),
      )
    }
  }

  write(entries: Map<string, string>): void {
    if (this.#plans.size === 0) return
    const put = (key: string, places: readonly Place[]): unknown =>
      entries.set(key, JSON.stringify(places.map(({ list, position }) => [list.key, position])))
    // Otherwise a move that undoes a tangle would send the row that was taken out of it back in.
    for (const [slot, place] of this.#replica.tangles.rescued) put(slot.key, [place, ...slot.places.slice(2)])
    for (const [node, plan] of this.#plans) {
      for (const [name, place] of slotsFor(node, plan))
        put(node.key + name, !place ? [] : name === FIRST ? [place, ...this.#waysOut(node, place)] : [place])
    }
  }

  #planOf(node: Node): Plan {
    if (!this.#plans.has(node)) this.#plans.set(node, { left: [], taken: [] })
    return this.#plans.get(node)!
  }

  /** Where the row goes if the move ends in a tangle: back, or else into the outermost list that takes it. */
  #waysOut(node: Node, { list }: Place): readonly Place[] {
    const slot = node.firstSlot
    const from = slot?.place ?? slot?.lastPlace
    if (!from) return []
    if (from.list === list) return slot!.places.slice(1)
    let outermost: Node | undefined
    let isBelowRow = false
    const path = new Set([list.object!])
    for (const object of path) {
      const holder = this.#index.holderOf(object)
      if (holder) path.add(holder)
      if (!(holder instanceof ListStore)) continue
      isBelowRow = true
      if (node.kind!.type.isA((holder as ListStore).itemClass.gtype)) outermost = this.#replica.nodeOf(holder)
    }
    if (!isBelowRow) return []
    return outermost && outermost !== from.list
      ? [from, { list: outermost, position: from.position }]
      : [from]
  }
}

/** Whether the model's list has the row that the slot stands for. Nobody follows a list that has left. */
function isInUse({ isShown, place, node }: Slot): boolean {
  if (!isShown) return false
  const list = place!.list
  return list.isLive || ((list.object as ListStore | undefined)?.$items.indexOf(node.object!) ?? -1) >= 0
}

/** The new place of each slot that changes, by its name. */
function slotsFor(node: Node, { left, taken }: Plan): Map<string, Place | undefined> {
  const places = new Map<string, Place | undefined>(left.map(({ name }) => [name, undefined]))
  const isFree = (name: string): boolean =>
    places.has(name) ? !places.get(name) : !node.slots.some((slot) => slot.name === name && isInUse(slot))
  for (const place of taken) {
    const near = left.find((slot) => slot.place!.list === place.list && isFree(slot.name))
    let name = near?.name ?? (isFree(FIRST) ? FIRST : left.find((slot) => isFree(slot.name))?.name)
    for (let count = 0; name === undefined || !isFree(name); count++) name = `#${place.list.key}#${count}`
    places.set(name, place)
  }
  // A row that was added to one list and then removed from another has moved, so it goes back to the first slot.
  const kept = node.slots.filter((slot) => !places.has(slot.name) && slot.isShown)
  if (taken.length === 0 && kept.length === 1 && isFree(FIRST))
    places.set(FIRST, kept[0]!.place).set(kept[0]!.name, undefined)
  return places
}
