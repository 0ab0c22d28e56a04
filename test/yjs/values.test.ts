import { defineBoxed, defineFlags, GObject, GType, ListStore, param } from 'gobject-ts'
import { registerJsonCodec } from 'gobject-ts/json'
import { describe, expect, test } from 'vitest'
import { z } from 'zod'
import { expectMerged, join, peerOf, send, sentBy, share, stateOf } from './peers.js'

const Address = defineBoxed('SharedAddress', {
  is: (value) => value instanceof URL,
  copy: (url) => new URL(url),
  equals: (a, b) => a.href === b.href,
})
registerJsonCodec(Address, { serialize: (url) => url.href, deserialize: (json) => new URL(json) })

const oddKeys = (value) =>
  Object.fromEntries(
    ['__proto__', 'constructor', 'toString', '', '$type', '$ref', 'a.b/c', '7', '\ud800'].map((key) => [
      key,
      value,
    ]),
  )

/** A spec, and values that each differ from the one before and from the default. */
const kinds = {
  boolean: [param.boolean({ nullable: true }), true, false],
  char: [param.char(), -128, 127],
  int: [param.int(), -(2 ** 31), 2 ** 31 - 1],
  uint: [param.uint(), 2 ** 32 - 1, 2 ** 31],
  'a nullable int with a default': [param.int({ nullable: true, default: 4 }), null, 0],
  int64: [param.int64(), -(2n ** 63n), 2n ** 63n - 1n, 2n ** 53n + 1n, 1n],
  uint64: [param.uint64(), 2n ** 64n - 1n, 2n ** 63n],
  float: [param.float(), Math.fround(0.1), Math.fround(-3e38)],
  double: [param.double(), 0.1, Number.MAX_VALUE, Number.MIN_VALUE, 2 ** 53, 1e21],
  'a negative zero': [param.double({ default: 1 }), -0],
  'an infinite double': [param.double(), Infinity, -Infinity],
  string: [param.string(), 'null', '"', '\0\n\u2028', '👩‍👩‍👧', '\ufeffmarked', 'x'.repeat(100_000)],
  'a string with lone surrogates': [param.string(), '\ud800', 'a\udc00\ud800b', '\ufffd'],
  'a nullable string': [param.string({ nullable: true }), '', 'null'],
  unichar: [param.unichar(), '😀', 'a'],
  enum: [param.enum(['todo', 'doing', '__proto__']), 'doing', '__proto__'],
  'a numeric enum': [param.enum({ LOW: 0, HIGH: -5 }), -5],
  flags: [param.flags(defineFlags('SharedAccess', ['READ', 'WRITE'])), 3, 2],
  date: [param.date({ nullable: true }), new Date(0), new Date(-8.64e15), new Date(1715938200123)],
  'a date whose JSON has seconds': [
    param.date({ nullable: true, json: { unit: 'seconds' } }),
    new Date(1500),
  ],
  day: [param.day({ nullable: true }), '0001-01-01', '2028-02-29'],
  gtype: [param.gtype(), GType.INT, ListStore.gtype],
  'a boxed value with a codec': [param.boxed(Address), new URL('https://example.org/a'), new URL('a:b')],
  'an array of arrays': [param.array(param.array(param.int64())), [[1n, 2n ** 63n - 1n], []], [[]]],
  'an array of doubles': [param.array(param.double({ nullable: true })), [Infinity, null, -Infinity, 0.5]],
  'an array of dates': [param.array(param.date({ default: new Date(0) })), [new Date(5), new Date(-5)]],
  'an array of strings': [param.array(param.string()), ['\udfff', ''], ['']],
  'a record with odd keys': [param.record(param.int()), oddKeys(1), oddKeys(2)],
  'a record of records': [param.record(param.record(param.string())), oddKeys(oddKeys('\ud800'))],
  'a record in a new order': [param.record(param.int()), { a: 1, b: 2 }, { b: 2, a: 1 }],
  'a variant tuple': [param.variant('(sxmiay)'), ['a', 2n ** 60n, null, [0, 255]], ['', 1n, 4, []]],
  'a variant dictionary': [param.variant('a{sv}'), oddKeys([1, 'a', { b: true }]), { big: 2n ** 63n }],
  'a variant with a small bigint': [param.variant('ax'), [5n, 0n]],
  schema: [
    param.schema(z.union([z.tuple([z.number(), z.string()]), z.object({ at: z.null() })]), {
      default: [0, ''],
    }),
    [1.5, '\ud800'],
    { at: null },
  ],
  'plain data in a pointer': [param.pointer(), { deep: [1, { $ref: 1 }] }, oddKeys(null), [], 'text', 0],
}

describe.each(Object.entries(kinds).map(([kind, [spec, ...values]]) => ({ kind, spec, values })))(
  '$kind',
  ({ spec, values }) => {
    class Cell extends GObject.with({ properties: { value: spec } }) {}
    class RuledCell extends GObject.with({
      properties: { value: spec, count: param.int() },
      rules: { counted: ({ count }) => count >= 0 },
    }) {}

    test('each write arrives exactly, and so does the way back to the default', () => {
      const [a, b] = share(new Cell())
      for (const value of values) {
        a.model.value = value
        expectMerged([a, b])
        expect(stateOf(b.model)).toEqual(stateOf(new Cell({ value })))
      }
      b.model.resetProperty('value')
      expectMerged([a, b])
      expect(stateOf(a.model)).toEqual(stateOf(new Cell()))
    })

    test('each value arrives exactly in a new row with rules', () => {
      const rows = () => values.map((value) => new RuledCell({ value }))
      const b = join(peerOf(new ListStore(RuledCell, rows())), new ListStore(RuledCell))
      expect(b.link.problems).toEqual([])
      expect(stateOf(b.model)).toEqual(stateOf(new ListStore(RuledCell, rows())))
    })
  },
)

test.each([NaN, Infinity, -Infinity])('%s in a variant is refused, since JSON cannot hold it', (value) => {
  class Cell extends GObject.with({ properties: { value: param.variant('ad') } }) {}
  const a = peerOf(new Cell({ value: [1] }))
  const write = () => (a.model.value = [value])
  expect(sentBy(a, () => expect(write).toThrow(`JSON cannot hold ${value}`))).toEqual([])
  expect(a.model.value).toEqual([1])
})

test('a bigint that no type declares is refused, since peers would get a number', () => {
  class Cell extends GObject.with({ properties: { value: param.variant('v') } }) {}
  const [a, b] = share(new Cell())
  a.model.value = { id: 4 }
  expect(() => (a.model.value = { id: 5n })).toThrow('cannot be shared')
  expectMerged([a, b])
  expect(b.model.value).toEqual({ id: 4 })
})

test('transient, write-only and computed properties are not sent, and a load leaves them alone', () => {
  class Login extends GObject.with({
    properties: {
      user: param.string(),
      password: param.string({ writeOnly: true }),
      socket: param.pointer({ transient: true }),
      greeting: param.string({ computed: true }),
    },
  }) {
    override get greeting() {
      return `Hello, ${this.user}`
    }
  }
  const a = peerOf(new Login())
  expect(sentBy(a, () => a.model.set({ password: 'hunter2', socket: () => 1 }))).toEqual([])
  const [update] = sentBy(a, () => a.model.set({ user: 'ann', password: 'hunter3' }))
  expect(String.fromCharCode(...update)).not.toMatch(/hunter|Hello/)
  const { greeting, socket } = join(a, new Login({ socket: 'own' })).model
  expect({ greeting, socket }).toEqual({ greeting: 'Hello, ann', socket: 'own' })
})

test('a write-only value that was there before the binding stays out of the document', () => {
  class Login extends GObject.with({
    properties: { user: param.string(), password: param.string({ writeOnly: true }) },
    rules: { named: ({ user }) => user !== 'root' },
  }) {}
  const a = peerOf(new ListStore(Login))
  const [update] = sentBy(a, () => a.model.append(new Login({ user: 'ann', password: 'hunter2' })))
  expect(String.fromCharCode(...update)).toMatch(/ann/)
  expect(String.fromCharCode(...update)).not.toMatch(/hunter/)
})

test("a write that a property's own equals passes over does not part the peers", () => {
  class Tag extends GObject.with({
    properties: { text: param.string({ equals: (a, b) => a.toLowerCase() === b.toLowerCase() }) },
  }) {}
  const [a, b] = share(new Tag({ text: 'news' }))
  a.model.text = 'sport'
  a.model.text = 'NEWS'
  expectMerged([a, b])
  expect(b.model.text).toBe('NEWS')
})

test('properties named like the members of a plain object are shared', () => {
  const values = { id: 'a', type: 'b', class: 'c', version: 'd', length: 'e', parent: 'f' }
  const properties = Object.fromEntries(Object.keys(values).map((key) => [key, param.string()]))
  class Odd extends GObject.with({ properties }) {}
  expect(join(peerOf(new Odd(values))).model.toJSON()).toEqual(values)
})

test('properties with names of their own in JSON are shared', () => {
  class Pair extends GObject.with({
    properties: { left: param.int({ json: { name: 'x' } }), right: param.int({ json: { name: 'y' } }) },
  }) {}
  const [a, b] = share(new Pair({ left: 1 }))
  a.model.right = 2
  send(a, b)
  expect(b.model.toJSON()).toEqual({ left: 1, right: 2 })
})

test('plain data is copied, so changing it in place does not reach the document', () => {
  class Cell extends GObject.with({ properties: { data: param.pointer() } }) {}
  const [a, b] = share(new Cell({ data: { tags: ['a'] } }))
  a.model.data.tags.push('from a')
  Reflect.set(b.model.data.tags, 1, 'from b')
  expect([join(a).model.data, join(b).model.data]).toEqual([{ tags: ['a'] }, { tags: ['a'] }])
})
