// A view's record of its source: an entry for each position, and what happened since the view last looked.
import { runAll } from '../../base/failures.js'
import type { GObject } from '../../core.js'
import { Instance } from '../../object/instance/instance.js'
import type { Handler } from '../../signals/handlers.js'
import { Phase } from '../../tracking/scheduler.js'
import { Watcher } from '../../tracking/watcher.js'
import type { Row } from '../diff.js'
import { Sequence, type Leaf } from '../sequence.js'

/** One occurrence of an item in the source. */
export class Entry<T> implements Row {
  readonly item: T
  /** Undefined once it has left the source. */
  sourceLeaf: Leaf<Entry<T>> | undefined = undefined
  /** Undefined while the view has no row for it. */
  rowLeaf: Leaf<Entry<T>> | undefined = undefined
  oldPosition = -1
  /** Whether the view should have a row for it. */
  isShown = false
  /** What the row holds, if that is not the item. */
  result: GObject | undefined = undefined
  /** Under `track`, follows what the view's function read for it. */
  reads: EntryReads | undefined = undefined
  readonly #onChange: (entry: Entry<T>) => void
  #handler: Handler | undefined = undefined

  constructor(item: T, onChange: (entry: Entry<T>) => void) {
    this.item = item
    this.#onChange = onChange
  }

  listen(): void {
    const item = this.item as GObject
    if (item.isDisposed) return
    const instance = Instance.forListener('A list view', item)
    this.#handler = instance.handlers.add(instance.channel('notify'), this.release.bind(this))
    instance.addResource(this)
  }

  /** It runs the view's function, so at a disposal it waits for the handlers to be gone. */
  get isCallback(): boolean {
    return true
  }

  /** The item has notified, or is being disposed, which drops the notifications that are held. */
  release(): void {
    this.#onChange(this)
  }

  end(): void {
    this.reads?.stop()
    if (!this.#handler) return
    this.#handler.release()
    this.#handler = undefined
    Instance.of(this.item as GObject).removeResource(this)
  }
}

export class EntryReads extends Watcher {
  readonly #onChange: () => void

  constructor(onChange: () => void) {
    super()
    this.#onChange = onChange
  }

  get phase(): Phase {
    return Phase.update
  }

  get label(): string {
    return 'a list view'
  }

  follow<R>(action: () => R): R {
    return this.track(action)
  }

  // The view's next pass calls `follow` or `stop`.
  protected react(): void {
    this.#onChange()
  }
}

export interface Changes<T> {
  /** The entries whose item has changed, and those that are new or have moved. */
  readonly touched: ReadonlySet<Entry<T>>
  /** Those of them that have left their place in the source, and come back. */
  readonly moved: readonly Entry<T>[]
  readonly removed: readonly Entry<T>[]
}

export class SourceTracker<T extends GObject> {
  readonly entries = new Sequence<Entry<T>>((entry, leaf) => (entry.sourceLeaf = leaf))
  readonly #onItemChanged: ((entry: Entry<T>) => void) | undefined
  /** They wait for `take`, so that the entries hold still while the view's function runs. */
  #splices: (readonly [position: number, count: number, items: readonly T[]])[] = []
  #length = 0
  #touched = new Set<Entry<T>>()
  #moved: Entry<T>[] = []
  /** An item that comes back before the view looks gets its old entry, and so can keep its row. */
  #removed: Map<T, Entry<T>[]> | undefined

  /** Without `onItemChanged`, it does not listen to the items. */
  constructor(onItemChanged: (() => void) | undefined) {
    this.#onItemChanged = onItemChanged && ((entry) => (this.touch(entry), onItemChanged()))
  }

  /** The source's, as far as it has been heard. */
  get length(): number {
    return this.#length
  }

  get hasChanges(): boolean {
    return this.#splices.length > 0 || this.#touched.size > 0 || this.#removed !== undefined
  }

  positionOf(entry: Entry<T>): number {
    return this.entries.positionOf(entry, entry.sourceLeaf!)
  }

  touch(entry: Entry<T>): void {
    if (entry.sourceLeaf) this.#touched.add(entry)
  }

  splice(position: number, count: number, items: readonly T[]): void {
    this.#splices.push([position, count, items])
    this.#length += items.length - count
  }

  /** Brings the entries up to date. */
  applySplices(): void {
    if (this.#splices.length === 0) return
    const fresh: Entry<T>[] = []
    for (const [position, count, items] of this.#splices.splice(0)) {
      // Backwards, so that the occurrences of one item are popped in their old order.
      if (count > 0)
        for (const entry of this.entries.slice(position, position + count).reverse()) this.#remove(entry)
      const added = items.map((item) => {
        const known = this.#removed?.get(item)?.pop()
        const entry = known ?? new Entry(item, this.#onItemChanged!)
        ;(known ? this.#moved : fresh).push(entry)
        this.#touched.add(entry)
        return entry
      })
      this.entries.splice(position, count, added)
    }
    // Last, since listening can throw.
    if (this.#onItemChanged) runAll(fresh, (entry) => entry.listen())
  }

  /** The changes since the last call, up to the last `applySplices`. */
  take(): Changes<T> {
    const removed = this.#removed ? [...this.#removed.values()].flat() : []
    const changes = { touched: this.#touched, moved: this.#moved, removed }
    this.#touched = new Set()
    this.#moved = []
    this.#removed = undefined
    for (const entry of removed) entry.end()
    return changes
  }

  /** Lets go of all items, and returns the entries that it had. */
  release(): Entry<T>[] {
    this.#splices = []
    const entries = [...this.take().removed, ...this.entries.slice()]
    for (const entry of entries) entry.end()
    return entries
  }

  #remove(entry: Entry<T>): void {
    entry.sourceLeaf = undefined
    this.#touched.delete(entry)
    const others = (this.#removed ??= new Map<T, Entry<T>[]>()).get(entry.item)
    if (others) others.push(entry)
    else this.#removed.set(entry.item, [entry])
  }
}
