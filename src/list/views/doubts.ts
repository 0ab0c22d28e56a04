import { spliceArray } from '../../base/arrays.js'
import type { GObject } from '../../core.js'
import type { Undoable } from '../../object/instance/journal.js'
import { ITEMS_SLOT } from '../../object/instance/observers.js'
import { valuesOf } from '../../object/instance/values.js'
import type { ListModel } from '../list-model.js'
import { pushSplice, type Splice } from '../splice-log.js'
import type { Entry } from './source-tracker.js'

/** What a view did in a transaction, going by values that may be taken back without a word. */
export class Doubts<T> implements Undoable {
  /** To be judged again. */
  readonly entries = new Set<Entry<T>>()
  readonly splices: Splice<GObject>[] = []
  readonly #view: ListModel
  readonly #judgeAgain: (entries: Iterable<Entry<T>>) => void

  constructor(view: ListModel, judgeAgain: (entries: Iterable<Entry<T>>) => void) {
    this.#view = view
    this.#judgeAgain = judgeAgain
  }

  undo(): void {
    this.#judgeAgain(this.entries)
  }

  absorb(inner: Doubts<T>): void {
    for (const entry of inner.entries) this.entries.add(entry)
    for (const splice of inner.splices) pushSplice(this.splices, splice)
  }

  /** The view may have caught up with a change from before the transaction. Its readers must then look again. */
  afterRollback(): void {
    const source = valuesOf(this.#view)[0].observers?.sources[ITEMS_SLOT]
    if (!source || this.splices.length === 0) return
    const items = this.#view.$items.slice()
    const earlier = items.slice()
    for (const { position, removed, added } of this.splices.slice().reverse())
      spliceArray(earlier, position, added.length, removed)
    if (earlier.length !== items.length || earlier.some((item, at) => item !== items[at]))
      source.change(true, undefined)
  }
}
