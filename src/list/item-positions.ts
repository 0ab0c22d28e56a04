import type { GObject } from '../core.js'
import { hearSplices } from './hear-splices.js'
import type { ListModel } from './list-model.js'
import { Sequence, type Leaf } from './sequence.js'

interface Occurrence<T> {
  readonly item: T
  leaf: Leaf<Occurrence<T>> | undefined
}

/** Finds the position of an item in logarithmic time. */
export class ItemPositions<T extends GObject> {
  readonly #onRemove: (item: T) => void
  readonly #sequence = new Sequence<Occurrence<T>>((occurrence, leaf) => (occurrence.leaf = leaf))
  readonly #byItem = new Map<T, Occurrence<T>[]>()

  /** @param onRemove Hears each item whose last occurrence has gone. */
  constructor(onRemove: (item: T) => void = () => {}) {
    this.#onRemove = onRemove
  }

  /** The first position of an item, or -1. */
  of(item: T): number {
    let first = Infinity
    for (const each of this.#byItem.get(item) ?? [])
      first = Math.min(first, this.#sequence.positionOf(each, each.leaf!))
    return first === Infinity ? -1 : first
  }

  splice(position: number, removed: number, added: readonly GObject[]): void {
    const gone = this.#sequence.slice(position, position + removed)
    const fresh = (added as readonly T[]).map((item): Occurrence<T> => ({ item, leaf: undefined }))
    this.#sequence.splice(position, removed, fresh)
    for (const each of fresh) {
      if (!this.#byItem.get(each.item)?.push(each)) this.#byItem.set(each.item, [each])
    }
    for (const each of gone) {
      const all = this.#byItem.get(each.item)!
      all.splice(all.indexOf(each), 1)
      if (all.length > 0) continue
      this.#byItem.delete(each.item)
      this.#onRemove(each.item)
    }
  }
}

const followers = new WeakMap<ListModel, ItemPositions<GObject>>()

/** The first position of a row, or -1. Only the first call for a list goes through its rows. */
export function positionIn(list: ListModel, row: GObject): number {
  if (!followers.has(list)) {
    followers.set(list, new ItemPositions())
    hearSplices(list, followers.get(list)!)
  }
  return followers.get(list)!.of(row)
}
