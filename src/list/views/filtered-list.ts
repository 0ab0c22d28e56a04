import { checkFunction } from '../../base/arguments.js'
import type { GObject } from '../../core.js'
import { accepts } from '../checks.js'
import type { Edit } from '../diff.js'
import type { ListModel } from '../list-model.js'
import { ListView, type ListViewOptions } from './list-view.js'
import { planInSourceOrder, type Pass } from './pass.js'
import type { Entry } from './source-tracker.js'

/** The items of a list that a predicate accepts, in the list's order. It follows the list and its items. */
export class FilteredList<T extends GObject = GObject> extends ListView<T> {
  #predicate: (item: T) => unknown
  /** Whether every entry has a new verdict. */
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
      this.$reevaluateOnRollback(entries)
      // Track what the predicate reads only once the predicate has been accepted.
      if (this.$isTracked) this.$touch(entries)
    })
  }

  refresh(): void {
    this.predicate = this.#predicate
  }

  /** @internal */
  override $plan(pass: Pass<T>): Edit<Entry<T>>[] {
    const predicate = this.#predicate
    for (const entry of pass.touched) {
      try {
        entry.isShown = this.$evaluate(entry, () => accepts(predicate, entry.item))
      } catch (error) {
        entry.isShown = false
        pass.report(error)
      }
    }
    const evaluated = this.#isStale ? pass.source.entries.slice() : pass.touched
    this.#isStale = false
    return planInSourceOrder(pass, evaluated)
  }
}
