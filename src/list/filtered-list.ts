import { checkFunction } from '../base/arguments.js'
import type { GObject } from '../core.js'
import { bisect } from '../base/arrays.js'
import { accepts } from './checks.js'
import { diff, type Edit } from './diff.js'
import type { ListModel } from './list-model.js'
import { ListView, type ListViewOptions } from './list-view.js'
import type { Changes, Entry } from './source-tracker.js'

/** The items of a list that a predicate accepts, in the list's order. It follows the list and its items. */
export class FilteredList<T extends GObject = GObject> extends ListView<T> {
  #predicate: (item: T) => unknown
  #rows: Entry<T>[] = []
  #isStale = false

  static {
    this.register('GFilteredList')
  }

  constructor(source: ListModel<T>, predicate: (item: T) => unknown, options: ListViewOptions = {}) {
    super('new FilteredList()', source)
    checkFunction('new FilteredList()', predicate)
    this.#predicate = predicate
    this.$start('new FilteredList()', options)
  }

  /** Decides which items show. Setting one that throws for an item changes nothing. */
  get predicate(): (item: T) => unknown {
    return this.#predicate
  }

  set predicate(predicate: (item: T) => unknown) {
    checkFunction('FilteredList.predicate', predicate)
    this.$revise((entries) => {
      const verdicts = entries.map(({ item }) => accepts(predicate, item))
      entries.forEach((entry, at) => (entry.isShown = verdicts[at]!))
      this.#predicate = predicate
      this.#isStale = true
    })
  }

  refresh(): void {
    this.predicate = this.#predicate
  }

  /** @internal */
  override $plan(
    entries: readonly Entry<T>[],
    { touched, hasRemovals }: Changes<T>,
    report: (error: unknown) => void,
  ): Edit<Entry<T>>[] {
    const predicate = this.#predicate
    const flipped: Entry<T>[] = []
    for (const entry of touched) {
      let isShown = false
      try {
        isShown = accepts(predicate, entry.item)
      } catch (error) {
        report(error)
      }
      if (isShown !== entry.isShown) flipped.push(entry)
      entry.isShown = isShown
    }

    const rows = this.#rows
    // If the predicate itself changed the source, the indexes are no guide.
    if (this.#isStale || hasRemovals || flipped.length > 1 || this.$isBehind) {
      this.#isStale = false
      this.#rows = entries.filter((entry) => entry.isShown)
      return diff(rows, this.#rows)
    }
    return flipped.map((entry) => {
      const position = bisect(rows, (row) => row.index < entry.index)
      if (entry.isShown) rows.splice(position, 0, entry)
      else rows.splice(position, 1)
      return entry.isShown ? { position, removed: 0, added: [entry] } : { position, removed: 1, added: [] }
    })
  }
}
