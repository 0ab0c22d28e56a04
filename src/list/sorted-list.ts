import { checkFunction } from '../base/arguments.js'
import type { GObject } from '../core.js'
import { bisect } from '../base/arrays.js'
import { order, type Compare } from './checks.js'
import { diff, type Edit } from './diff.js'
import type { ListModel } from './list-model.js'
import { ListView, type ListViewOptions } from './list-view.js'
import type { Changes, Entry } from './source-tracker.js'

function stably<T>(compare: Compare<T>): Compare<Entry<T>> {
  return (a, b) => order(compare, a.item, b.item) || a.index - b.index
}

// In a batch, items hold their new values before they notify, so a binary search can be misled by a row
// that is out of place. The invariant is therefore local: any two neighbours were compared after both last
// notified. That makes the whole list sorted once all have. Neighbours found out of order cause a full sort.

/** The rows with the touched entries in their places, or undefined if the others turn out to be unsorted. */
function merge<T>(
  rows: readonly Entry<T>[],
  touched: ReadonlySet<Entry<T>>,
  compare: Compare<Entry<T>>,
): Entry<T>[] | undefined {
  const steady: Entry<T>[] = []
  let isAfterGap = false
  for (const row of rows) {
    const leaves = row.index < 0 || touched.has(row)
    if (!leaves && isAfterGap && steady.length > 0 && compare(steady.at(-1)!, row) > 0) return undefined
    if (!leaves) steady.push(row)
    isAfterGap = leaves
  }
  const merged: Entry<T>[] = []
  let next = 0
  for (const entry of [...touched].sort(compare)) {
    const position = bisect(steady, (row) => compare(row, entry) < 0, next)
    while (next < position) merged.push(steady[next++]!)
    merged.push(entry)
  }
  while (next < steady.length) merged.push(steady[next++]!)
  return merged
}

/** The items of a list in sorted order, with ties in the list's order. It follows the list and its items. */
export class SortedList<T extends GObject = GObject> extends ListView<T> {
  #compare: Compare<T>
  #rows: Entry<T>[] = []
  /** Set while the rows are not known to follow `compare`. */
  #isStale = false
  /** The order that a new `compare` gave, which saves the next pass from sorting again. */
  #draft: Entry<T>[] | undefined

  static {
    this.register('GSortedList')
  }

  constructor(source: ListModel<T>, compare: Compare<T>, options: ListViewOptions = {}) {
    super('new SortedList()', source)
    checkFunction('new SortedList()', compare)
    this.#compare = compare
    this.$start('new SortedList()', options)
  }

  /** Decides the order. Setting one that throws changes nothing. */
  get compare(): Compare<T> {
    return this.#compare
  }

  set compare(compare: Compare<T>) {
    checkFunction('SortedList.compare', compare)
    this.$revise((entries) => {
      this.#draft = entries.sort(stably(compare))
      this.#compare = compare
      this.#isStale = true
    })
  }

  refresh(): void {
    this.compare = this.#compare
  }

  /** @internal */
  override $plan(
    entries: readonly Entry<T>[],
    { touched, hasRemovals }: Changes<T>,
    report: (error: unknown) => void,
  ): Edit<Entry<T>>[] {
    const compare = stably(this.#compare)
    const rows = this.#rows
    const isStale = this.#isStale
    const draft = touched.size === 0 && !hasRemovals ? this.#draft : undefined
    const [only] = touched.size === 1 && !hasRemovals && !isStale ? touched : []
    this.#isStale = false
    this.#draft = undefined
    let sorted: Entry<T>[]
    try {
      const edits = only && this.#planOne(only, compare)
      if (edits) return edits
      sorted = draft ?? (isStale ? undefined : merge(rows, touched, compare)) ?? entries.slice().sort(compare)
    } catch (error) {
      report(error)
      // The order is unknown, but the view must still hold the source's items.
      sorted = [...new Set([...rows, ...entries])].filter((entry) => entry.index >= 0)
      this.#isStale = true
    }
    // If `compare` itself changed the source, this order is not to be built on.
    if (this.$isBehind) this.#isStale = true
    for (const entry of sorted) entry.isShown = true
    this.#rows = sorted
    return diff(rows, sorted)
  }

  /** One new or changed item, the common case, needs no copy of the rows. Undefined if others are unsorted. */
  #planOne(entry: Entry<T>, compare: Compare<Entry<T>>): Edit<Entry<T>>[] | undefined {
    const rows = this.#rows
    const goesBefore = (row: Entry<T>): boolean => compare(row, entry) < 0
    const edits: Edit<Entry<T>>[] = []
    let position: number
    if (entry.isShown) {
      const old = rows.indexOf(entry)
      const [before, after] = [rows[old - 1], rows[old + 1]]
      const rises = before !== undefined && !goesBefore(before)
      if (!rises && !(after && goesBefore(after))) return []
      if (before && after && compare(before, after) > 0) return undefined
      position = rises ? bisect(rows, goesBefore, 0, old - 1) : bisect(rows, goesBefore, old + 2) - 1
      rows.splice(old, 1)
      edits.push({ position: old, removed: 1, added: [] })
    } else {
      position = bisect(rows, goesBefore)
    }
    rows.splice(position, 0, entry)
    entry.isShown = true
    return [...edits, { position, removed: 0, added: [entry] }]
  }
}
