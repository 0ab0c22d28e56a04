// The property that identifies the objects of a class.
import type { GObject, GType } from '../core.js'
import type { ClassInfo } from '../object/class/class-info.js'
import type { Property } from '../object/instance/property.js'
import { internalsOf } from '../object/storage/values.js'

export type Id = string | number | bigint

export interface Identifier {
  readonly property: Property
  /** The type that declared it. Its subclasses share its ids. */
  readonly scope: GType
}

const identifiers = new WeakMap<ClassInfo, Identifier | undefined>()

/** The property of a class that has `identifier: true`. */
export function identifierOf(info: ClassInfo): Identifier | undefined {
  if (identifiers.has(info)) return identifiers.get(info)
  const property = info.properties.find(({ spec }) => spec.$resolved.$isIdentifier)
  const identifier = property && { property, scope: property.spec.$resolved.ownerType!.$original }
  identifiers.set(info, identifier)
  return identifier
}

/** Null and the empty string stand for an id that is yet to be assigned. */
export const asId = (value: unknown): Id | undefined =>
  value === null || value === '' ? undefined : (value as Id)

/** Untracked. */
export const idOf = (object: GObject): Id | undefined =>
  asId(identifierOf(internalsOf(object).classInfo())?.property.peek(object))
