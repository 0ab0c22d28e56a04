import type { Splice } from '../../transaction/change.js'
import { diff, type Edit } from '../diff.js'
import type { Items } from '../list-model.js'
import { Sequence } from '../sequence.js'
import type { Entry } from './source-tracker.js'

/** An entry, and how many of the rows that stay come before it. */
export type Place<T> = readonly [entry: Entry<T>, gap: number]

export const shownBy = <Shown>(entry: Entry<unknown>): Shown => (entry.result ?? entry.item) as Shown

/** The entries that a view shows, in its order. Each change returns the edits that announce it. */
export class Rows<T> {
  readonly #sequence = new Sequence<Entry<T>>((entry, leaf) => (entry.rowLeaf = leaf))
  /** While it holds, the way from the rows that were announced. */
  #held: Omit<Splice<Entry<T>>, 'object'>[] | undefined

  get isHolding(): boolean {
    return this.#held !== undefined
  }

  /** The changes from now on are announced together, by `release`. */
  hold(): void {
    this.#held ??= []
  }

  /** Returns the edits that the changes since `hold` add up to. */
  release(): Edit<Entry<T>>[] {
    const changed = new Set(this.#held!.flatMap(({ removed, added }) => [...removed, ...added]))
    const shown = (): Entry<T>[] => [...changed].filter((entry) => entry.rowLeaf)
    const places = this.#placesOf(shown())
    this.#rewind()
    this.#held = undefined
    return this.revise(shown(), () => places)
  }

  get length(): number {
    return this.#sequence.length
  }

  at(position: number): Entry<T> | undefined {
    return this.#sequence.at(position)
  }

  positionOf(entry: Entry<T>): number {
    return this.#sequence.positionOf(entry, entry.rowLeaf!)
  }

  bisect(isBefore: (row: Entry<T>) => boolean): number {
    return this.#sequence.bisect(isBefore)
  }

  toArray(): Entry<T>[] {
    return this.#sequence.slice()
  }

  /** What the rows hold. */
  shown<Shown>(): Items<Shown> {
    const slice = (): Shown[] => this.toArray().map(shownBy<Shown>)
    const at = (position: number): Shown | undefined => {
      const row = this.at(position)
      return row && shownBy<Shown>(row)
    }
    return { length: this.length, at, slice, indexOf: (item) => slice().indexOf(item) }
  }

  /** Whether the `edits` that lead here from `before` only swap the occurrences of an item. */
  isSameAs(before: Items<unknown>, edits: readonly Edit<Entry<T>>[]): boolean {
    if (before.length !== this.length) return false
    let [start, end] = [Infinity, 0]
    for (const { position, removed, added } of edits) {
      start = Math.min(start, position)
      end = Math.max(end, position + removed) + added.length - removed
    }
    for (let at = start; at < end; at++) if (shownBy(this.at(at)!) !== before.at(at)) return false
    return true
  }

  replaceAll(rows: readonly Entry<T>[]): Edit<Entry<T>>[] {
    const old = this.toArray()
    // Otherwise each change would add all rows to the held edits.
    this.#rewind()
    this.#splice(0, this.#held ? this.toArray() : old, rows)
    return diff(old, rows)
  }

  /**
   * Changes a few rows, at a cost that does not depend on the others. If `place` throws, nothing changes.
   * @param leaving Rows to take out. One that `place` puts back where it was is not announced.
   * @param place Runs without those, and gives the rows to put in, in order.
   */
  revise(leaving: Iterable<Entry<T>>, place: () => readonly Place<T>[]): Edit<Entry<T>>[] {
    const old = this.#placesOf(leaving)
    for (const [entry, gap] of old) this.#splice(gap, [entry], [])
    let placed: readonly Place<T>[] = old
    try {
      placed = place()
    } finally {
      placed.forEach(([entry, gap], index) => this.#splice(gap + index, [], [entry]))
    }
    return editsBetween(old, placed)
  }

  #placesOf(rows: Iterable<Entry<T>>): Place<T>[] {
    return Array.from(rows, (entry) => [entry, this.positionOf(entry)] as const)
      .sort((a, b) => a[1] - b[1])
      .map(([entry, position], index) => [entry, position - index])
  }

  #splice(position: number, removed: readonly Entry<T>[], added: readonly Entry<T>[]): void {
    for (const row of removed) row.rowLeaf = undefined
    this.#sequence.splice(position, removed.length, added)
    this.#held?.push({ position, removed, added })
  }

  #rewind(): void {
    if (!this.#held) return
    for (const { position, removed, added } of this.#held.splice(0).reverse())
      this.#splice(position, added, removed)
    this.#held = []
  }
}

/** Compares what each gap between the staying rows held with what it holds. */
function editsBetween<T>(before: readonly Place<T>[], after: readonly Place<T>[]): Edit<Entry<T>>[] {
  const edits: Edit<Entry<T>>[] = []
  for (let from = 0, to = 0; from < before.length || to < after.length;) {
    const gap = Math.min(before[from]?.[1] ?? Infinity, after[to]?.[1] ?? Infinity)
    const start = gap + to
    const old: Entry<T>[] = []
    const fresh: Entry<T>[] = []
    while (before[from]?.[1] === gap) old.push(before[from++]![0])
    while (after[to]?.[1] === gap) fresh.push(after[to++]![0])
    if (old.length === 0 || fresh.length === 0)
      edits.push({ position: start, removed: old.length, added: fresh })
    else for (const edit of diff(old, fresh)) edits.push({ ...edit, position: start + edit.position })
  }
  return edits
}
