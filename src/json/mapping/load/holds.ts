// Which of the objects that exist are rows or owned children, and which are only pointed at.
import type { GObject } from '../../../core.js'
import type { DocumentIndex } from '../../../document/document-index.js'
import { isState } from '../../../document/fields.js'
import { ListStore } from '../../../list/index.js'
import { mappingOf, type Member } from '../class-mapping.js'

/** How firmly a place holds its object. An owned child counts as a row of a list. */
export const [LINKED, IN_ARRAY, IN_LIST] = [0, 1, 2]

export const holdBy = ({ isOwned, form, isReference }: Member): number =>
  isOwned || form === 'list' ? IN_LIST : form === 'array' && !isReference ? IN_ARRAY : LINKED

/** The rows of the lists and arrays that are never saved. */
function transientRows(object: GObject): GObject[] {
  return mappingOf(object.gtype).members.flatMap((member) => {
    const { spec, property, field } = member
    if (!spec.$isTransient || !field.holdsObjects || holdBy(member) === LINKED) return []
    const value = property.peek(object)
    return value instanceof ListStore ? (value as ListStore).toArray() : field.objectsIn(value)
  })
}

/** The firmest hold on one object of an `ObjectGraph`. */
export function holdIn(index: DocumentIndex, object: GObject): number {
  const holds = index.holdersOf(object).flatMap((holder) =>
    holder instanceof ListStore
      ? [IN_LIST]
      : mappingOf(holder.gtype)
          .readable.filter(
            ({ field, spec }) => isState(spec) && field.objectsIn(field.read(holder)).includes(object),
          )
          .map(holdBy),
  )
  return holds.reduce((a, b) => Math.max(a, b), LINKED)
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
      const { field, spec } = member
      if (field.holdsObjects && !field.isReference && isState(spec))
        field.forEachObject(field.read(object), (each) => meet(each, holdBy(member)))
    }
  }
  return holds
}
