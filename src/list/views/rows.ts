import { diff, type Edit } from '../diff.js'
import { Sequence } from '../sequence.js'
import type { Entry } from './source-tracker.js'

/** An entry, and how many of the rows that stay come before it. */
export type Place<T> = readonly [entry: Entry<T>, gap: number]

/** The entries that a view shows, in its order. Each change returns the edits that announce it. */
export class Rows<T> {
  readonly #sequence = new Sequence<Entry<T>>((entry, leaf) => (entry.rowLeaf = leaf))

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

  replaceAll(rows: readonly Entry<T>[]): Edit<Entry<T>>[] {
    const old = this.toArray()
    for (const row of old) row.rowLeaf = undefined
    this.#sequence.splice(0, old.length, rows)
    return diff(old, rows)
  }

  /**
   * Changes a few rows, at a cost that does not depend on the others. If `place` throws, nothing changes.
   * @param leaving Rows to take out. One that `place` puts back where it was is not announced.
   * @param place Runs without those, and gives the rows to put in, in order.
   */
  revise(leaving: Iterable<Entry<T>>, place: () => readonly Place<T>[]): Edit<Entry<T>>[] {
    const old = Array.from(leaving, (entry) => [entry, this.positionOf(entry)] as const)
      .sort((a, b) => a[1] - b[1])
      .map(([entry, position], index): Place<T> => [entry, position - index])
    for (const [entry, gap] of old) {
      this.#sequence.splice(gap, 1, [])
      entry.rowLeaf = undefined
    }
    let placed: readonly Place<T>[] = old
    try {
      placed = place()
    } finally {
      placed.forEach(([entry, gap], index) => this.#sequence.splice(gap + index, 0, [entry]))
    }
    return editsBetween(old, placed)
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
