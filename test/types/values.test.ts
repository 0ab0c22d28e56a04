import { defineBoxed, defineEnum, defineFlags, enumerationOf, GObject, GType, param } from 'gobject-ts'
import { expect, test } from 'vitest'
import { expectRefusal, watch } from './support.js'

const Order = defineEnum('ByteOrder', {
  BIG_ENDIAN: 1,
  LITTLE_ENDIAN: { value: 0, nick: 'intel' },
  NETWORK: 1,
})
const Access = defineFlags('Access', { NONE: 0, READ: 1, WRITE: 2, TOP: 1 << 31 })
const When = defineBoxed('When', {
  is: (value) => value instanceof Date,
  copy: (date) => new Date(date),
  equals: (a, b) => +a === +b,
})

test('defined types are registered under their fundamentals', () => {
  expect([Order, Access, When].map(({ gtype }) => gtype.parent.name)).toEqual(['GEnum', 'GFlags', 'GBoxed'])
  expect(enumerationOf(GType.fromName('ByteOrder'))).toBe(Order)
  expect(param.flags(Access).valueType).toBe(Access.gtype)
})

test('members are constants, found by name, nick or value', () => {
  expect(Order.BIG_ENDIAN).toBe(1)
  expect(Order.fromName('BIG_ENDIAN').nick).toBe('big-endian')
  expect(Order.fromNick('intel').name).toBe('LITTLE_ENDIAN')
  expect(Order.fromValue(1).name).toBe('BIG_ENDIAN')
  expect([Order.fromValue('1'), Order.fromName('toString')]).toEqual([undefined, undefined])
  expect(() => (Order.BIG_ENDIAN = 2)).toThrow(TypeError)
})

test('the reverse entries of a TypeScript enum are no members', () => {
  enum Level {
    Low = -1,
    Mid,
    High,
  }
  expect(defineEnum('Level', Level).members.map(({ name }) => name)).toEqual(['Low', 'Mid', 'High'])
})

test('a list of flags gets a bit each, up to 32', () => {
  const names = Array.from({ length: 33 }, (_, i) => `f${i}`)
  const Wide = defineFlags('Wide', names.slice(0, 32))
  expect([Wide.f0, Wide.f3, Wide.f31, Wide.mask]).toEqual([1, 8, 2 ** 31, 2 ** 32 - 1])
  expectRefusal(() => defineFlags('TooWide', names), 'invalid-argument', 'f32')
})

test('a mask splits into its members', () => {
  expect(Access.split(Access.READ | Access.TOP).map(({ name }) => name)).toEqual(['READ', 'TOP'])
  expect(Access.split(0).map(({ name }) => name)).toEqual(['NONE'])
})

test('a refused definition registers nothing', () => {
  expectRefusal(() => defineEnum('Bad', []), 'invalid-definition', 'at least one')
  expectRefusal(() => defineEnum('Bad', ['a', 'a']), 'invalid-definition', '"a"')
  expectRefusal(() => defineEnum('Bad', { A: 0.5 }), 'invalid-argument', '0.5')
  expectRefusal(() => defineEnum('Bad', ['members']), 'invalid-definition', 'rename')
  expectRefusal(() => defineFlags('Bad', { A: 'a' }), 'invalid-argument', 'mask')
  expectRefusal(() => defineBoxed('Bad', {}), 'invalid-argument', '"is"')
  expect(GType.fromName('Bad')).toBeUndefined()
})

test('all kinds of type share one set of names', () => {
  expectRefusal(() => defineFlags('When', ['a']), 'name-taken', 'replace')
  const old = defineEnum('Swapped', ['a'])
  expect(defineEnum('Swapped', ['b'], { replace: true }).gtype).toBe(GType.fromName('Swapped'))
  expect(param.enum(old).isValid('a')).toBe(true)
})

test('a boxed value is stored as a copy and compared by value', () => {
  const given = new Date(5)
  const event = new (GObject.with({ properties: { at: param.boxed(When) } }))({ at: given })
  const heard = watch(event)
  given.setTime(6)
  event.at = new Date(5)
  expect([+event.at, heard]).toEqual([5, []])
  event.at = null
  expect(heard).toEqual(['at'])
  expectRefusal(() => (event.at = 5), 'invalid-value', 'When')
})

test('instances share no boxed default, with each other or with the declaration', () => {
  const given = new Date(5)
  const Event = GObject.with({ properties: { at: param.boxed(When, { default: given }) } })
  new Event().at.setTime(6)
  given.setTime(7)
  expect(+new Event().at).toBe(5)
})

test('without copy and equals, a boxed value is kept and compared by identity', () => {
  const spec = param.boxed(defineBoxed('Table', { is: (value) => value instanceof Map }))
  const map = new Map()
  expect(spec.validate(map)).toBe(map)
  expect(spec.equals(map, new Map())).toBe(false)
})

test('members share a nick only if they share a value', () => {
  const members = (value) => ({ grey: { value: 1, nick: 'g' }, gray: { value, nick: 'g' } })
  expect(defineEnum('SharedNick', members(1)).fromNick('g').name).toBe('grey')
  expectRefusal(() => defineEnum('ClashingNick', members(2)), 'invalid-definition', 'the nick "g"')
})

test('listed members and nicks are strings', () => {
  expectRefusal(() => defineEnum('Listed', ['a', 1]), 'invalid-argument', 'strings')
  expectRefusal(() => defineEnum('Nicked', { a: { value: 1, nick: 1 } }), 'invalid-argument', 'nick')
})

test('a replacing type is listed as the newest', () => {
  defineEnum('Reloaded', ['a'])
  defineEnum('Between', ['a'])
  const { gtype } = defineEnum('Reloaded', ['a'], { replace: true })
  expect(GType.all().at(-1)).toBe(gtype)
})
