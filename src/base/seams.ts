// The state behind the core's two seams: a property or list is read, and one is changing.
// A program that uses neither tracking nor transactions never writes these objects, and V8 folds the checks away.
import type { GObject } from '../object/gobject.js'
import type { Journal } from '../object/instance/journal.js'
import type { Subscriber } from '../tracking/engine.js'

/** A framework's own reactivity, which hears of reads and changes beside ours. */
export interface Bridge {
  /** Whether a read would be a dependency of something in the framework. If in doubt, true. */
  isTracking(): boolean
  untracked<T>(action: () => T): T
  /** The framework's stand-in for one property or list. */
  createMirror(): { read(): void; change(): void }
}

export const reading = {
  /** The computed value or effect that is running. */
  reader: undefined as Subscriber | undefined,
  bridges: undefined as Bridge[] | undefined,
  /** Set while some view is behind its items. It runs each check of an object's rules. */
  aroundRules: undefined as ((check: () => void) => void) | undefined,
  /** Set in such a check. A view that is read then gives the rows that it is going to have. */
  catchesUp: false,
}

export const changing = {
  /** Undefined outside a transaction. */
  journal: undefined as Journal | undefined,
  /** Collects the objects that are constructed, for code that must tell them from older ones. */
  assembly: undefined as { readonly made: Set<GObject>; readonly rulesWait: boolean } | undefined,
}

export function addBridge(bridge: Bridge): void {
  if (!reading.bridges?.includes(bridge)) (reading.bridges ??= []).push(bridge)
}

export const isBridged = (): boolean => reading.bridges?.some((bridge) => bridge.isTracking()) === true

/** Runs `action` so that nothing comes to depend on what it reads. */
export function withoutTracking<T>(action: () => T): T {
  const { reader, bridges } = reading
  if (reader === undefined && bridges === undefined) return action()
  reading.reader = undefined
  try {
    return bridges ? hideFrom(bridges, action) : action()
  } finally {
    reading.reader = reader
  }
}

function hideFrom<T>([first, ...rest]: readonly Bridge[], action: () => T): T {
  if (!first) return action()
  return first.isTracking() ? first.untracked(() => hideFrom(rest, action)) : hideFrom(rest, action)
}
