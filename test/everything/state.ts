// Views of a model that use only its getters.
import { GObject, ListStore } from 'gobject-ts'
import { STORED } from './model.js'

export function mapObjects(value, replace) {
  if (value instanceof GObject) return replace(value)
  return Array.isArray(value) ? value.map((each) => mapObjects(each, replace)) : value
}

export const keysOf = (object) => STORED.get(object.constructor)

const stateOf = (object) =>
  object instanceof ListStore ? object.toArray() : keysOf(object).map((key) => object[key])

export function reachable(root) {
  const found = new Set([root])
  for (const object of found) mapObjects(stateOf(object), (each) => found.add(each))
  return [...found]
}

const numbers = new WeakMap()
let lastNumber = 0

export function identityOf(object) {
  if (!numbers.has(object)) numbers.set(object, ++lastNumber)
  return `#${numbers.get(object)}`
}

const describe = (objects, name) =>
  objects
    .map(
      (each) => `${name(each)} ${each.constructor.name} ${JSON.stringify(mapObjects(stateOf(each), name))}`,
    )
    .join('\n')

/** The same text for the same objects with the same values. */
export const stateText = (root) => describe(reachable(root), identityOf)

/** The same text for equal models. */
export function shapeText(root) {
  const objects = reachable(root)
  return describe(objects, (object) => `#${objects.indexOf(object)}`)
}
