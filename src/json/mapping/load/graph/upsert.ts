// `merge: 'upsert'` keeps the rows that the JSON leaves out. Under an `ObjectGraph` it does not look at them.
import { GObject, type GType } from '../../../../core.js'
import { idOf, indexAround } from '../../../../document/identity.js'
import { hearSplices } from '../../../../list/hear-splices.js'
import { ListStore } from '../../../../list/index.js'
import { ItemPositions } from '../../../../list/item-positions.js'
import { mappingOf, type Member } from '../../class-mapping.js'
import { identifierIn, IdMap } from '../../ids.js'
import type { Update } from '../commit.js'
import type { Values } from '../walk.js'
import { Contents } from './contents.js'
import type { Outline } from './outline.js'

/** For the stores that have lost a row to an upsert, so that the next costs no search. They follow their store for life. */
const followers = new WeakMap<ListStore, ItemPositions<GObject>>()

function positionsIn(store: ListStore): ItemPositions<GObject> {
  if (!followers.has(store)) {
    followers.set(store, new ItemPositions())
    hearSplices(store, followers.get(store)!)
  }
  return followers.get(store)!
}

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
  const index = indexAround(store)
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
    const old = id === undefined ? undefined : index.lookUp(identifierIn(row.gtype)!.scope, id)
    if (old && isListed(old)) store.splice(positionsIn(store).of(old), 1, [row])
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

/** A list, or an array of an object. */
type Place = readonly [holder: unknown, member?: Member]

const isAmong = (places: readonly Place[], [holder, member]: Place): boolean =>
  places.some((each) => each[0] === holder && each[1] === member)

const holdsRows = ({ form, element, isReference, isLoadable }: Member): boolean =>
  form === 'array' && element!.form === 'object' && !isReference && isLoadable

function placesOf(row: GObject, contents: Contents): Place[] {
  return contents.holdersOf(row).flatMap((holder): Place[] => {
    if (!contents.has(holder)) return []
    if (holder instanceof ListStore) return [[holder]]
    return mappingOf(holder.gtype)
      .members.filter((each) => holdsRows(each) && (each.property.peek(holder) as unknown[])?.includes(row))
      .map((member) => [holder, member])
  })
}

function takeOut(rows: ReadonlySet<GObject>, [holder, member]: Place): void {
  if (member) {
    const { property } = member
    const rest = (property.peek(holder as GObject) as GObject[]).filter((row) => !rows.has(row))
    ;(holder as GObject).set({ [member.key]: rest })
    return
  }
  const store = holder as ListStore
  for (const row of rows) {
    const at = positionsIn(store).of(row)
    if (at >= 0) store.remove(at)
  }
}

/** Takes each row that the JSON puts in another list out of those where the JSON does not have it. */
export function moves(root: GObject, outline: Outline): Update[] {
  const listed = new Map<GObject, Place[]>()
  const note = (rows: unknown, place: Place): void => {
    for (const json of Array.isArray(rows) ? rows : []) {
      const row: unknown = outline.find(json)?.object ?? json
      if (row instanceof GObject && !listed.get(row)?.push(place)) listed.set(row, [place])
    }
  }
  for (const { object, rows, links, json } of outline.bodies) {
    note(rows, [object])
    for (const { member, name } of links) if (holdsRows(member)) note(json[name], [object, member])
  }
  const moving = [...listed]
    .map(([row, wanted]) => ({ row, wanted, before: placesOf(row, outline.existing!) }))
    .filter(({ wanted, before }) => before.length > 0 && wanted.some((place) => !isAmong(before, place)))
  if (moving.length === 0) return []
  const last = (): void => {
    const now = new Contents([root])
    const leaving = new Map<unknown, Map<Member | undefined, Set<GObject>>>()
    for (const { row, wanted, before } of moving) {
      // A hook may have skipped the new place.
      if (placesOf(row, now).every((place) => isAmong(before, place))) continue
      for (const [holder, member] of before.filter((place) => !isAmong(wanted, place))) {
        if (!leaving.has(holder)) leaving.set(holder, new Map())
        const byMember = leaving.get(holder)!
        byMember.set(member, (byMember.get(member) ?? new Set<GObject>()).add(row))
      }
    }
    for (const [holder, byMember] of leaving)
      for (const [member, rows] of byMember) takeOut(rows, [holder, member])
  }
  return [{ last }]
}
