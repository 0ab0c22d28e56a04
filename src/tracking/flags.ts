// The engine's flags, which its package declares only as a const enum. A bundler inlines single constants.

/** Has a value that others can depend on. */
export const MUTABLE = 1
/** Wants `wake` to be called when it may be stale. */
export const WATCHING = 2
export const RUNNING = 4
/** Stale already, but its subscribers have yet to be told. */
export const UNTOLD = 8
/** A dependency has changed. */
export const DIRTY = 16
/** A dependency may have changed. */
export const PENDING = 32
