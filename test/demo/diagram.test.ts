import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { App } from '../../demo/diagram/app.js'
import { read, write } from '../../demo/diagram/format.js'
import sample from '../../demo/diagram/sample-v1.json'

const current = (...items) => JSON.stringify({ $version: 2, title: 'Other', items })
const box = ($id) => ({ $type: 'Box', $id })

function opened() {
  const app = new App()
  read(app.diagram, JSON.stringify(sample))
  app.history.markSaved()
  return app
}

test('version 1 keeps its classes, labels and connections', () => {
  const items = opened().diagram.items.toArray()
  expect([0, 1, 3].map((at) => items[at].gtype.name)).toEqual(['Ellipse', 'Box', 'Diamond'])
  expect([items[10].label, items.indexOf(items[10].from), items.indexOf(items[10].to)]).toEqual(['no', 3, 4])
})

test('a file of version 2 opens as it was saved', () => {
  const text = readFileSync(new URL('saved-v2.json', import.meta.url), 'utf8')
  const { diagram } = opened()
  read(diagram, text)
  const items = diagram.items.toArray()
  expect([items[10].label, items.indexOf(items[10].from), items.indexOf(items[10].to)]).toEqual(['no', 3, 4])
  expect(JSON.parse(write(diagram))).toEqual(JSON.parse(text))
})

test("a shape's connectors go with it, in one step", () => {
  const { diagram, history } = opened()
  const before = write(diagram)
  diagram.delete([diagram.items.toArray()[3]])
  expect({ shapes: diagram.shapeCount, connectors: diagram.connectorCount }).toEqual({
    shapes: 6,
    connectors: 4,
  })
  history.undo()
  expect(write(diagram)).toBe(before)
})

test('an empty diagram replaces a full one', () => {
  const { diagram } = opened()
  read(diagram, write(new App().diagram))
  expect([diagram.title, diagram.items.nItems]).toEqual(['Untitled', 0])
})

test.each([
  ['no JSON', 'Dear diary', 'line 1'],
  ['other JSON', '{ "name": "a package" }', 'no diagram'],
  ['a newer version', '{ "$version": 3 }', 'version 3'],
  ['an unknown class', current({ $type: 'Cloud' }), 'Cloud'],
  ['no class', current({ x: 5 }), 'abstract'],
  ['a broken rule', current({ $type: 'Box', radius: 99 }), 'half of the shorter side'],
  ['a missing end', current(box(1), { $type: 'Connector', from: { $ref: 1 } }), '$.items[1].to'],
  [
    'an unlisted end',
    current(box(1), { $type: 'Connector', from: { $ref: 1 }, to: box(2) }),
    'not in the diagram',
  ],
  ['an old edge to nowhere', JSON.stringify({ ...sample, edges: [{ from: 'idea', to: 'gone' }] }), 'gone'],
])('a file with %s is refused, and changes nothing', (_, text, message) => {
  const { diagram, history, selection } = opened()
  selection.select(0)
  const before = write(diagram)
  expect(() => read(diagram, text)).toThrow(message)
  expect([write(diagram), history.isDirty, selection.position]).toEqual([before, false, 0])
})
