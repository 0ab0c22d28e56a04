import { refuseArgument } from '../base/arguments.js'
import { refuseForeign } from '../base/copies.js'
import { fail } from '../base/errors.js'
import type { GObject } from '../core.js'
import { ListModel } from './list-model.js'

/** Negative if `a` goes first, positive if `b` does, and zero for a tie. */
export type Compare<T> = (a: T, b: T) => number

export function checkRange(where: string, what: string, value: number, most: number): void {
  if (Number.isInteger(value) && value >= 0 && value <= most) return
  refuseArgument(where, most < 0 ? 'a list that is not empty' : `${what} from 0 to ${most}`, value)
}

/** Refuses the common `a > b`, which sorts wrongly in silence. NaN is a tie, as for arrays. */
export function order<T>(compare: Compare<T>, a: T, b: T): number {
  const result = compare(a, b)
  if (typeof result !== 'number') refuseArgument('Sorting', 'compare to return a number', result)
  return result || 0
}

/** Refuses an async predicate, whose promise is truthy and would let every item through. */
export function accepts<T>(predicate: (item: T) => unknown, item: T): boolean {
  const verdict = predicate(item)
  if (verdict instanceof Promise) refuseArgument('Filtering', 'the predicate to answer at once', verdict)
  return Boolean(verdict)
}

export function checkSource<T extends GObject>(where: string, source: ListModel<T>): ListModel<T> {
  refuseForeign(where, source)
  if (!(source instanceof ListModel)) refuseArgument(where, 'a ListModel', source)
  if (source.isDisposed) fail('disposed', `${where} cannot follow a disposed ${source.gtype.name}`)
  return source
}

/** For a change that cannot wait for its turn. */
export function refuseInHandler(what: string): never {
  fail('invalid-argument', `${what} cannot change a list from its own handler: call it from observeChanges()`)
}
