import { ListStore, transaction } from 'gobject-ts'
import assert from 'node:assert/strict'
import { withoutRules } from '../model.js'
import { identityOf, keysOf, mapObjects, reachable, shapeText } from '../state.js'

export function feedKeepsCloneEqual({ project, clone, observeChanges }) {
  const copy = clone(project)
  const copies = reachable(copy)
  const twins = new Map(reachable(project).map((each, index) => [each, copies[index]]))

  function twinOf(object) {
    if (twins.has(object)) return twins.get(object)
    const twin = new object.constructor()
    twins.set(object, twin)
    for (const key of keysOf(object)) twin[key] = mapObjects(object[key], twinOf)
    return twin
  }

  function replay({ list, position, removed, added, object, property, oldValue, newValue }) {
    const twin = twins.get(list ?? object)
    const before =
      twin instanceof ListStore ? twin.toArray().splice(position, removed.length) : twin[property.key]
    assert.deepEqual(
      mapObjects(list ? removed : oldValue, (each) => identityOf(twinOf(each))),
      mapObjects(before, identityOf),
      `A change of ${property?.key ?? 'a list'} starts from what the last one left`,
    )
    if (list) twin.splice(position, removed.length, added.map(twinOf))
    else twin[property.key] = mapObjects(newValue, twinOf)
  }

  observeChanges(project, (changes) => {
    // An object that comes is copied as it is at the end, so its own changes are in the copy.
    const ofKnown = changes.filter(({ list, object }) => twins.has(list ?? object))
    withoutRules(() => transaction(() => ofKnown.forEach(replay)))
    const present = new Set(reachable(project))
    for (const object of twins.keys()) if (!present.has(object)) twins.delete(object)
  })
  return { afterStep: () => assert.equal(shapeText(copy), shapeText(project)) }
}
