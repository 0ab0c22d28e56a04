// Maps a step's splices over the foreign ones that came later. Their positions are off, so it goes by the rows
// themselves: it takes the splices back on a linked copy of the list, and compares the outcome with the list.
import { sameItems, spliceArray } from '../base/arrays.js'
import type { GObject } from '../core.js'
import { graphAround } from '../document/graphs.js'
import { identifierOf, idOf } from '../document/identity.js'
import { rowKeys } from '../document/row-keys.js'
import { splicesBetween } from '../list/diff.js'
import type { ListStore } from '../list/index.js'
import { internalsOf } from '../object/storage/values.js'
import { invert } from '../transaction/change.js'
import { countRows, type ForeignChanges } from './foreign-changes.js'
import type { TimedSplice } from './step.js'

interface Link {
  readonly row: GObject | undefined
  previous: Link
  next: Link
}

/** A ring of rows, in which finding, adding and removing one take constant time. */
class LinkedRows {
  readonly front = { row: undefined } as Link
  readonly #links = new Map<GObject | undefined, Link[]>()

  constructor(rows: readonly GObject[]) {
    this.front.previous = this.front.next = this.front
    for (const row of rows) this.addAfter(this.front.previous, row)
  }

  find(row: GObject | undefined): Link | undefined {
    return this.#links.get(row)?.at(-1)
  }

  addAfter(previous: Link, row: GObject): Link {
    const link: Link = { row, previous, next: previous.next }
    previous.next = link.next.previous = link
    if (!this.#links.get(row)?.push(link)) this.#links.set(row, [link])
    return link
  }

  remove(row: GObject): void {
    const link = this.#links.get(row)?.pop()
    if (link) [link.previous.next, link.next.previous] = [link.next, link.previous]
  }

  toArray(): GObject[] {
    const rows: GObject[] = []
    for (let link = this.front.next; link.row; link = link.next) rows.push(link.row)
    return rows
  }
}

/** The same change as splices that touch the fewest rows, each with its neighbours. */
function split({ object, removed, added, left, right, time, depth }: TimedSplice): TimedSplice[] {
  return splicesBetween(object, removed, added).map((part) => ({
    ...part,
    left: added[part.position - 1] ?? left,
    right: added[part.position + part.added.length] ?? right,
    time,
    depth,
  }))
}

/** Whether foreign changes have since listed the row elsewhere, or given its id to another object of the graph. */
function isTaken(row: GObject, { object: store, time }: TimedSplice, foreign: ForeignChanges): boolean {
  if (foreign.claimed.get(row)! > time) return true
  const id = idOf(row)
  if (id === undefined) return false
  const { scope, property } = identifierOf(internalsOf(row).classInfo())!
  const twin = graphAround(store)?.index.ids().get(scope, id)
  if (!twin || twin === row) return false
  const write = {
    object: twin,
    property: internalsOf(twin).classInfo().property(property.key),
    old: id,
    value: id,
  }
  return foreign.claimed.get(twin)! > time || foreign.writeAfter(write, time) !== undefined
}

/** Whether the plain inverse of the splices is still right. */
export function stillFit(
  store: ListStore,
  splices: readonly TimedSplice[],
  foreign: ForeignChanges,
): boolean {
  const { shifted, unheard } = foreign.timesOf(store)
  const since = splices[0]!.time
  if (shifted > since) return false
  if (
    foreign.latest > since &&
    splices.some((splice) => splice.removed.some((row) => isTaken(row, splice, foreign)))
  )
    return false
  if (unheard < since) return true
  const rows = store.$items.slice()
  return invert(splices).every(
    ({ position, removed, added }) =>
      position <= rows.length && sameItems(spliceArray(rows, position, removed.length, added), removed),
  )
}

/** Splices that lead to the store as it is, from what it would be without `splices` and with all foreign changes. */
export function mapSplices(
  store: ListStore,
  splices: readonly TimedSplice[],
  foreign: ForeignChanges,
): TimedSplice[] {
  const present = store.$items.slice()
  const rows = new LinkedRows(present)
  const { listed, moved, leftOf } = foreign.timesOf(store)
  const counts = countRows(splices)

  function placeOf({ left, right, time }: TimedSplice): Link {
    const unmoved = (row: GObject | undefined): Link | undefined =>
      row && !(moved.get(row)! > time) ? rows.find(row) : undefined
    const beside = unmoved(left) ?? unmoved(right)?.previous
    if (beside) return beside
    const earlier = new Set([left])
    for (const row of earlier) {
      if (rows.find(row)) return rows.find(row)!
      earlier.add(row && leftOf.get(row))
    }
    return rows.front
  }

  for (const splice of splices.slice().reverse()) {
    const { time } = splice
    const isOurs = (row: GObject): boolean =>
      !(listed.get(row)! > time) && !(counts.get(row) === 0 && moved.get(row)! > time)
    const parts = split(splice)
    for (const { added } of parts) for (const row of added) if (isOurs(row)) rows.remove(row)
    for (const part of parts) {
      let place = placeOf(part)
      for (const row of part.removed)
        if (isOurs(row) && !(counts.get(row)! < 0 && isTaken(row, splice, foreign)))
          place = rows.addAfter(place, row)
    }
  }
  const before = withoutTwins(store, rows.toArray(), new Set(present))
  const { time, depth } = splices.at(-1)!
  return split({ object: store, position: 0, removed: before, added: present, time, depth })
}

/** Leaves out a returning row whose key another row has taken. */
function withoutTwins(store: ListStore, rows: GObject[], present: ReadonlySet<GObject>): GObject[] {
  const keyOf = rowKeys.get(store) ?? idOf
  const taken = new Set(rows.filter((row) => present.has(row)).map(keyOf))
  taken.delete(undefined)
  return rows.filter((row) => present.has(row) || !taken.has(keyOf(row)))
}
