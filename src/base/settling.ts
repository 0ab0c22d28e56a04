// Tells when the outermost change has run all its handlers and bindings, which is when effects run.
import { runAfterError } from './failures.js'
import { reading, withoutTracking } from './reading.js'

export const settling = {
  /**
   * How many changes are under way. Each ends by putting back the number that it found, and not by counting down:
   * after a stack overflow, Firefox may skip the innermost `catch` or `finally`.
   */
  depth: 0,
  /** Runs what waits for their end. Undefined while nothing does. */
  flush: undefined as (() => void) | undefined,
}

export function settle(): void {
  if (settling.flush !== undefined && settling.depth === 0) settling.flush()
}

/** Effects wait for the end of `action`. */
export function holdEffects<T>(action: () => T): T {
  let result: T
  const depth = settling.depth++
  try {
    result = action()
  } catch (error) {
    settling.depth = depth
    throw runAfterError(error, settle)
  }
  settling.depth = depth
  settle()
  return result
}

/** For the library's own work on a change: effects wait for its end, and what it reads is nobody's dependency. */
export function asOneChange<T>(action: () => T): T {
  return reading.reader === undefined && reading.bridges === undefined
    ? holdEffects(action)
    : holdUntracked(action)
}

function holdUntracked<T>(action: () => T): T {
  return withoutTracking(() => holdEffects(action))
}
