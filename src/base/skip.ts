/**
 * Returned by a transform, it leaves the other side of the binding alone.
 * Returned by a handler, it leaves the signal's result alone.
 */
export const SKIP: unique symbol = Symbol('SKIP')
