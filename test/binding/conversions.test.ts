import { defineBoxed, GInterface, GObject, GType, param, registerTransform } from 'gobject-ts'
import { expect, test } from 'vitest'
import { codeOf } from '../signals/fixtures.js'
import { Dial } from './fixtures.js'

const factories = { ...param }

function send(from, value, to, options) {
  const Pair = GObject.with({ properties: { from, to } }),
    pair = new Pair({ from: value })
  pair.bindProperty('from', pair, 'to', options)
  return pair.to
}

test.each([
  ['double', -2.9, 'int', -2],
  ['double', 1e30, 'int', 2 ** 31 - 1],
  ['int', -1, 'uint', 0],
  ['int', 300, 'uchar', 255],
  ['int', 3, 'double', 3],
  ['double', 2.9, 'int64', 2n],
  ['double', 1e30, 'uint64', 2n ** 64n - 1n],
  ['int64', 2n ** 40n, 'int', 2 ** 31 - 1],
  ['int64', -5n, 'uint64', 0n],
  ['int64', 5n, 'double', 5],
  ['int', -2, 'boolean', true],
  ['int64', 0n, 'boolean', false],
  ['boolean', true, 'int', 1],
  ['boolean', true, 'int64', 1n],
  ['double', 2.5, 'string', '2.5'],
  ['boolean', true, 'string', 'true'],
  ['int64', 2n ** 62n + 1n, 'string', '4611686018427387905'],
  ['unichar', '😀', 'string', '😀'],
])('the %s %s reaches a %s as %s', (from, value, to, expected) => {
  expect(send(factories[from](), value, factories[to]())).toBe(expected)
})
test.each(['int', 'double', 'int64', 'boolean'])('a string does not convert to %s', (to) => {
  expect(codeOf(() => send(param.string(), '1', factories[to]()))).toBe('inconvertible')
})
test('a string enum reaches a string, or an enum with that member', () => {
  const mode = param.enum(['off', 'heat'])
  expect(send(mode, 'heat', param.string())).toBe('heat')
  expect(send(mode, 'heat', param.enum(['cool', 'heat']))).toBe('heat')
})
test('an object reaches a wider type, and a narrower one only if it fits', () => {
  const dial = new Dial()
  expect(send(param.object(Dial), dial, param.object(GObject))).toBe(dial)
  expect(send(param.object(GObject), dial, param.object(Dial))).toBe(dial)
  expect(codeOf(() => send(param.object(GObject), new GObject(), param.object(Dial)))).toBe('invalid-value')
})
test("a registered transform adds a conversion, is clamped, and yields to the binding's own", () => {
  const date = param.boxed(defineBoxed('Moment', { is: (value) => value instanceof Date }))
  const run = (options) => send(date, new Date(50), param.int({ max: 9 }), options)
  expect(codeOf(run)).toBe('inconvertible')
  registerTransform(date.valueType, GType.INT, (value) => value.getTime())
  expect([run(), run({ transformTo: () => 4 })]).toEqual([9, 4])
})

test('a class and an interface bind either way, since one object may be both', () => {
  class Shiny extends GInterface.with({}) {}
  class ShinyDial extends Dial.with({ implements: [Shiny] }) {}
  class Shelf extends GObject.with({
    properties: { dial: param.object(Dial), shiny: param.object(Shiny) },
  }) {}
  const shelf = new Shelf({ dial: new ShinyDial() })
  shelf.bindProperty('dial', shelf, 'shiny', { bidirectional: true })
  expect(shelf.shiny).toBe(shelf.dial)
  const other = new ShinyDial()
  shelf.shiny = other
  expect(shelf.dial).toBe(other)
  expect(codeOf(() => (shelf.dial = new Dial()))).toBe('invalid-value')
})

test('a transform registered for a class serves its subclasses', () => {
  class Animal extends GObject {}
  class Cat extends Animal {}
  registerTransform(Animal.gtype, GType.STRING, (animal) => animal.gtype.name)
  const basket = new (GObject.with({ properties: { cat: param.object(Cat) } }))({ cat: new Cat() })
  const dial = new Dial()
  basket.bindProperty('cat', dial, 'text')
  expect(dial.text).toBe('Cat')
})
