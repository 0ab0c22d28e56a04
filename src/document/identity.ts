// Identifiers, and the indexes that find objects by them.
import type { GObject, GType } from '../core.js'
import type { ClassInfo } from '../object/class/class-info.js'
import type { Property } from '../object/instance/property.js'
import { internalsOf } from '../object/instance/values.js'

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

/** What a load, an undo or a draft can ask of an `ObjectGraph`, in constant time. A look-up is tracked only where it says so. */
export interface Index {
  has(object: GObject): boolean
  lookUp(scope: GType, id: Id): GObject | undefined
  /** The objects and lists that own it. */
  holdersOf(object: GObject): GObject[]
  /** One of those, a list if there is one. It is tracked. */
  holderOf(object: GObject): GObject | undefined
  /** The objects that have a reference to it. It is tracked. */
  referrersOf(object: GObject): GObject[]
  /** Makes the current reader depend on each change that the graph accepts. */
  readRevision(): void
}

/** The index of each live `ObjectGraph`. */
export const indexes = new WeakMap<object, Index>()

/** That of an `ObjectGraph` which has `object`. */
export function indexAround(object: GObject): Index | undefined {
  const guards = internalsOf(object).observers()?.guards ?? []
  return guards.map((guard) => indexes.get(guard)).find((index) => index?.has(object))
}
