// Gives a list its new rows, and announces little.
import { sharedEnds } from '../../../base/arrays.js'
import type { GObject } from '../../../core.js'
import { diff } from '../../../list/diff.js'
import type { ListStore } from '../../../list/index.js'

export function replaceRows(store: ListStore, items: readonly GObject[]): void {
  store.splice(0, store.nItems, items)
}

/** Leaves the rows that stay, in their order, out of the announcements. */
export function reconcileRows(store: ListStore, items: readonly GObject[]): void {
  const present = store.toArray()
  const [head, tail] = sharedEnds(present, items)
  const [gone, come] = [present.slice(head, present.length - tail), items.slice(head, items.length - tail)]
  if (gone.length === 0 || come.length === 0) return store.splice(head, gone.length, come)

  const before = gone.map((item) => ({ item, oldPosition: 0 }))
  // An object may be in the list several times, and each time is a row of its own.
  const rowsOf = new Map<GObject, typeof before>()
  for (const row of before.slice().reverse())
    if (!rowsOf.get(row.item)?.push(row)) rowsOf.set(row.item, [row])
  const after = come.map((item) => rowsOf.get(item)?.pop() ?? { item, oldPosition: 0 })
  const edits = diff(before, after)
  let growth = 0
  store.$spliceAll(
    edits.map(({ position, removed, added }) => {
      const start = position - growth
      growth += added.length - removed
      return {
        position: head + position,
        removed: gone.slice(start, start + removed),
        added: added.map(({ item }) => item),
      }
    }),
  )
}
