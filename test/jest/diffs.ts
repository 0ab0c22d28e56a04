// Each version of Jest's `expect` has a test file of its own, since all put their matchers into one global.
import { stripVTControlCharacters } from 'node:util'
import { effect, FilteredList, GObject, ListSelection, ListStore, param } from 'gobject-ts'
import { Draft } from 'gobject-ts/forms'
import { ObjectGraph, UndoHistory } from 'gobject-ts/graph'
import { expect } from 'vitest'

export class Point extends GObject.with({
  properties: { a: param.int(), b: param.string(), next: param.object(() => Point) },
}) {}

export class Shape extends GObject.with({
  properties: {
    name: param.string({ required: true }),
    size: param.int(),
    area: param.int({ computed: true }),
    points: ListStore.param(Point),
  },
}) {
  #size = 0
  get size() {
    return this.#size
  }
  set size(size) {
    this.#size = size
  }
  get area() {
    return this.size ** 2
  }
}

/** The lines that the diff marks. */
function changedLines(check) {
  let message = ''
  try {
    check()
  } catch (error) {
    message = stripVTControlCharacters(error.message)
  }
  const lines = message.split('\n')
  expect(lines.length).toBeLessThan(30)
  const changed = lines.filter((line) => /^[-+] {2}/.test(line)).map((line) => line.replace(/ +/, ' '))
  return changed.length > 0 ? changed : message
}

/** An object with a listener of each kind. */
export function busy(size, a) {
  const shape = new Shape({ name: 'square', size })
  shape.points.append(new Point({ a }))
  shape.bindProperty('size', new Point(), 'a', { bidirectional: true })
  effect(() => shape.area)
  const view = new FilteredList(shape.points, () => true)
  const helpers = [
    view,
    new ListSelection(view),
    new UndoHistory(shape),
    new ObjectGraph(shape),
    new Draft(shape),
  ]
  return { shape, view, helpers }
}

export function expectShortDiffs(jest, matcher) {
  const diff = (received, expected) => changedLines(() => jest(received)[matcher](expected))
  const expected = ['- "a": 2,', '+ "a": 1,']
  expect(diff(new Point({ a: 1 }), new Point({ a: 1 }))).toBe('')
  expect(diff(new Point({ a: 1 }), new Point({ a: 2 }))).toEqual(expected)
  expect(diff([{ at: new Point({ a: 1 }) }], [{ at: new Point({ a: 2 }) }])).toEqual(expected)
  expect(diff(...[1, 2].map((a) => new Point({ next: new Point({ a }) })))).toEqual(expected)
  expect(diff(busy(1, 1).shape, busy(1, 2).shape)).toEqual(expected)
  expect(diff(busy(1, 1).view, busy(1, 2).view)).toEqual(expected)
  expect(diff(busy(1, 1).shape, busy(-1, 1).shape)).toEqual(['- "size": -1,', '+ "size": 1,'])
}
