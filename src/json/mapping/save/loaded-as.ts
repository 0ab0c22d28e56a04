// What a load makes of a saved object, as far as its class can tell.
import type { GObject, GType } from '../../../core.js'
import type { Property } from '../../../object/instance/property.js'
import { internalsOf } from '../../../object/storage/values.js'
import { sampleChild } from '../children.js'
import { mappingOf, type Member } from '../class-mapping.js'

export const propertyOf = (object: GObject, { key }: Member): Property => internalsOf(object).property(key)

/** Whether a load fills the child that the parent has made, and constructs none. */
export const isFilledInPlace = (member: Member | undefined): member is Member =>
  member !== undefined && member.isOwned && member.isReadOnly

/** Whether only a tag can tell a load that the object at this place is a `type`. */
export const needsTag = (type: GType, declared: GType | undefined, heldBy: Member | undefined): boolean =>
  declared !== undefined &&
  type !== declared &&
  !(isFilledInPlace(heldBy) && sampleChild(heldBy)?.gtype === type)

/** The class that an object without a type tag comes back as. Where none can be made, its own. */
export function untaggedType(
  { gtype }: GObject,
  declared: GType | undefined,
  heldBy: Member | undefined,
): GType {
  if (declared === undefined || declared === gtype) return gtype
  const type = (isFilledInPlace(heldBy) && sampleChild(heldBy)?.gtype) || declared
  return type.isAbstract || !gtype.isA(type) ? gtype : type
}

type Replacements = ReadonlyMap<Member, Member>

const replacements = new Map<GType, Map<GType, Replacements>>()

/** For each member of `type` whose default is not that of `loaded`, a copy that is written at any value. */
export function overriddenDefaults(type: GType, loaded: GType): Replacements {
  let byLoaded = replacements.get(type)
  if (!byLoaded) replacements.set(type, (byLoaded = new Map<GType, Replacements>()))
  let found = byLoaded.get(loaded)
  if (found) return found
  const differs = (member: Member): boolean => {
    const other = mappingOf(loaded).findProperty(member.key)
    if (!other || other.spec === member.spec || !member.hasFixedDefault) return false
    if (!other.hasFixedDefault) return true
    if (Object.is(other.defaultValue, member.defaultValue)) return false
    const isData = typeof member.defaultValue === 'object' && !member.spec.options.equals
    return !isData || !member.spec.isDefault(other.defaultValue)
  }
  const members = mappingOf(type).readable.filter(differs)
  found = new Map(members.map((member) => [member, { ...member, hasFixedDefault: false }]))
  byLoaded.set(loaded, found)
  return found
}
