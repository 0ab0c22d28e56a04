import * as api from 'gobject-ts'
import { describe, expect, test } from 'vitest'
import { expectRefusal } from '../types/support.js'

const { defineBoxed, defineFlags, GObject, GType, param } = api
const holder = (value) => new (GObject.with({ properties: { value } }))()
class Part extends GObject {}
class Bolt extends Part {}
enum Level {
  Low = -1,
  Mid,
  High,
}
enum Side {
  Left = 'l',
  Right = 'r',
}
const Bits = defineFlags('Bits', { A: 1, C: 4, TOP: 1 << 31 })
const Link = defineBoxed('Link', { is: (value) => value instanceof URL })
const noInts = ['5', 1.5, NaN, Infinity, 5n, true, null]
const signed = [0n, [-(2n ** 63n), 2n ** 63n - 1n], [2n ** 63n, -(2n ** 63n) - 1n, 1, '1']]
const unsigned = [0n, [2n ** 64n - 1n], [-1n, 2n ** 64n, 1]]

describe.each([
  ['Char', param.char(), 0, [-128, 127], [-129, 128, ...noInts]],
  ['UChar', param.uchar(), 0, [255], [-1, 256, ...noInts]],
  ['Int', param.int(), 0, [-(2 ** 31), 2 ** 31 - 1], [2 ** 31, -(2 ** 31) - 1, ...noInts]],
  ['UInt', param.uint(), 0, [2 ** 32 - 1], [-1, 2 ** 32, ...noInts]],
  ['Long', param.long(), ...signed],
  ['Int64', param.int64(), ...signed],
  ['ULong', param.ulong(), ...unsigned],
  ['UInt64', param.uint64(), ...unsigned],
  ['Float', param.float(), 0, [0.5, -(2 ** 127)], [1e39, NaN, '1', 1n]],
  ['Double', param.double(), 0, [0.1, Number.MAX_VALUE], [NaN, '1', 1n, null]],
  ['Boolean', param.boolean(), false, [true], [0, 1, 'true', null]],
  ['String', param.string(), '', ['é\n'], [null, 5, Object('a')]],
  [
    'String',
    param.string({ nullable: true, minLength: 2, maxLength: 2 }),
    null,
    ['😀😀', null],
    ['😀', 'abc', ''],
  ],
  ['String', param.string({ pattern: /^a*$/g }), '', ['a', 'a', 'aa'], ['b']],
  ['Unichar', param.unichar(), '\0', ['a', '😀', '\n'], ['', 'ab', '\ud800', 97]],
  ['Enum', param.enum(['off', 'on']), 'off', ['on'], ['ON', 0, null, 'length']],
  ['Enum', param.enum(Level), 0, [-1, 1], [2, 'Low', '1']],
  ['Enum', param.enum(Side), 'l', ['r'], ['Right']],
  ['Flags', param.flags(Bits), 0, [5, 2 ** 31], [2, 1.5, 2 ** 32 + 1, '1', -1]],
  ['Object', param.object(Part), null, [new Part(), new Bolt(), null], [new GObject(), {}, Part]],
  ['Boxed', param.boxed(Link), null, [new URL('about:blank'), null], ['about:blank']],
  [
    'ValueArray',
    param.array(param.uchar(), { maxLength: 2 }),
    [],
    [[1, 2]],
    [[256], ['1'], [1, 2, 3], Array(1), null, new Uint8Array(1)],
  ],
  ['GType', param.gtype({ isA: Part.gtype }), Part.gtype, [Bolt.gtype], [GType.OBJECT, 'Part', Part, null]],
  ['Param', param.param(), null, [param.int(), null], [{}, 'int']],
  ['Variant', param.variant('a{sv}'), null, [{ a: [1, 'b'] }, null], [[], { a: () => 1 }, new Map()]],
  ['Variant', param.variant('(ymsx)'), null, [[1, null, 2n]], [[256, 'a', 2n], [1, 'a', 2], [1]]],
])('ParamSpec%s (%#)', (kind, spec, zero, valid, invalid) => {
  test('is its exported class, and defaults to zero or empty', () => {
    expect(spec).toBeInstanceOf(Reflect.get(api, `ParamSpec${kind}`))
    expect(holder(spec).value).toEqual(zero)
    expect(spec.isDefault(zero)).toBe(true)
  })

  test('stores valid values', () => {
    const object = holder(spec)
    for (const value of valid) {
      object.value = value
      expect(object.value).toEqual(value)
    }
  })

  test('refuses all others, and validate turns them into valid ones', () => {
    const object = holder(spec)
    for (const value of [
      ...invalid,
      undefined,
      Symbol('s'),
      Object.create(null, { a: { value: () => 1, enumerable: true } }),
    ]) {
      expect(expectRefusal(() => (object.value = value), 'invalid-value').value).toBe(value)
      expect(spec.isValid(spec.validate(value))).toBe(true)
    }
    expect(object.value).toEqual(zero)
  })
})

test('a pointer holds anything as it is', () => {
  const object = holder(param.pointer())
  expect(object.value).toBeNull()
  for (const value of [{}, NaN, () => 1, undefined]) {
    object.value = value
    expect(object.value).toBe(value)
  }
})

test('a float has single precision, and takes its own bounds', () => {
  const object = holder(param.float({ min: 0.1, max: 0.7 }))
  object.value = 0.7
  expect(object.value).toBe(Math.fround(0.7))
})

test('integers and flags are stored without a stray sign', () => {
  expect(param.int().validate(-0)).toBe(0)
  expect(param.flags(Bits).validate(Bits.A | Bits.TOP)).toBe(2 ** 31 + 1)
})

test.each([param.array(param.array(param.int())), param.variant('aai')])(
  'nested data is stored as a frozen copy (%#)',
  (spec) => {
    const object = holder(spec)
    const given = [[1]]
    object.value = given
    given[0].push(2)
    expect(object.value).toEqual([[1]])
    expect([object.value, object.value[0]].map(Object.isFrozen)).toEqual([true, true])
  },
)

test('a default is copied at definition', () => {
  const given = [1]
  const spec = param.array(param.int(), { default: given })
  given.push('later')
  expect(holder(spec).value).toEqual([1])
})

test('a refused array names the item at fault', () => {
  expectRefusal(() => (holder(param.array(param.int())).value = [1, 'x']), 'invalid-value', /index 1.*"x"/)
})

test('a class can refer to itself and to a later class', () => {
  class Node extends GObject.with({
    properties: { next: param.object(() => Node), tags: param.array(param.object(() => Tag)) },
  }) {
    static {
      this.register('ListNode')
    }
  }
  class Tag extends GObject {}
  const node = new Node({ next: new Node(), tags: [new Tag()] })
  expect(Node.findProperty('next').valueType.name).toBe('ListNode')
  expectRefusal(() => (node.next = new Tag()), 'invalid-value', 'ListNode')
})

test('a factory refuses an argument of the wrong kind', () => {
  for (const make of [
    () => param.object(Date),
    () => param.object('Part'),
    () => param.array(param.int),
    () => param.boxed(Date),
    () => param.enum(Bits),
    () => param.flags(),
    () => param.gtype({ isA: Part }),
  ])
    expectRefusal(make, 'invalid-argument')
  expectRefusal(() => param.variant('a{vs}'), 'invalid-definition', 'a{vs}')
})
