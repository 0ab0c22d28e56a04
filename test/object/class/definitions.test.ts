import { GInterface, GObject, param, signal } from 'gobject-ts'
import { expect, test } from 'vitest'
import { expectRefusal } from '../../types/support.js'

test.each([
  ['properties in a list', { properties: [param.int()] }, 'invalid-argument', 'a plain object'],
  ['an interface outside a list', { implements: GInterface.with({}) }, 'invalid-argument', 'an array'],
  [
    'one signal in two spellings',
    { signals: { wentOff: signal(), 'went-off': signal() } },
    'invalid-definition',
    'already declared: rename it',
  ],
])('a class cannot declare %s', (_, declarations, code, text) => {
  expectRefusal(() => GObject.with(declarations), code, text)
})

test('a registration needs a name, and is not both abstract and final', () => {
  class Plain extends GObject {}
  expectRefusal(() => Plain.register(), 'invalid-argument', 'a type name')
  expectRefusal(() => Plain.register('Plain', { abstract: true, final: true }), 'invalid-definition', 'both')
})

test('a computed property cannot have a setter', () => {
  class Sum extends GObject.with({ properties: { total: param.int({ dependsOn: [] }) } }) {
    get total() {
      return 0
    }
    set total(_) {}
  }
  expectRefusal(() => new Sum(), 'invalid-definition', 'remove its setter')
})

test('a capital after a digit starts a word of the canonical name', () => {
  expect(GObject.with({ properties: { utf8Text: param.string() } }).listProperties()[0].name).toBe(
    'utf8-text',
  )
})

test('declarations may come in an object with no prototype', () => {
  const properties = Object.assign(Object.create(null), { size: param.int({ default: 3 }) })
  expect(new (GObject.with({ properties }))().size).toBe(3)
})

class Scaled extends GObject.with({
  properties: { units: param.int(), size: param.int({ computed: true }) },
}) {
  get size() {
    return this.units * 2
  }
  set size(size) {
    this.units = size / 2
  }
}

test("the constructor gives a computed property's value to its setter", () => {
  expect(new Scaled({ size: 6 }).units).toBe(3)
})

test('an override of a computed property keeps the setter that it inherits', () => {
  class Named extends Scaled.with({
    properties: { size: param.override(Scaled.findProperty('size'), { nick: 'Size' }) },
  }) {}
  const named = new Named()
  named.size = 8
  expect(named.units).toBe(4)
})
