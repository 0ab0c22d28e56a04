// Who depends on the properties and lists that are read just now.
// A program without tracking never writes this state, and V8 folds the checks away.

/** A computed value or an effect. */
export interface Reader {
  dependOn(dependency: object): void
}

/** The frameworks that hear of reads and changes, all as one. `tracking/bridges.ts` has the arguments' types. */
export interface Bridges {
  /** Whether a read would be a dependency of something in a framework. */
  isTracking(): boolean
  untracked<T>(action: () => T): T
  /** An object is being constructed, and nothing has read it yet. */
  construct(values: object): void
  readSource(source: object): void
  readComputed(node: object): void
  change(mirrors: readonly object[]): void
}

export const reading = {
  /** The one that is running. */
  reader: undefined as Reader | undefined,
  bridges: undefined as Bridges | undefined,
  /** Set while some view is behind its items. It runs each check of an object's rules. */
  aroundRules: undefined as ((check: () => void) => void) | undefined,
  /** Set in such a check. A view that is read then gives the rows that it is going to have. */
  catchesUp: false,
}

/** Runs a check of rules, in which each view gives the rows that it is going to have. */
export function withFreshViews(check: () => void): void {
  if (reading.aroundRules) reading.aroundRules(check)
  else check()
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
