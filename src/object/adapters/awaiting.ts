// Signals as promises and async iterators.
import { checkOptions } from '../../base/arguments.js'
import { GObjectError } from '../../base/errors.js'
import { endWithAny } from '../../base/lifetime.js'
import { SKIP } from '../../base/skip.js'
import type { GObject } from '../gobject.js'
import type { ArgsAt, HasSignals, Named } from '../inference/members.js'
import { endOptions, lifetimesOf, type EndOptions } from '../instance/connection.js'
import { Internals } from '../instance/internals.js'

type Args = unknown[]

/** Passes each emission's arguments to `onEmission`, until it is stopped; `onEnd` then runs once. */
function listen(
  where: string,
  object: GObject,
  name: string,
  options: EndOptions,
  onEmission: (args: Args) => void,
  onEnd: () => void,
): () => void {
  checkOptions(where, options, endOptions)
  const internals = Internals.live(where, object)
  const lifetimes = [internals, ...lifetimesOf(options)]
  const handler = internals.handlers().add(internals.channel(name), (_, ...args) => {
    onEmission(args)
    return SKIP
  })
  const stop = endWithAny(lifetimes, () => {
    handler.release()
    onEnd()
  })
  if (options.signal?.aborted) stop()
  return stop
}

/**
 * Resolves with the arguments of the next emission. Rejects with the signal's reason if `signal` aborts first,
 * and with a `disposed` error if the object or `owner` is disposed first.
 */
export function nextEmission<S, K extends string>(
  object: GObject & HasSignals<S>,
  name: Named<K, keyof S>,
  options?: EndOptions,
): Promise<ArgsAt<S, K>>
export function nextEmission(object: GObject, name: string, options: EndOptions = {}): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const onEmission = (args: Args): void => {
      resolve(args)
      stop()
    }
    const onEnd = (): void => {
      const disposed = object.isDisposed ? object : options.owner?.isDisposed && options.owner
      if (options.signal?.aborted) reject(options.signal.reason)
      else if (disposed)
        reject(new GObjectError('disposed', `${disposed.gtype.name} was disposed before "${name}" came`))
    }
    const stop = listen('nextEmission()', object, name, options, onEmission, onEnd)
  })
}

/**
 * The arguments of every emission from now on, for `for await`. Emissions wait, without limit, until they are read.
 * Disposal ends the loop after those that wait; an abort ends it at once, and so does leaving the loop.
 */
export function emissions<S, K extends string>(
  object: GObject & HasSignals<S>,
  name: Named<K, keyof S>,
  options?: EndOptions,
): AsyncIterableIterator<ArgsAt<S, K>>
export function emissions(
  object: GObject,
  name: string,
  options: EndOptions = {},
): AsyncIterableIterator<unknown> {
  const done = { done: true, value: undefined } as const
  const readers: ((result: IteratorResult<Args>) => void)[] = []
  // Two stacks make a queue with constant-time steps, which `shift` does not have on a long array.
  let arrived: Args[] = []
  let ready: Args[] = []
  let hasEnded = false

  const onEmission = (value: Args): void => {
    if (readers.length > 0) readers.shift()!({ done: false, value })
    else arrived.push(value)
  }
  const stop = listen('emissions()', object, name, options, onEmission, () => {
    hasEnded = true
    for (const reader of readers.splice(0)) reader(done)
  })

  return {
    next() {
      if (ready.length === 0) [ready, arrived] = [arrived.reverse(), []]
      if (ready.length > 0 && !options.signal?.aborted)
        return Promise.resolve({ done: false, value: ready.pop() })
      return hasEnded ? Promise.resolve(done) : new Promise((resolve) => readers.push(resolve))
    },
    return() {
      ;[ready, arrived] = [[], []]
      stop()
      return Promise.resolve(done)
    },
    [Symbol.asyncIterator]() {
      return this
    },
  }
}
