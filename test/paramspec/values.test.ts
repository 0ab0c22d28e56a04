import { defineEnum, GObject, GType, param } from 'gobject-ts'
import { expect, test } from 'vitest'
import { expectRefusal } from '../types/support.js'

test('pointers have one lasting order, with null first and objects last', () => {
  const spec = param.pointer()
  const [one, two] = [{}, {}]
  expect(spec.compare(one, two)).toBe(-spec.compare(two, one))
  expect(spec.compare(one, two)).not.toBe(0)
  expect([one, 'a', null, 2, 1].sort((a, b) => spec.compare(a, b))).toEqual([null, 1, 2, 'a', one])
})

test('types are ordered by id', () => {
  const spec = param.gtype()
  expect([GType.OBJECT, GType.CHAR, GType.INT].map((type) => spec.compare(type, GType.INT))).toEqual([
    1, -1, 0,
  ])
})

test('convert keeps a valid value, mends one of the right kind, and names the type of any other', () => {
  const spec = param.array(param.int({ max: 5 }))
  expect([spec.convert([1]), spec.convert([9])]).toEqual([[1], [5]])
  expectRefusal(() => param.int().convert(new GObject()), 'inconvertible', 'no GObject converts')
})

test('a factory refuses an argument that is meant for another kind', () => {
  expectRefusal(() => param.flags(defineEnum('Side', { left: 1 })), 'invalid-argument', 'use param.enum')
  expectRefusal(() => param.string({ pattern: '^a' }), 'invalid-argument', 'a RegExp')
  expectRefusal(() => param.variant(5), 'invalid-definition', 'no GVariant type string')
  expectRefusal(
    () => param.int({ readOnly: true, constructOnly: true }),
    'invalid-definition',
    'constructOnly',
  )
})

test('the variant type "?" takes any basic value, and "r" any tuple', () => {
  const accepted = (type) =>
    [1, 'a', [1, 'a'], {}, undefined, [() => {}]].filter((value) => param.variant(type).isValid(value))
  expect(accepted('?')).toEqual([1, 'a'])
  expect(accepted('r')).toEqual([[1, 'a']])
})

test('a variant cannot contain itself', () => {
  const ring = []
  ring.push(ring, ring)
  expect(param.variant('*').isValid(ring)).toBe(false)
})

test('an integer property never holds a negative zero', () => {
  const counter = new (GObject.with({ properties: { count: param.int({ default: 1 }) } }))()
  counter.count = -0
  expect(counter.count).toBe(0)
})

test('a string property with only a minLength refuses a shorter string', () => {
  const tag = new (GObject.with({ properties: { code: param.string({ minLength: 2, default: 'ab' }) } }))()
  expectRefusal(() => (tag.code = 'a'), 'invalid-value', 'at least 2 characters')
})

test("the integer keys of a variant dictionary keep to their type's range", () => {
  const spec = param.variant('a{ys}')
  expect([-1, 0, 255, 256].filter((key) => spec.isValid({ [key]: '' }))).toEqual([0, 255])
})

test('a sticky pattern gives the same verdict each time', () => {
  const spec = param.string({ pattern: /a/y, nullable: true })
  expect([spec.isValid('a'), spec.isValid('a')]).toEqual([true, true])
})
