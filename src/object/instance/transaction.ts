import { checkFunction } from '../../base/arguments.js'
import { fail } from '../../base/errors.js'
import { transact } from './journal.js'

function refuseAsync(): never {
  fail(
    'invalid-argument',
    'transaction() cannot wait for a promise: await first, then make the changes in it',
  )
}

/**
 * A `batch` that is all or nothing. Rules are checked at its end. If one is broken or `action` throws, every
 * property and `ListStore` goes back, nobody is notified, and the error reaches the caller. Transactions nest.
 */
export function transaction<T>(action: () => T): T {
  checkFunction('transaction()', action)
  if (Object.prototype.toString.call(action) === '[object AsyncFunction]') refuseAsync()
  return transact(() => {
    const result = action()
    return result instanceof Promise ? refuseAsync() : result
  })
}
