// Which of the objects that exist are rows or owned children, and which are only pointed at.
import { isContainer } from '../../../base/plain.js'
import { GObject } from '../../../core.js'
import { ListStore } from '../../../list/index.js'
import { holdsObjects, mappingOf, type Member } from '../class-mapping.js'

/** How firmly a place holds its object. An owned child counts as a row of a list. */
export const [LINKED, IN_ARRAY, IN_LIST] = [0, 1, 2]

export const holdBy = ({ isOwned, form }: Member): number =>
  isOwned || form === 'list' ? IN_LIST : form === 'array' ? IN_ARRAY : LINKED

export function objectsIn(value: unknown): GObject[] {
  if (value instanceof GObject) return [value]
  return isContainer(value) ? Object.values(value).flatMap(objectsIn) : []
}

/** The rows of the lists and arrays that are never saved. */
function transientRows(object: GObject): GObject[] {
  return mappingOf(object.gtype).members.flatMap((member) => {
    const { spec, property } = member
    if (!spec.$isTransient || !holdsObjects(member) || holdBy(member) === LINKED) return []
    const value = property.peek(object)
    return value instanceof ListStore ? (value as ListStore).toArray() : objectsIn(value)
  })
}

/**
 * Each object that `root` leads to, with the firmest hold on it.
 * @param withTransient Also counts transient lists, which give way to every list and array that is saved.
 */
export function holdsOf(root: GObject, withTransient = false): Map<GObject, number> {
  const holds = new Map([[root, LINKED]])
  const meet = (object: GObject, hold: number) =>
    holds.set(object, Math.max(hold, holds.get(object) ?? LINKED))
  // A map's iterator reaches what is added meanwhile.
  for (const object of holds.keys()) {
    if (object instanceof ListStore) for (const row of object as ListStore) meet(row, IN_LIST)
    if (withTransient) for (const row of transientRows(object)) meet(row, IN_ARRAY)
    for (const member of mappingOf(object.gtype).readable) {
      const { property, spec } = member
      if (!holdsObjects(member) || spec.$isComputed) continue
      const value = property.peek(object)
      // A getter that makes its object anew at each read may lead on for ever.
      if (property.isKeptElsewhere && !spec.equals(value, property.peek(object))) continue
      for (const each of objectsIn(value)) meet(each, holdBy(member))
    }
  }
  return holds
}
