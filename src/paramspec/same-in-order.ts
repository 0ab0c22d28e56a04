import { isContainer } from '../base/plain.js'

/** Whether two objects have the same keys in the same order, and the same values. Readers can see that order. */
export function sameEntries<T>(
  a: Readonly<Record<string, T>>,
  b: Readonly<Record<string, T>>,
  same: (a: T, b: T) => boolean,
): boolean {
  const [keys, others] = [Object.keys(a), Object.keys(b)]
  return (
    keys.length === others.length &&
    keys.every((key, index) => key === others[index] && same(a[key]!, b[key]!))
  )
}

/** Deep equality of plain data, in which the order of the keys counts. */
export function sameInOrder(a: unknown, b: unknown): boolean {
  if (!isContainer(a) || !isContainer(b)) return Object.is(a, b)
  return Array.isArray(a) === Array.isArray(b) && sameEntries(a, b, sameInOrder)
}
