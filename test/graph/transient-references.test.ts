import { GObject, ListStore, param, transaction } from 'gobject-ts'
import { validate } from 'gobject-ts/forms'
import { ObjectGraph, UndoHistory } from 'gobject-ts/graph'
import { bindYjs } from 'gobject-ts/yjs'
import { expect, test } from 'vitest'
import * as Y from 'yjs'
import { expectRefusal } from '../types/support.js'

class Shape extends GObject.with({
  properties: { name: param.string(), snap: param.ref(() => Shape, { transient: true, onRemove: 'remove' }) },
}) {}
class Drawing extends GObject.with({
  properties: {
    title: param.string(),
    shapes: ListStore.param(Shape),
    current: param.ref(Shape, { transient: true, onRemove: 'refuse' }),
    picked: param.array(param.ref(Shape), { transient: true }),
  },
}) {}

function open() {
  const [a, b] = [new Shape({ name: 'a' }), new Shape({ name: 'b' })]
  const drawing = new Drawing({ current: a })
  drawing.shapes.splice(0, 0, [a, b])
  const [graph, history] = [new ObjectGraph(drawing), new UndoHistory(drawing)]
  drawing.picked = [a, b]
  b.snap = a
  const look = () => ({
    current: drawing.current?.name,
    picked: drawing.picked.map(({ name }) => name),
    snap: b.snap?.name,
  })
  return { drawing, a, b, graph, history, look }
}

const whole = { current: 'a', picked: ['a', 'b'], snap: 'a' }
const cleared = { current: undefined, picked: ['b'], snap: undefined }

test('a transient reference is cleared when its target leaves, whatever its onRemove', () => {
  const { drawing, history, look } = open()
  drawing.shapes.remove(0)
  expect({ ...look(), rows: drawing.shapes.nItems }).toEqual({ ...cleared, rows: 1 })
  history.undo()
  expect({ ...look(), rows: drawing.shapes.nItems }).toEqual({ ...cleared, rows: 2 })
})

test('an undo that takes the target away clears it', () => {
  const { drawing, history } = open()
  drawing.shapes.append((drawing.current = new Shape()))
  history.undo()
  expect({ current: drawing.current, rows: drawing.shapes.nItems }).toEqual({ current: null, rows: 2 })
})

test('a move and a failed removal leave it alone', () => {
  const { drawing, a, look } = open()
  const fail = () =>
    transaction(() => {
      drawing.shapes.remove(0)
      throw new Error('Abort')
    })
  expect(fail).toThrow('Abort')
  transaction(() => {
    expect(fail).toThrow('Abort')
    drawing.shapes.remove(0)
    drawing.shapes.append(a)
  })
  expect(look()).toEqual(whole)
})

test('a trial within the transaction does not keep it from being cleared', () => {
  const { drawing, look } = open()
  transaction(() => {
    drawing.shapes.remove(0)
    expect(validate(drawing, { title: 'x' })).toEqual([])
  })
  expect(look()).toEqual(cleared)
})

test('an object that comes back loses its reference to one that has left meanwhile', () => {
  const { drawing, b } = open()
  drawing.shapes.remove(1)
  drawing.shapes.remove(0)
  drawing.shapes.append(b)
  expect(b.snap).toBe(null)
})

test('a new one to an object that has left is refused', () => {
  const { drawing, a, look } = open()
  drawing.shapes.remove(0)
  expectRefusal(() => (drawing.current = a), 'broken-rule', /\$\.current cannot refer to Shape/)
  expect(look()).toEqual(cleared)
})

test('it does not count among the referrers', () => {
  const { graph, a } = open()
  expect(graph.referrersOf(a)).toEqual([])
})

test("a peer's removal clears it", () => {
  const { drawing, look } = open()
  const [here, there, other] = [new Y.Doc(), new Y.Doc(), new Drawing()]
  bindYjs(drawing, here)
  Y.applyUpdate(there, Y.encodeStateAsUpdate(here))
  bindYjs(other, there)
  other.shapes.remove(0)
  Y.applyUpdate(here, Y.encodeStateAsUpdate(there))
  expect(look()).toEqual(cleared)
})
