// An object can change in place, and then compares equal to itself. Its class says so with `notify`, which marks the
// object with the time. Whoever skips a value that is the same as before asks here whether it really is.
import { isContainer } from '../base/plain.js'
import { clock } from './engine.js'

const marks = new WeakMap<object, number>()

/** A program that marks nothing looks nothing up. */
export const lastMark = { time: 0 }

/** False for a primitive, and for a frozen array or record of primitives. */
export const mayChangeInPlace = (value: unknown): value is object =>
  isContainer(value) && (!Object.isFrozen(value) || Object.values(value).some(isContainer))

/** A time for `mark`, later than every look so far. */
export const markTime = (): number => (lastMark.time = ++clock.now)

/** When the value last changed in place, or zero. */
export const markOf = (value: unknown): number =>
  (lastMark.time > 0 && isContainer(value) && marks.get(value)) || 0

export function mark<T>(value: T, time: number): T {
  if (time > markOf(value) && mayChangeInPlace(value)) marks.set(value, time)
  return value
}

/** A value as a listener last knew it. */
export class Snapshot<T = unknown> {
  readonly value: T
  readonly #time = clock.now

  constructor(value: T) {
    this.value = value
  }

  /** Whether `value` has changed in place since. A new boxed value that shares nothing is for its `equals` to decide. */
  isOlderThan(value: T): boolean {
    if (markOf(value) <= this.#time) return false
    return value === this.value || Array.isArray(value) || Object.values(value as object).some(isContainer)
  }

  /** Whether `value` is no news. */
  isSame(value: T, kind: { equals(a: T, b: T): boolean } = { equals: Object.is }): boolean {
    return !this.isOlderThan(value) && kind.equals(this.value, value)
  }
}
