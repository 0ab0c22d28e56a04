// The public face of tracking, which knows of owners and so of objects.
import { checkFunction, checkOptions } from '../../base/arguments.js'
import { withoutTracking } from '../../base/reading.js'
import { NO_LIFETIMES, startEffect } from '../../tracking/effect.js'
import { endOptions, lifetimesOf, type EndOptions } from '../instance/connection.js'

/**
 * Runs `action` now, and again after each change of a property, list or computed value that it read.
 * A function that it returns cleans up before the next run and at the end. Returns its stopper.
 */
export function effect(action: () => unknown, options?: EndOptions): () => void {
  checkFunction('effect()', action)
  if (options === undefined) return startEffect(action, NO_LIFETIMES)
  checkOptions('effect()', options, endOptions)
  const lifetimes = lifetimesOf(options)
  return options.signal?.aborted ? () => {} : startEffect(action, lifetimes)
}

/** Runs `action` and returns its result. The running effect or getter does not depend on what it reads. */
export function untracked<T>(action: () => T): T {
  checkFunction('untracked()', action)
  return withoutTracking(action)
}
