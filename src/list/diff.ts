import { longestRise, sharedEnds } from '../base/arrays.js'
import type { GObject } from '../core.js'
import { type Splice, type SplicedList } from '../transaction/change.js'

/** One `items-changed`. Its position counts the edits before it as made. */
export interface Edit<R> {
  readonly position: number
  readonly removed: number
  readonly added: readonly R[]
}

/** A row, with a number for `diff` to write on, which is much quicker than a Map. */
export interface Row {
  oldPosition: number
}

/** The positions in `after` of a longest run of rows that were in the same order before. */
function longestKept(before: readonly Row[], after: readonly Row[], head: number, tail: number) {
  for (let at = head; at < after.length - tail; at++) after[at]!.oldPosition = -1
  for (let at = head; at < before.length - tail; at++) before[at]!.oldPosition = at
  const places = after.slice(head, after.length - tail).map((row) => row.oldPosition)
  return longestRise(places).map((at) => at + head)
}

/** The edits that turn `before` into `after` and touch the fewest rows. */
export function diff<R extends Row>(before: readonly R[], after: readonly R[]): Edit<R>[] {
  const [head, tail] = sharedEnds(before, after)
  const edits: Edit<R>[] = []
  let from = head
  let position = head
  const replaceUpTo = (oldEnd: number, newEnd: number): void => {
    if (oldEnd > from || newEnd > position) {
      edits.push({ position, removed: oldEnd - from, added: after.slice(position, newEnd) })
    }
    from = oldEnd + 1
    position = newEnd + 1
  }
  for (const at of longestKept(before, after, head, tail)) replaceUpTo(after[at]!.oldPosition, at)
  replaceUpTo(before.length - tail, after.length - tail)
  return edits
}

/** The splices of `list` that turn `before` into `after` and touch the fewest rows. */
export function splicesBetween(
  list: SplicedList,
  before: readonly GObject[],
  after: readonly GObject[],
): Splice[] {
  const [head, tail] = sharedEnds(before, after)
  const [gone, come] = [before.slice(head, before.length - tail), after.slice(head, after.length - tail)]
  if (gone.length === 0 || come.length === 0)
    return gone.length + come.length > 0 ? [{ object: list, position: head, removed: gone, added: come }] : []

  const rows = gone.map((item) => ({ item, oldPosition: 0 }))
  // An object may be in the list several times, and each time is a row of its own.
  const rowsOf = new Map<GObject, typeof rows>()
  for (const row of rows.slice().reverse()) if (!rowsOf.get(row.item)?.push(row)) rowsOf.set(row.item, [row])
  const wanted = come.map((item) => rowsOf.get(item)?.pop() ?? { item, oldPosition: 0 })
  let growth = 0
  return diff(rows, wanted).map(({ position, removed, added }) => {
    const start = position - growth
    growth += added.length - removed
    return {
      object: list,
      position: head + position,
      removed: gone.slice(start, start + removed),
      added: added.map(({ item }) => item),
    }
  })
}
