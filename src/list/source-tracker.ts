// A view's record of its source: an entry for each position, and what happened since the view last looked.
import type { GObject } from '../core.js'
import { spliceArray } from '../base/arrays.js'
import type { Row } from './diff.js'

/** One occurrence of an item in the source. */
export interface Entry<T> extends Row {
  readonly item: T
  /** The position in the source as of the last `take`, or -1 once it is removed. */
  index: number
  /** Whether the view has a row for it. */
  isShown: boolean
}

export interface Changes<T> {
  /** The entries that are new or moved, or whose item notified. */
  readonly touched: ReadonlySet<Entry<T>>
  /** Whether any entry left its place in the source, for good or for another. */
  readonly hasRemovals: boolean
}

interface Watch<T> {
  readonly entries: Set<Entry<T>>
  readonly stop: () => void
}

export class SourceTracker<T extends GObject> {
  readonly entries: Entry<T>[] = []
  readonly #watches = new Map<T, Watch<T>>()
  readonly #onItemChanged: () => void
  #touched = new Set<Entry<T>>()
  /** An item that comes back before the view looks gets its old entry, and so can keep its row. */
  readonly #removed = new Map<T, Entry<T>[]>()
  #firstMoved = Infinity

  constructor(onItemChanged: () => void) {
    this.#onItemChanged = onItemChanged
  }

  get hasChanges(): boolean {
    return this.#touched.size > 0 || this.#removed.size > 0
  }

  splice(position: number, count: number, items: readonly T[]): void {
    // Backwards, so that the occurrences of one item are popped in their old order.
    for (let at = position + count - 1; at >= position; at--) {
      const entry = this.entries[at]!
      entry.index = -1
      this.#touched.delete(entry)
      const others = this.#removed.get(entry.item)
      if (others) others.push(entry)
      else this.#removed.set(entry.item, [entry])
    }
    const added = items.map((item) => this.#removed.get(item)?.pop() ?? this.#enter(item))
    for (const entry of added) this.#touched.add(entry)
    spliceArray(this.entries, position, count, added)
    this.#firstMoved = Math.min(this.#firstMoved, position)
  }

  /** Brings every entry's `index` up to date. */
  renumber(): void {
    const { entries } = this
    for (let at = this.#firstMoved; at < entries.length; at++) entries[at]!.index = at
    this.#firstMoved = Infinity
  }

  /** The changes since the last call. */
  take(): Changes<T> {
    this.renumber()
    const changes = { touched: this.#touched, hasRemovals: this.#removed.size > 0 }
    this.#touched = new Set()
    for (const [item, entries] of this.#removed) {
      const watch = this.#watches.get(item)!
      for (const entry of entries) watch.entries.delete(entry)
      if (watch.entries.size > 0) continue
      watch.stop()
      this.#watches.delete(item)
    }
    this.#removed.clear()
    return changes
  }

  /** Lets go of all items. */
  release(): void {
    for (const watch of this.#watches.values()) watch.stop()
    this.#watches.clear()
    this.#removed.clear()
    this.#touched.clear()
    this.entries.length = 0
  }

  #enter(item: T): Entry<T> {
    const entry = { item, index: -1, isShown: false, oldPosition: -1 }
    const watch = this.#watches.get(item) ?? this.#watch(item)
    watch.entries.add(entry)
    return entry
  }

  #watch(item: T): Watch<T> {
    const entries = new Set<Entry<T>>()
    const touch = (): void => {
      this.renumber()
      for (const entry of entries) if (entry.index >= 0) this.#touched.add(entry)
      this.#onItemChanged()
    }
    const watch = { entries, stop: listen(item, touch) }
    this.#watches.set(item, watch)
    return watch
  }
}

function listen(item: GObject, touch: () => void): () => void {
  if (item.isDisposed) return () => {}
  const id = item.connect('notify', touch)
  // Disposal drops the notifications that a freeze or a batch still holds.
  const cancel = item.onDispose(touch)
  return () => {
    item.disconnect(id)
    cancel()
  }
}
