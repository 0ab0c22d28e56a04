// A merge finds a row by its id wherever it is. So a row that the JSON puts into one list has to leave the others.
import { GObject } from '../../../../core.js'
import { idOf } from '../../../../document/identity.js'
import { ListStore } from '../../../../list/index.js'
import { positionIn } from '../../../../list/item-positions.js'
import { mappingOf, type Member } from '../../class-mapping.js'
import type { Update } from '../commit.js'
import { Existing } from './existing.js'
import type { Body, Outline } from './outline.js'
import { predecessorOf } from './successors.js'

/** A list, or an array of an object. */
type Place = readonly [holder: unknown, member?: Member]

const isAmong = (places: readonly Place[], [holder, member]: Place): boolean =>
  places.some((each) => each[0] === holder && each[1] === member)

const holdsRows = ({ form, element, isReference, isLoadable }: Member): boolean =>
  form === 'array' && element!.form === 'object' && !isReference && isLoadable

/** Where rows stand, until the next change. */
class Places {
  readonly #existing: Existing
  readonly #arrays = new Map<unknown, ReadonlySet<unknown>>()

  constructor(existing: Existing) {
    this.#existing = existing
  }

  has(row: GObject, [holder, member]: Place): boolean {
    if (!this.#existing.index.holdersOf(row).includes(holder as GObject)) return false
    if (!member) return true
    const array = member.property.peek(holder as GObject) as unknown[] | null | undefined
    if (!this.#arrays.has(array)) this.#arrays.set(array, new Set(array))
    return this.#arrays.get(array)!.has(row)
  }

  of(row: GObject): Place[] {
    return this.#existing.index.holdersOf(row).flatMap((holder): Place[] => {
      if (!this.#existing.owns(holder)) return []
      if (holder instanceof ListStore) return [[holder]]
      return mappingOf(holder.gtype)
        .members.filter((member) => holdsRows(member) && this.has(row, [holder, member]))
        .map((member) => [holder, member])
    })
  }
}

function takeOut(rows: ReadonlySet<GObject>, [holder, member]: Place): void {
  if (member) {
    const present = (member.property.peek(holder as GObject) ?? []) as GObject[]
    const rest = present.filter((row) => !rows.has(row))
    if (rest.length < present.length) (holder as GObject).set({ [member.key]: rest })
    return
  }
  const store = holder as ListStore
  for (const row of rows) {
    const at = positionIn(store, row)
    if (at >= 0) store.remove(at)
  }
}

/** Visits each row of the JSON that has an id, with its place there. */
function forEachRow(outline: Outline, visit: (row: GObject, place: Place, body?: Body) => void): void {
  const visitAll = (rows: readonly unknown[], place: Place, bodies = outline.findAll(rows)): void =>
    rows.forEach((json, at) => {
      const row: unknown = bodies[at]?.object ?? json
      if (row instanceof GObject && (bodies[at]?.id ?? idOf(row)) !== undefined) visit(row, place, bodies[at])
    })
  for (const body of outline.bodies) {
    const { object, rows, links, json } = body
    if (rows.length > 0) visitAll(rows, [object], outline.rowBodiesOf(body))
    for (const { member, name } of links)
      if (holdsRows(member) && Array.isArray(json[name])) visitAll(json[name], [object, member])
  }
}

/** Takes each row that the JSON puts in another list out of those where the JSON does not have it. */
export function moves(root: GObject, outline: Outline): Update[] {
  if (outline.identified.length + outline.live.size === 0) return []
  const places = new Places(outline.existing!)
  const moving = new Map<
    GObject,
    { readonly old: GObject; readonly before: Place[]; readonly wanted: Place[] }
  >()
  forEachRow(outline, (row, place, body) => {
    if (places.has(row, place)) return
    const old = (body && predecessorOf(body, outline)) ?? row
    const before = places.of(old)
    if (before.length > 0) moving.set(row, { old, before, wanted: [] })
  })
  if (moving.size === 0) return []
  forEachRow(outline, (row, place) => moving.get(row)?.wanted.push(place))
  const last = (): void => {
    const existing = new Existing(root)
    const now = new Places(existing)
    const leaving = new Map<unknown, Map<Member | undefined, Set<GObject>>>()
    for (const [row, { old, wanted, before }] of moving) {
      // A hook may have skipped the new place.
      if (now.of(row).every((place) => isAmong(before, place))) continue
      for (const place of before) {
        const [holder, member] = place
        if (isAmong(wanted, place) || (existing.owns(holder as GObject) && !now.has(old, place))) continue
        if (!leaving.has(holder)) leaving.set(holder, new Map())
        const byMember = leaving.get(holder)!
        byMember.set(member, (byMember.get(member) ?? new Set<GObject>()).add(old))
      }
    }
    for (const [holder, byMember] of leaving)
      for (const [member, rows] of byMember) takeOut(rows, [holder, member])
  }
  return [{ last }]
}
