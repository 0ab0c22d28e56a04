// A view's record of its source: an entry for each position, and what happened since the view last looked.
import { runAll } from '../../base/failures.js'
import type { GObject } from '../../core.js'
import { Internals } from '../../object/instance/internals.js'
import type { Handler } from '../../signals/handlers.js'
import { Follower } from '../../tracking/follower.js'
import { Phase, schedule } from '../../tracking/scheduler.js'
import type { Row } from '../diff.js'
import { Sequence, type Leaf } from '../sequence.js'
import { ItemWatch, type Suspect } from './item-watch.js'
import { Suspects } from './suspects.js'

interface EntryOwner {
  suspect(entry: Entry<unknown>): void
  hear(entry: Entry<unknown>): void
}

/** One occurrence of an item in the source. */
export class Entry<T> implements Row, Suspect {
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
  reads: Follower | undefined = undefined
  previous: Suspect | undefined = undefined
  next: Suspect | undefined = undefined
  /** Under `track`, set once it has been evaluated without `reads`. */
  isUnfollowed = false
  readonly #tracker: EntryOwner
  #handler: Handler | undefined = undefined
  #watch: ItemWatch | undefined = undefined

  constructor(item: T, tracker: EntryOwner) {
    this.item = item
    this.#tracker = tracker
  }

  /** Whether its verdict can change without a further call of `suspect`. */
  get missesChanges(): boolean {
    return this.isUnfollowed || this.reads?.isDue === true || this.#watch?.missesChanges === true
  }

  suspect(): void {
    this.#tracker.suspect(this)
  }

  listen(): void {
    const item = this.item as GObject
    if (item.isDisposed) return
    const internals = Internals.forListener('A list view', item)
    this.#handler = internals.handlers().add(internals.channel('notify'), this.release.bind(this))
    internals.addResource(this)
    this.#watch = ItemWatch.join(item, this)
    if (this.#watch.missesChanges) this.suspect()
  }

  /** It runs the view's function, so at a disposal it waits for the handlers to be gone. */
  get isCallback(): boolean {
    return true
  }

  /** The item has notified, or is being disposed, which drops the notifications that are held. */
  release(): void {
    this.#tracker.hear(this)
  }

  end(): void {
    this.reads?.stop()
    if (!this.#handler) return
    this.#handler.release()
    this.#watch?.leave(this.item as GObject, this)
    this.#handler = this.#watch = undefined
    Internals.of(this.item as GObject).removeResource(this)
  }
}

function suspectAndSchedule(this: Suspect, follower: Follower): void {
  schedule(follower)
  this.suspect()
}

/** Follows what a view's function reads for one entry. After `onChange`, the view's next pass calls `follow` or `stop`. */
export const entryReads = (entry: Suspect, onChange: () => void): Follower =>
  new Follower(Phase.update, 'a list view', onChange, suspectAndSchedule.bind(entry))

export interface Changes<T> {
  /** The entries whose item has changed, and those that are new or have moved. */
  readonly touched: ReadonlySet<Entry<T>>
  /** Those of them that have left their place in the source, and come back. */
  readonly moved: readonly Entry<T>[]
  readonly removed: readonly Entry<T>[]
}

export class SourceTracker<T extends GObject> {
  readonly entries = new Sequence<Entry<T>>((entry, leaf) => (entry.sourceLeaf = leaf))
  readonly suspects: Suspects<T>
  readonly #onItemChanged: (() => void) | undefined
  /** They wait for `take`, so that the entries hold still while the view's function runs. */
  #splices: (readonly [position: number, count: number, items: readonly T[]])[] = []
  #touched = new Set<Entry<T>>()
  #moved: Entry<T>[] = []
  /** An item that comes back before the view looks gets its old entry, and so can keep its row. */
  #removed: Map<T, Entry<T>[]> | undefined

  /** Without `onItemChanged`, it does not listen to the items. */
  constructor(onItemChanged: (() => void) | undefined, onSuspectsChanged: () => void) {
    this.#onItemChanged = onItemChanged
    this.suspects = new Suspects(onSuspectsChanged)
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

  suspect(entry: Entry<T>): void {
    if (entry.sourceLeaf) this.suspects.add(entry)
  }

  hear(entry: Entry<T>): void {
    this.touch(entry)
    this.suspects.clear(entry)
    this.#onItemChanged!()
  }

  splice(position: number, count: number, items: readonly T[]): void {
    this.#splices.push([position, count, items])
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
        const entry = known ?? new Entry(item, this)
        ;(known ? this.#moved : fresh).push(entry)
        this.#touched.add(entry)
        return entry
      })
      this.entries.splice(position, count, added)
      for (const entry of added) if (entry.missesChanges) this.suspect(entry)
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
    this.suspects.delete(entry)
    const others = (this.#removed ??= new Map<T, Entry<T>[]>()).get(entry.item)
    if (others) others.push(entry)
    else this.#removed.set(entry.item, [entry])
  }
}
