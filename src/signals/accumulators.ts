import type { SignalSpec, Stage } from './signal.js'

/** Where an emission stands. */
export interface InvocationHint {
  readonly signal: SignalSpec
  readonly detail: string | undefined
  readonly stage: Stage
}

/** What an accumulator knows of the emission. */
export interface AccumulatorContext extends InvocationHint {
  /** True for the first value, when `total` is still the default. */
  readonly isFirst: boolean
  /** Skips the remaining handlers. */
  stop(this: void): void
}

/** Folds one handler's value into the result so far: `(total, value) => total + value`. */
export type Accumulator<T> = (total: T, value: T, context: AccumulatorContext) => T

/** GLib's two accumulators. */
export const accumulators = {
  /** Stops at the first handler that returns true. */
  trueHandled(this: void, _total: boolean, value: boolean, context: AccumulatorContext): boolean {
    if (value) context.stop()
    return value
  },

  /** Stops after the first handler, whose value is the result. */
  firstWins<T>(this: void, _total: T, value: T, context: AccumulatorContext): T {
    context.stop()
    return value
  },
} as const
