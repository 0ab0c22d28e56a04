// A call takes its arguments on the stack, which holds only so many.
const MOST_ARGUMENTS = 1024

/** `Array.prototype.splice` for any number of items. Returns the removed ones. */
export function spliceArray<T>(array: T[], position: number, count: number, items: readonly T[]): T[] {
  if (items.length <= MOST_ARGUMENTS) return array.splice(position, count, ...items)
  const tail = array.splice(position + count)
  const removed = array.splice(position)
  for (const item of items) array.push(item)
  for (const item of tail) array.push(item)
  return removed
}

/** The first position from `low` whose element is not `isBefore`, or else `high`, by binary search. */
export function bisect<T>(
  array: readonly T[],
  isBefore: (element: T) => boolean,
  low = 0,
  high = array.length,
): number {
  while (low < high) {
    const middle = (low + high) >>> 1
    if (isBefore(array[middle]!)) low = middle + 1
    else high = middle
  }
  return low
}

/** How many elements two arrays share at the start, and how many more at the end. */
export function sharedEnds<T>(a: readonly T[], b: readonly T[]): [head: number, tail: number] {
  const shorter = Math.min(a.length, b.length)
  let head = 0
  let tail = 0
  while (head < shorter && a[head] === b[head]) head++
  while (head + tail < shorter && a[a.length - 1 - tail] === b[b.length - 1 - tail]) tail++
  return [head, tail]
}

/** The indexes of a longest rising run in `places`, skipping negative entries: the rows that need not move. */
export function longestRise(places: readonly number[]): number[] {
  // `ends[n]` is where the best run of length n + 1 found so far ends.
  const ends: number[] = []
  const previous = new Int32Array(places.length)
  places.forEach((place, index) => {
    if (place < 0) return
    const length = bisect(ends, (end) => places[end]! < place)
    previous[index] = ends[length - 1] ?? -1
    ends[length] = index
  })
  const run: number[] = []
  for (let index = ends.at(-1) ?? -1; index >= 0; index = previous[index]!) run.push(index)
  return run.reverse()
}

export const sameItems = (a: readonly unknown[], b: readonly unknown[]): boolean =>
  a.length === b.length && a.every((item, index) => item === b[index])
