// The subscribers of one store.
import { checkFunction } from '../base/arguments.js'
import { runAll } from '../base/failures.js'
import type { AbortSignalLike, GObject } from '../core.js'
import type { ReadableStore } from './contract.js'

interface Subscriber<T> {
  readonly run: (value: T) => void
  last?: T
}

interface Subscribers<T> extends ReadableStore<T> {
  /** Whether `value` is the very one that some subscriber got last. */
  hold(value: unknown): boolean
  /** Calls `write`, then runs each subscriber that it did not run. */
  refreshAfter(write: () => void): void
}

export function createSubscribers<T>(
  model: GObject,
  signal: AbortSignalLike | undefined,
  read: () => T,
  listen: (run: (value: T) => void) => () => void,
): Subscribers<T> {
  const all = new Set<Subscriber<T>>()
  /** Those that a refresh has yet to run. */
  const due = new Set<Subscriber<T>>()
  let isRefreshing = false

  return {
    subscribe(run) {
      checkFunction('subscribe()', run)
      const subscriber: Subscriber<T> = {
        run(value) {
          due.delete(subscriber)
          subscriber.last = value
          run(value)
        },
      }
      // Listening comes first, so that a subscriber hears a change that its own first call makes.
      const stopListening = model.isDisposed ? undefined : listen(subscriber.run)
      const stop = (): void => {
        all.delete(subscriber)
        due.delete(subscriber)
        stopListening?.()
      }
      all.add(subscriber)
      try {
        subscriber.run(read())
      } catch (error) {
        // The caller never gets the function that would stop it.
        stop()
        throw error
      }
      return stop
    },

    hold(value) {
      for (const { last } of all) if (Object.is(last, value)) return true
      return false
    },

    refreshAfter(write) {
      // A subscriber that hands its value back would otherwise run for ever.
      if (isRefreshing) return write()
      isRefreshing = true
      all.forEach((subscriber) => due.add(subscriber))
      try {
        write()
        runAll(due, (subscriber) => {
          if (!model.isDisposed && !signal?.aborted) subscriber.run(read())
        })
      } finally {
        isRefreshing = false
        due.clear()
      }
    },
  }
}
