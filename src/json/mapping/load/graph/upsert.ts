// `merge: 'upsert'` keeps the rows that the JSON leaves out. Under an `ObjectGraph` it does not look at them.
import { GObject, type GType } from '../../../../core.js'
import { graphAround } from '../../../../document/graphs.js'
import { idOf } from '../../../../document/identity.js'
import { refuseInHandler } from '../../../../list/checks.js'
import { ListStore } from '../../../../list/index.js'
import { positionIn } from '../../../../list/item-positions.js'
import type { Member } from '../../class-mapping.js'
import { identifierIn, IdMap } from '../../ids.js'
import type { Values } from '../walk.js'

const isIdentified = (row: unknown): boolean => row instanceof GObject && !!identifierIn(row.gtype)

/** Rows without identifiers cannot be told apart, so the JSON gives all of them. */
const hasIds = (type: GType, first: unknown, rows: readonly unknown[]): boolean =>
  !!identifierIn(type) || isIdentified(first) || rows.some(isIdentified)

export const isUpserted = (store: ListStore, rows: readonly GObject[]): boolean =>
  hasIds(store.itemClass.gtype, store.first, rows)

/** `present` with each of `rows` in place of the one with its id, or at the end. */
function joined(present: readonly unknown[], rows: readonly unknown[]): unknown[] {
  const all = [...present]
  const held = new Set(present)
  const positions = new IdMap<number>()
  const idIn = (row: unknown) => (row instanceof GObject ? idOf(row) : undefined)
  present.forEach((row, at) => {
    if (idIn(row) !== undefined) positions.set((row as GObject).gtype, idIn(row)!, at)
  })
  for (const row of rows) {
    if (held.has(row)) continue
    const id = idIn(row)
    all[(id === undefined ? undefined : positions.get((row as GObject).gtype, id)) ?? all.length] = row
  }
  return all
}

export function upsertRows(store: ListStore, rows: readonly GObject[]): void {
  // The ids were looked up among rows that waiting changes may yet add to or remove.
  if (store.$isChanging) refuseInHandler("merge: 'upsert'")
  const index = graphAround(store)?.index
  if (!index) {
    const present = store.toArray()
    const all = joined(present, rows) as GObject[]
    present.forEach((row, at) => all[at] === row || store.splice(at, 1, [all[at]!]))
    if (all.length > present.length) store.splice(store.nItems, 0, all.slice(present.length))
    return
  }
  const isListed = (row: GObject): boolean => index.holdersOf(row).includes(store)
  const added: GObject[] = []
  for (const row of rows.filter((each) => !isListed(each))) {
    const id = idOf(row)
    const old = id === undefined ? undefined : index.ids().get(identifierIn(row.gtype)!.scope, id)
    if (old && isListed(old)) store.splice(positionIn(store, old), 1, [row])
    else added.push(row)
  }
  if (added.length > 0) store.splice(store.nItems, 0, added)
}

/** The value for an array or a record of rows: what it holds, and what was read. */
export function upsertValue(object: GObject, member: Member, value: unknown): unknown {
  const { element, form, isReference, property } = member
  if (isReference || element?.form !== 'object' || !(value instanceof Object)) return value
  const present = property.peek(object) as object | null | undefined
  if (!present || !hasIds(element.kind.valueType, Object.values(present)[0], Object.values(value)))
    return value
  return form === 'array'
    ? joined(present as unknown[], value as unknown[])
    : { ...present, ...(value as Values) }
}
