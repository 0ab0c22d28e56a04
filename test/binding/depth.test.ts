import { batch, bindMany, effect, GObject, param } from 'gobject-ts'
import { describe, expect, test } from 'vitest'
import { expectRefusal } from '../types/support.js'

class Plain extends GObject.with({ properties: { value: param.int() } }) {}
const rules = { positive: ({ value }) => value >= 0 }
const withAccessors = (Base) =>
  class Kept extends Base {
    #value = 0
    get value() {
      return this.#value
    }
    set value(value) {
      this.#value = value
    }
  }
const classes = {
  'plain objects': Plain,
  'objects with rules': class Ruled extends Plain.with({ rules }) {},
  'objects with accessors': withAccessors(GObject.with({ properties: { value: param.int() } })),
  'objects with both': withAccessors(GObject.with({ properties: { value: param.int() }, rules })),
}
const same = (value) => value
const twoWay = { bidirectional: true, reconcile: true, transformTo: same, transformFrom: same }
const links = {
  bindings: (from, to) => from.bindProperty('value', to, 'value'),
  'reconciling bindings with transforms': (from, to) => from.bindProperty('value', to, 'value', twoWay),
  bindMany: (from, to) => bindMany([[from, 'value']], to, 'value', same),
}

describe.each(Object.entries(classes))('between %s', (_, Class) => {
  function chain(length, link) {
    const cells = Array.from({ length: length + 1 }, () => new Class())
    for (let i = 0; i < length; i++) link(cells[i], cells[i + 1])
    return [cells[0], cells[length]]
  }

  test.each(Object.entries(links))('a chain of 499 %s carries a value to its end', (_, link) => {
    const [first, last] = chain(499, link)
    first.value = 1
    expect(last.value).toBe(1)
    effect(() => batch(() => first.set({ value: 2 })))()
    expect(last.value).toBe(2)
  })

  test.each(Object.entries(links))('a chain of 600 %s is refused with a code', (_, link) => {
    const [first] = chain(600, link)
    expectRefusal(() => (first.value = 1), 'emission-loop')
  })

  test.each([0, 10])('a chain of 600 handlers, each %i calls deep, is refused with a code', (calls) => {
    const nested = (left, action) => [left > 0 ? nested(left - 1, action) : action()]
    const [first] = chain(600, (from, to) =>
      from.connect('notify::value', () => nested(calls, () => (to.value = from.value))),
    )
    expectRefusal(() => (first.value = 1), 'emission-loop')
  })
})

test("a handler's own RangeError deep in a chain stays as it is", () => {
  const cells = Array.from({ length: 200 }, () => new Plain())
  cells.reduce((from, to) => (from.bindProperty('value', to, 'value'), to))
  cells.at(-1).connect('notify::value', () => 'x'.repeat(-1))
  expect(() => (cells[0].value = 1)).toThrow(RangeError)
})
