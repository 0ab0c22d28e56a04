const ranks = new WeakMap<object, number>()
let lastRank = 0

/** Stands in for the address by which GLib orders pointers. Primitives come first, by their `typeof`. */
export function rankOf(value: unknown): number {
  if (Object(value) !== value)
    return -1 - ['symbol', 'string', 'number', 'bigint', 'boolean'].indexOf(typeof value)
  if (!ranks.has(value as object)) ranks.set(value as object, ++lastRank)
  return ranks.get(value as object)!
}
