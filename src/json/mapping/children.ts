// Children that a parent makes and owns, which a load fills rather than replaces.
import type { GObject } from '../../core.js'
import { ListModel, ListStore } from '../../list/index.js'
import type { Member } from './class-mapping.js'
import type { DeserializeOptions } from './options.js'
import { isTaggedOtherwise } from './tags.js'

const samples = new WeakMap<Member, unknown>()

/** A child as `createDefault` makes it, which belongs to no parent. It is made once, and never written. */
export function sampleChild(member: Member): GObject | null {
  if (!samples.has(member)) samples.set(member, member.spec.defaultValue)
  return samples.get(member) as GObject | null
}

/** A list other than a store derives its items. */
export const isFillable = (child: unknown): child is GObject =>
  child !== null && (!(child instanceof ListModel) || child instanceof ListStore)

/** The child to load into, if there is one. What `createDefault` gives to every caller is shared, not owned. */
export function ownedChild(parent: GObject, member: Member): GObject | undefined {
  const child = parent.getProperty(member.key)
  return isFillable(child) && child !== sampleChild(member) ? child : undefined
}

/** Whether the JSON says that the parent had another read-only child, or none. A load with `trusted` follows it. */
export function isSwapped(
  parent: GObject,
  member: Member,
  json: unknown,
  options: DeserializeOptions,
): boolean {
  if (!options.trusted || !member.isOwned || !member.isReadOnly) return false
  const child = member.property.peek(parent) as GObject | null | undefined
  if (child === undefined || (child !== null && !isFillable(child))) return false
  return (
    child === null || json === null || isTaggedOtherwise(json, member.kind.valueType, child.gtype, options)
  )
}

/** Whether a load fills what a read-only property holds. */
export const isRefilled = (parent: GObject, member: Member): boolean =>
  member.isLoadable && (member.form === 'list' || ownedChild(parent, member) !== undefined)
