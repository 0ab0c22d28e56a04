import { checkFunction, refuseArgument } from '../base/arguments.js'
import { refuseForeign } from '../base/copies.js'
import { ListStore } from './list-store.js'

/**
 * Removes the items that `predicate` accepts, with one `items-changed` for each run of them, as one change for
 * effects and undo. It asks about every item first, so a predicate that throws changes nothing.
 */
export function removeWhere<T>(store: ListStore<T>, predicate: (item: T) => unknown): void {
  refuseForeign('removeWhere()', store)
  if (!(store instanceof ListStore)) refuseArgument('removeWhere()', 'a ListStore', store)
  checkFunction('removeWhere()', predicate)
  store.$removeWhere(predicate)
}
