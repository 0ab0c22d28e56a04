import { checkFunction } from './arguments.js'
import { fail } from './errors.js'

/** `action`, for a caller whose effect would end at the first `await`: an async function or a promise is refused. */
export function synchronous<T>(where: string, action: () => T): () => T {
  const refuse = (): never =>
    fail('invalid-argument', `${where} cannot wait for a promise: await first, then make the changes in it`)
  checkFunction(where, action)
  if (Object.prototype.toString.call(action) === '[object AsyncFunction]') refuse()
  return () => {
    const result = action()
    return result instanceof Promise ? refuse() : result
  }
}
