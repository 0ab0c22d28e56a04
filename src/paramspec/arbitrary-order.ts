const objectRanks = new WeakMap<object, number>()
// Not every engine takes a symbol as a weak key.
const symbolRanks = new Map<symbol, number>()
let lastRank = 0

/** Stands in for the address by which GLib orders pointers. Other values come first, by their `typeof`. */
export function arbitraryOrderOf(value: unknown): number {
  const isSymbol = typeof value === 'symbol'
  if (!isSymbol && Object(value) !== value)
    return -1 - ['string', 'number', 'bigint', 'boolean'].indexOf(typeof value)
  const ranks: WeakMap<object, number> = isSymbol ? (symbolRanks as never) : objectRanks
  if (!ranks.has(value as object)) ranks.set(value as object, ++lastRank)
  return ranks.get(value as object)!
}
