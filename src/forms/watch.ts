import { withoutTracking } from '../base/reading.js'
import { effect } from '../core.js'

/** Runs `show` with what `read` gives, now and when anything that it read changes. Returns a function that stops it. */
export function watch<T>(read: () => T, show: (value: T) => void): () => void {
  return withoutTracking(() =>
    effect(() => {
      const value = read()
      withoutTracking(() => show(value))
    }),
  )
}
