// From a type back to its class.
import { refuseForeign } from '../../base/copies.js'
import { fail } from '../../base/errors.js'
import { unknownName } from '../../base/names.js'
import { GType } from '../../types/gtype.js'
import type { GObject } from '../gobject.js'
import { finishConstruction } from '../instance/late-values.js'

/** @internal */
export const classesByType = new Map<GType, typeof GObject>()

/** The class or interface that has a type. */
export function classOf(type: GType): typeof GObject | undefined {
  refuseForeign('classOf()', type)
  return classesByType.get(type)
}

/** Constructs an object of a type that is known only at run time. */
export function createObject(type: GType | string, props?: Readonly<Record<string, unknown>>): GObject {
  refuseForeign('createObject()', type)
  const found = type instanceof GType ? type : GType.fromName(type)
  if (!found) fail('unknown-type', `There is no type ${unknownName(type, GType.all().map(String))}`)
  const objectClass = classOf(found) ?? fail('unknown-type', `${found.name} is no object type`)
  return finishConstruction(new objectClass(props))
}
