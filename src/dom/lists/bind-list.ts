import { checkFunction, checkOptions, refuseArgument } from '../../base/arguments.js'
import { refuseForeign } from '../../base/copies.js'
import { fail } from '../../base/errors.js'
import { runAll } from '../../base/failures.js'
import type { GObject } from '../../core.js'
import { ListModel, ListStore } from '../../list/index.js'
import { checkModel, isElement, nodeTypeOf } from '../shared/arguments.js'
import { startBinding, type ViewOptions } from '../shared/lifetime.js'
import { parentOf } from '../shared/node-members.js'
import { Rows } from './rows.js'

/** The options of {@link bindList}. */
export interface ListOptions<T = GObject> extends ViewOptions {
  /** The child of `parent` that the rows go before. By default they follow its present children. */
  before?: Node | null
  /** Takes the errors of `render`, which otherwise reach whoever changed or bound the list. */
  onError?: (error: unknown, item: T) => void
}

/** How often in a row rendering may change the list before that counts as endless. */
const MOST_ROUNDS = 100

/**
 * Keeps one child of `parent` for each item of a list, and touches only the rows that change.
 * `render` gets a signal that aborts when its row is removed: pass it to the row's bindings.
 * Returns a function that ends the binding and removes the rows, as disposing of the list does.
 */
export function bindList<T extends GObject>(
  list: ListModel<T>,
  parent: Element | DocumentFragment,
  render: (item: T, signal: AbortSignal) => Element,
  options: NoInfer<ListOptions<T>> = {},
): () => void {
  const where = 'bindList()'
  refuseForeign(where, list)
  if (!(list instanceof ListModel)) refuseArgument(where, 'a ListModel', list)
  checkModel(where, list)
  if (!isElement(parent) && nodeTypeOf(parent) !== 11)
    refuseArgument(where, 'an element or a fragment', parent)
  checkFunction(where, render)
  checkOptions(where, options, { signal: 'object', before: 'any', onError: 'function' })
  const { before = null, onError = rethrow } = options
  if (before !== null && parentOf(before) !== parent) {
    refuseArgument(`The option "before" of ${where}`, 'a child of the parent', before)
  }

  return startBinding(list, options, (defer) => {
    const rows = new Rows(parent, before, render)
    // A render, an abort listener or a blur handler can change the list, or end the binding, mid-update.
    const state = { isBusy: false, isStale: false, isWaiting: false, hasEnded: false }

    function update(position: number, removed: number, added: number): void {
      state.isStale ||= state.isBusy || rows.length - removed + added !== list.nItems
      if (state.isBusy || state.isWaiting) return
      state.isBusy = true
      let failures: [unknown, T][] = []
      try {
        if (!state.isStale) {
          const items = Array.from({ length: added }, (_, index) => list.getItem(position + index)!)
          // A view announces a move as a removal and an insertion. Only taken together do they keep the row.
          if (!(list instanceof ListStore) && rows.affectsFocus(position, removed, items))
            return catchUpSoon()
          failures = rows.replace(position, removed, items)
        }
        for (let round = 0; state.isStale && !state.hasEnded; round++) {
          if (round === MOST_ROUNDS) fail('emission-loop', `The render of ${where} keeps changing its list`)
          state.isStale = false
          // Failed rows are tried again, so this round's failures are the ones that stand.
          failures = rows.replace(0, rows.length, list.toArray())
        }
      } finally {
        state.isBusy = false
        if (state.hasEnded) rows.clear()
      }
      runAll(failures, ([error, item]) => onError(error, item))
    }

    function catchUpSoon(): void {
      state.isStale = state.isWaiting = true
      queueMicrotask(() => {
        state.isWaiting = false
        if (!state.hasEnded) update(0, 0, 0)
      })
    }

    const handler = list.connect('items-changed', (_, position, removed, added) =>
      update(position, removed, added),
    )
    defer(() => {
      list.disconnect(handler)
      state.hasEnded = true
      if (!state.isBusy) rows.clear()
    })
    update(0, 0, list.nItems)
  })
}

function rethrow(error: unknown): never {
  throw error
}
