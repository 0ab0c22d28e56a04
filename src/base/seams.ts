// The state behind the core's two seams: a property or list is read, and one is changing.
// A program that uses neither tracking nor transactions never writes these objects, and V8 folds the checks away.
import type { GObject } from '../object/gobject.js'
import type { Journal } from '../object/instance/journal.js'
import type { Values } from '../object/instance/values.js'
import type { Mirror } from '../tracking/bridges.js'
import type { ComputedNode } from '../tracking/computed.js'
import type { Subscriber } from '../tracking/engine.js'
import type { Source } from '../tracking/source.js'

/** The frameworks that hear of reads and changes, all as one. */
export interface Bridges {
  /** Whether a read would be a dependency of something in a framework. */
  isTracking(): boolean
  untracked<T>(action: () => T): T
  /** An object is being constructed, and nothing has read it yet. */
  construct(values: Values): void
  readSource(source: Source): void
  readComputed(node: ComputedNode): void
  change(mirrors: readonly Mirror[]): void
}

export const reading = {
  /** The computed value or effect that is running. */
  reader: undefined as Subscriber | undefined,
  bridges: undefined as Bridges | undefined,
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

/** Runs `action` so that nothing comes to depend on what it reads. */
export function withoutTracking<T>(action: () => T): T {
  const { reader, bridges } = reading
  if (reader === undefined && bridges === undefined) return action()
  reading.reader = undefined
  try {
    return bridges ? bridges.untracked(action) : action()
  } finally {
    reading.reader = reader
  }
}
