import { checkFunction } from '../../base/arguments.js'
import type { GObject } from '../../core.js'
import { order, type Compare } from '../checks.js'
import type { Edit } from '../diff.js'
import type { ListModel } from '../list-model.js'
import { ListView, type ListViewOptions } from './list-view.js'
import { isBulk, type Pass } from './pass.js'
import type { Place, Rows } from './rows.js'
import type { Entry, SourceTracker } from './source-tracker.js'

// Items can hold new values before they notify, so a binary search can be misled by a row that is out of place.
// The invariant is therefore local: any two neighbours were compared after both last notified. That makes the whole
// list sorted once all have. Rows that become neighbours and are out of order are placed anew as well.

/** How often the rows around a gap are taken out too, before all are sorted. */
const MOST_WIDENINGS = 8

function stably<T extends GObject>(compare: Compare<T>, source: SourceTracker<T>): Compare<Entry<T>> {
  return (a, b) => order(compare, a.item, b.item) || source.positionOf(a) - source.positionOf(b)
}

/** Adds to `leaving` until the rows around each gap are in order. Returns false if that goes too far. */
function closeGaps<T>(rows: Rows<T>, leaving: Set<Entry<T>>, compare: Compare<Entry<T>>): boolean {
  for (let round = 0; round < MOST_WIDENINGS; round++) {
    const positions = Array.from(leaving, (row) => rows.positionOf(row)).sort((a, b) => a - b)
    let before: Entry<T> | undefined
    positions.forEach((position, index) => {
      if (positions[index - 1] !== position - 1) before = rows.at(position - 1)
      const after = positions[index + 1] === position + 1 ? undefined : rows.at(position + 1)
      if (before && after && compare(before, after) > 0) leaving.add(before).add(after)
    })
    if (leaving.size === positions.length) return true
  }
  return false
}

/** Whether a row that is touched alone is still between its neighbours. */
function isInPlace<T>(rows: Rows<T>, row: Entry<T>, compare: Compare<Entry<T>>): boolean {
  const position = rows.positionOf(row)
  const [before, after] = [rows.at(position - 1), rows.at(position + 1)]
  return (!before || compare(before, row) < 0) && (!after || compare(after, row) > 0)
}

/** The items of a list in sorted order, with ties in the list's order. It follows the list and its items. */
export class SortedList<T extends GObject = GObject> extends ListView<T> {
  #compare: Compare<T>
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
      this.#draft = entries.sort((a, b) => order(compare, a.item, b.item))
      this.#compare = compare
      this.#isStale = true
    })
  }

  refresh(): void {
    this.compare = this.#compare
  }

  /** @internal */
  override $plan(pass: Pass<T>): Edit<Entry<T>>[] {
    const { source, rows, touched, removed } = pass
    const draft = touched.size + removed.length === 0 ? this.#draft : undefined
    const isStale = this.#isStale || isBulk(touched.size + removed.length, source.entries.length)
    const compare = this.#compare
    this.#isStale = false
    this.#draft = undefined
    let edits: Edit<Entry<T>>[] | undefined
    try {
      if (!isStale) edits = this.#planFew(pass, compare)
      if (edits) return this.#followNeighbours(pass, edits, touched)
      // The sort is stable, and the entries come in the source's order.
      edits = rows.replaceAll(draft ?? source.entries.slice().sort((a, b) => order(compare, a.item, b.item)))
    } catch (error) {
      pass.report(error)
      // The order is unknown, but the view must still hold the source's items.
      edits = rows.replaceAll(
        [...new Set([...rows.toArray(), ...source.entries.slice()])].filter((row) => row.sourceLeaf),
      )
      this.#isStale = true
    }
    const all = rows.toArray()
    this.$reevaluateOnRollback(all)
    return this.#followNeighbours(pass, edits, all)
  }

  /** Undefined if the other rows turn out to be far from sorted. */
  #planFew(
    { source, rows, touched, removed }: Pass<T>,
    compareItems: Compare<T>,
  ): Edit<Entry<T>>[] | undefined {
    const compare = stably(compareItems, source)
    const leaving = new Set([...touched, ...removed].filter((entry) => entry.rowLeaf))
    const [only] = touched.size === 1 && removed.length === 0 ? leaving : []
    if (only && isInPlace(rows, only, compare)) return []
    if (!closeGaps(rows, leaving, compare)) return undefined
    const coming = [...new Set([...touched, ...leaving])].filter((entry) => entry.sourceLeaf)
    this.$reevaluateOnRollback(coming)
    // Even among rows that are out of place, a binary search for a later entry never ends earlier.
    const search = (entry: Entry<T>): Place<T> => [entry, rows.bisect((row) => compare(row, entry) < 0)]
    const edits = rows.revise(leaving, () => coming.sort(compare).map(search))
    const [first, second] = edits
    // A row that moves alone is removed before it is inserted.
    const rises = only && edits.length === 2 && first!.removed === 0 && first!.added[0] === only
    return rises && leaving.size === 1 ? [{ ...second!, position: second!.position - 1 }, first!] : edits
  }

  /**
   * Under `track`, each row follows what its comparison with the row before it reads. While none of those
   * changes, the rows are sorted.
   */
  #followNeighbours(
    { source, rows }: Pass<T>,
    edits: Edit<Entry<T>>[],
    placed: Iterable<Entry<T>>,
  ): Edit<Entry<T>>[] {
    if (!this.$isTracked) return edits
    const compare = stably(this.#compare, source)
    const positions = new Set<number>()
    for (const row of placed) positions.add(rows.positionOf(row)).add(rows.positionOf(row) + 1)
    for (const { position, added } of edits)
      for (let at = 0; at <= added.length; at++) positions.add(position + at)
    for (const position of positions) {
      const [before, row] = [rows.at(position - 1), rows.at(position)]
      try {
        const isMisplaced = row && this.$evaluate(row, () => before && compare(before, row) > 0)
        // What the comparison read has changed. Tracking it again cleared that mark, so check the order here.
        if (isMisplaced && !this.#isStale) source.touch(row)
      } catch {
        // Sorting has reported it, and what was read up to the error is followed.
      }
    }
    return edits
  }
}
