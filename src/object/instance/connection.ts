import { checkFunction, checkOptions } from '../../base/arguments.js'
import { lifetimeOf, type AbortSignalLike, type Lifetime } from '../../base/lifetime.js'
import type { GObject } from '../gobject.js'
import { Internals } from './internals.js'

/** What else may end a connection. */
export interface EndOptions {
  /** Ends it when it aborts. */
  signal?: AbortSignalLike
  /** Ends it when this object is disposed. */
  owner?: GObject
}

export const endOptions = { signal: 'object', owner: 'object' } as const

/** The options of `connect`. */
export interface ConnectOptions extends EndOptions {
  /** Runs after the plain handlers and a run-last class handler. */
  after?: boolean
  /** Disconnects before its first call. */
  once?: boolean
}

/** Checks the arguments of a `connect`, and returns the lifetimes that end the connection. */
export function checkConnection(handler: unknown, options: ConnectOptions | undefined): Lifetime[] {
  checkFunction('connect()', handler)
  if (options === undefined) return []
  checkOptions('connect()', options, { after: 'boolean', once: 'boolean', ...endOptions })
  return lifetimesOf(options)
}

export function lifetimesOf(options: EndOptions): Lifetime[] {
  const lifetimes: Lifetime[] = []
  if (options.signal) lifetimes.push(lifetimeOf(options.signal))
  if (options.owner) lifetimes.push(Internals.live('The option "owner"', options.owner))
  return lifetimes
}
