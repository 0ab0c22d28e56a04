// Seeded documents and edits, and a view of a graph that owes nothing to the code under test.
import { batch, GObject, ListStore, transaction } from 'gobject-ts'
import { Label, Shape } from './models.js'

const KEYS = ['left', 'right', 'next', 'children', 'friends', 'named']
const keysOf = (object) => (object instanceof Label ? [...KEYS, 'text', 'serial', 'at'] : KEYS)

export function mapObjects(value, replace) {
  if (value instanceof GObject) return replace(value)
  if (Array.isArray(value)) return value.map((each) => mapObjects(each, replace))
  if (value === null || typeof value !== 'object' || value instanceof Date) return value
  return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, mapObjects(each, replace)]))
}

const stateOf = (object) =>
  object instanceof ListStore ? object.toArray() : keysOf(object).map((key) => object[key])

export function reachable(root) {
  const found = new Set([root])
  for (const object of found) mapObjects(stateOf(object), (each) => found.add(each))
  return found
}

/** Without `nameOf`, objects are named by their place, so graphs of one shape give one text. */
export function picture(root, nameOf?) {
  const objects = [...reachable(root)]
  const name = nameOf ?? ((object) => objects.indexOf(object))
  return JSON.stringify(objects.map((each) => [name(each), each.gtype.name, mapObjects(stateOf(each), name)]))
}

class Abort extends Error {}

export function randomDocument(seed) {
  let state = Math.imul(seed, 0x9e3779b1)
  const below = (bound) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0
    return Math.floor((state / 2 ** 32) * bound)
  }
  const pick = (items) => items[below(items.length)]
  const shapes = Array.from({ length: 4 + below(9) }, (_, i) => (i % 3 === 2 ? new Label() : new Shape()))
  const labels = shapes.filter((shape) => shape instanceof Label)
  const [root] = shapes
  const any = () => pick(shapes)
  const some = () => Array.from({ length: below(3) }, any)
  const target = () => (below(4) === 0 ? root : any())
  const several = (depth) => () => {
    for (let left = 1 + below(4); left > 0; left--) edit(depth + 1)
  }
  const remove = ({ children }) => children.nItems > 0 && children.remove(below(children.nItems))
  const simple = [
    () => (target().left = below(14)),
    () => (target().right = 5 + below(14)),
    () => (target().next = below(3) ? any() : null),
    () => (target().friends = some()),
    () =>
      (target().named = Object.fromEntries(
        some()
          .map((shape) => [pick(['a', 'b', 'c']), shape])
          .sort(byKey),
      )),
    () => (target().hovered = any()),
    () => (pick(labels).text = pick(['', 'a', 'b'])),
    () => pick(labels).stamp(below(3)),
    () => (pick(labels).at = below(2) ? new Date(below(3)) : null),
    () => target().children.append(any()),
    () => remove(target()),
    () => remove(target()),
    () => target().children.sort((a, b) => a.left - b.left),
    () => {
      const { children } = target()
      const position = below(children.nItems + 1)
      children.splice(position, below(children.nItems - position + 1), some())
    },
  ]
  const compound = [
    (action) => batch(action),
    (action) => transaction(action),
    (action) =>
      transaction(() => {
        action()
        throw new Abort()
      }),
    (action) => {
      const frozen = any()
      batch(() => {
        frozen.freezeNotify()
        try {
          action()
        } finally {
          frozen.thawNotify()
        }
      })
    },
  ]
  function edit(depth = 0) {
    try {
      if (depth < 3 && below(4) === 0) pick(compound)(several(depth))
      else if (depth === 0 && below(20) === 0) pick(labels).shout()
      else pick(simple)()
    } catch (error) {
      if (!(error instanceof Abort) && error.code !== 'broken-rule') throw error
    }
  }

  for (let count = 0; count < 15; count++) edit()
  shapes[3].next = shapes[1].next
  shapes[1].bindProperty('next', shapes[3], 'next', { bidirectional: seed % 2 === 0 })
  if (labels.length > 1) labels[0].bindProperty('text', labels[1], 'text')
  // Answers that differ each time, so an undo cannot rely on them to go back.
  root.connect('notify::friends', () => labels[0].stamp(labels[0].serial + 1))
  root.children.connect('items-changed', () => seed % 3 === 0 && labels[0].stamp(labels[0].serial + 1))
  return { root, shapes, below, edit }
}

const byKey = ([a], [b]) => a.localeCompare(b)
