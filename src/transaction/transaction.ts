import { synchronous } from '../base/synchronous.js'
import { transact } from './transact.js'

/**
 * A `batch` that is all or nothing. Rules are checked at its end. If one is broken or `action` throws, every
 * property and `ListStore` goes back, and the error reaches the caller. No `notify` is emitted then, but a list
 * announces its way back. Transactions nest.
 */
export function transaction<T>(action: () => T): T {
  return transact(synchronous('transaction()', action))
}
