import fc from 'fast-check'
import { jsonEquals, jsonHash, sealJson } from 'gobject-ts/json'
import { expect, test } from 'vitest'

const nest = (depth, leaf, wrap) => Array.from({ length: depth }).reduce(wrap, leaf)
const operations = [(value) => jsonEquals(value, value), (value) => jsonEquals(1, value), jsonHash, sealJson]

test.each([
  [
    { a: 1, b: [2, { c: null }] },
    { b: [2n, { c: null }], a: 1 },
  ],
  [0, -0],
  [2 ** 70, 2n ** 70n],
  [Object.assign(Object.create(null), { a: 1 }), { a: 1 }],
])('values with the same content are equal and hash alike (%#)', (a, b) => {
  expect(jsonEquals(a, b)).toBe(true)
  expect(jsonHash(a)).toBe(jsonHash(b))
})

test('values that only look alike differ, and so do their hashes', () => {
  const values = [
    null,
    'null',
    0,
    false,
    '',
    '0',
    [],
    {},
    '[',
    [[]],
    [null],
    [1, 2],
    [2, 1],
    2 ** 53,
    2n ** 53n + 1n,
  ]
  values.push(
    { a: 1, b: 2 },
    { a: 2, b: 1 },
    { a: 'b' },
    { b: 'a' },
    { 0: null },
    JSON.parse('{"__proto__":{}}'),
  )
  for (const a of values) expect(values.filter((b) => jsonEquals(a, b))).toEqual([a])
  expect(new Set(values.map((value) => jsonHash(value))).size).toBe(values.length)
})

test('reversing the members at every depth changes nothing', () => {
  const reversed = (_, value) =>
    value && typeof value === 'object' && !Array.isArray(value)
      ? Object.fromEntries(Object.entries(value).toReversed())
      : value
  fc.assert(
    fc.property(fc.json(), (text) => {
      const [a, b] = [JSON.parse(text), JSON.parse(text, reversed)]
      expect(jsonEquals(a, b)).toBe(true)
      expect(jsonHash(a)).toBe(jsonHash(b))
      expect(jsonEquals(a, [b])).toBe(false)
    }),
  )
})

test('depth is no limit', () => {
  const deep = (leaf) => nest(20_000, leaf, (inner) => [{ inner }])
  expect(jsonEquals(deep(1), deep(1n))).toBe(true)
  expect(jsonEquals(deep(1), deep(2))).toBe(false)
  expect(jsonHash(deep(1))).not.toBe(jsonHash(deep(2)))
  expect(Object.isFrozen(sealJson(deep(1))[0].inner)).toBe(true)
})

test('a shared part is no cycle, and is visited once', () => {
  const doubled = () => nest(200, 1, (inner) => [inner, inner])
  expect(jsonEquals(sealJson(doubled()), doubled())).toBe(true)
  expect(jsonHash(doubled())).toBe(jsonHash(doubled()))
})

test('a cycle is refused with its path', () => {
  const value = { list: [1] }
  value.list.push(value)
  for (const operation of operations)
    expect(() => operation(value)).toThrow('$.list[1]: The value contains itself')
})

test.each([undefined, NaN, Infinity, new Date(0), () => 1, Symbol()])(
  'what JSON cannot hold is refused (%#)',
  (bad) => {
    for (const operation of operations)
      expect(() => operation({ a: [0, bad] })).toThrow('$.a[1]: JSON cannot hold')
  },
)

test('sealing reaches below a frozen container and a member named __proto__', () => {
  const value = Object.freeze(JSON.parse('{"__proto__":{"list":[]}}'))
  expect(sealJson(value)).toBe(value)
  expect(() => value['__proto__'].list.push(1)).toThrow(TypeError)
  expect(Object.isFrozen(Object.prototype)).toBe(false)
})

test('a refused value is not frozen in part', () => {
  const value = [{}, NaN]
  expect(() => sealJson(value)).toThrow('$[1]')
  expect(Object.isFrozen(value[0])).toBe(false)
})
