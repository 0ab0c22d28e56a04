import { readFileSync } from 'node:fs'
import fc from 'fast-check'
import { GObject, ListStore, param, SKIP } from 'gobject-ts'
import { deserialize, fromJson, JsonError, Serializable, serialize, toJson } from 'gobject-ts/json'
import * as v from 'valibot'
import { describe, expect, test } from 'vitest'
import { z } from 'zod'
import { codeOf, thrownBy } from '../../robustness/support.js'

class Pet extends GObject.with({ properties: { petName: param.string({ required: true }) } }) {}
class Dog extends Pet.with({ properties: { tricks: param.int() } }) {
  static {
    this.register('EverydayDog')
  }
}

const contact = z.union([z.email(), z.object({ kind: z.literal('phone'), digits: z.array(z.number()) })])

class Person extends GObject.with({
  properties: {
    id: param.string({ required: true }),
    age: param.int({ nullable: true, default: 30 }),
    born: param.date({ nullable: true }),
    visits: param.array(param.date()),
    scores: param.record(param.int({ nullable: true })),
    pets: param.record(param.object(Pet)),
    contact: param.schema(contact, { default: 'a@example.org' }),
    isHovered: param.boolean({ transient: true }),
  },
}) {}

const holderOf = (value) => class Holder extends GObject.with({ properties: { value } }) {}
const problemsOf = (action) =>
  (thrownBy(action) as JsonError).problems.map(({ code, path }) => [code, ...path])

test('the stored file with dates and records still loads, whole, and is what a save writes', () => {
  const text = readFileSync(new URL('../samples/everyday-kinds.json', import.meta.url), 'utf8')
  const person = new Person({
    id: '',
    age: null,
    born: new Date(Date.UTC(1990, 1, 28, 23, 59, 59, 123)),
    visits: [new Date(Date.UTC(-1, 0)), new Date(Date.UTC(10_000, 0))],
    scores: { ['__proto__']: 1, $type: 2, 'first try': null },
    pets: { rex: new Dog({ petName: 'Rex', tricks: 3 }), tom: new Pet({ petName: 'Tom' }) },
    contact: { kind: 'phone', digits: [1, 2] },
  })
  const loaded = fromJson(Person, text, { typeTags: true, strict: true })
  expect(loaded).toStrictEqual(person)
  expect(Object.keys(loaded.scores)).toEqual(['__proto__', '$type', 'first try'])
  expect(toJson(loaded, { typeTags: true, pretty: true })).toBe(text.trimEnd())
})

describe('required', () => {
  test('each absence is a problem at its own path, beside the other problems', () => {
    expect(problemsOf(() => deserialize(Person, { age: 'x', pets: { rex: {} } }))).toEqual([
      ['invalid-value', 'age'],
      ['missing-value', 'pets', 'rex', 'pet-name'],
      ['missing-value', 'id'],
    ])
  })

  test('in text, an absence has the line of its object', () => {
    const error = thrownBy(() => fromJson(new ListStore(Pet), '[{"petName":"a"},\n {}]'))
    expect(error.message).toBe('line 2, column 2, $[1].pet-name: Pet.petName is required')
  })

  test('null is a value, and is saved', () => {
    const Holder = holderOf(param.int({ required: true, nullable: true }))
    expect(toJson(deserialize(Holder, { value: null }))).toBe('{"value":null}')
    expect(codeOf(() => deserialize(Holder, {}))).toBe('missing-value')
  })

  test('an existing object keeps its value, also under reset', () => {
    const person = deserialize(new Person({ id: 'a', age: 1 }), {}, { reset: true })
    expect([person.id, person.age]).toEqual(['a', 30])
  })

  test('a list is made for a new object and refilled in an existing one', () => {
    const holder = deserialize(holderOf(ListStore.param(Pet, { required: true })), { value: [] })
    const list = holder.value
    expect(deserialize(holder, { value: [{ petName: 'a' }] }).value).toBe(list)
    expect(serialize(holder)).toEqual({ value: [{ 'pet-name': 'a' }] })
  })

  test('a store of unknown items is a problem', () => {
    const Holder = holderOf(param.object(ListStore, { required: true }))
    expect(problemsOf(() => deserialize(Holder, { value: [] }))).toEqual([['unserializable', 'value']])
  })

  test('a class with hooks loads it, and cannot hide it', () => {
    class Secret extends Pet.with({ implements: [Serializable] }) {
      override serializeProperty(_pspec, value, standard) {
        return value === 'hidden' ? SKIP : standard()
      }
    }
    expect(toJson(deserialize(Secret, { petName: 'a' }))).toBe('{"pet-name":"a"}')
    expect(() => toJson(new Secret({ petName: 'hidden' }))).toThrow('a hook cannot skip or change it')
  })
})

test.each([
  ['int', (options) => param.int(options), 1],
  ['double', (options) => param.double(options), 0.5],
  ['int64', (options) => param.int64(options), 2n ** 60n],
  ['boolean', (options) => param.boolean(options), false],
  ['enum', (options) => param.enum(['a', 'b'], options), 'b'],
  ['date', (options) => param.date(options), new Date(0)],
  ['array', (options) => param.array(param.int(), options), []],
  ['record', (options) => param.record(param.int(), options), {}],
])('null comes back in a nullable %s, and is refused in any other', (_, make, value) => {
  const Holder = holderOf(make({ nullable: true, default: value }))
  const text = toJson(new Holder({ value: null }), { nicks: true })
  expect(text).toBe('{"value":null}')
  expect(fromJson(Holder, text, { lenient: true }).value).toBe(null)
  const Empty = holderOf(make({ nullable: true }))
  expect(toJson(new Empty())).toBe('{}')
  expect(fromJson(Empty, toJson(new Empty({ value }))).value).toEqual(value)
  expect(codeOf(() => fromJson(holderOf(make({ default: value })), text))).toBe('invalid-value')
})

describe('transient', () => {
  test('it is not saved, loaded or reset', () => {
    const person = new Person({ id: 'a', isHovered: true })
    const skipped = []
    expect(serialize(person, { allValues: true })).not.toHaveProperty('is-hovered')
    deserialize(person, { isHovered: false }, { onUnknown: (path) => skipped.push(path) })
    deserialize(person, {}, { reset: true })
    expect([person.isHovered, skipped]).toEqual([true, ['$.isHovered']])
    expect(() => deserialize(person, { isHovered: false }, { strict: true })).toThrow('is transient')
  })

  test('a read-only list is not refilled', () => {
    const Holder = holderOf(ListStore.param(Pet, { readOnly: true, transient: true }))
    expect(deserialize(Holder, { value: [{ petName: 'a' }] }).value.nItems).toBe(0)
  })
})

describe('dates', () => {
  const read = (born, lenient = false) =>
    deserialize(Person, { id: '', born }, { lenient }).born.toISOString()

  test('any date comes back', () => {
    const roundTrip = fc.property(fc.date({ noInvalidDate: true }), (born) => {
      expect(fromJson(Person, toJson(new Person({ id: '', born }))).born).toEqual(born)
    })
    fc.assert(roundTrip, { seed: 15, numRuns: 500 })
  })

  test.each([
    ['2024-02-29T00:30:00+01:00', '2024-02-28T23:30:00.000Z'],
    ['2024-02-29T00:00:00-00:30', '2024-02-29T00:30:00.000Z'],
    ['0050-01-01t00:00:00.5z', '0050-01-01T00:00:00.500Z'],
    ['2024-12-31T23:59:59.999999Z', '2024-12-31T23:59:59.999Z'],
    [new Date(0), '1970-01-01T00:00:00.000Z'],
  ])('%s is %s', (given, moment) => expect(read(given)).toBe(moment))

  test.each([' 2024-05-17 09:30 UTC ', '2024-05-17T11:30+02', '2024-05-17 15:00:00,0 +0530'])(
    '"%s" is read only under lenient',
    (text) => {
      expect(read(text, true)).toBe('2024-05-17T09:30:00.000Z')
      expect(() => read(text)).toThrow('Expected a date and time')
    },
  )

  test.each([
    ['2023-02-29T00:00:00Z', 'does not exist'],
    ['2024-04-31T00:00:00Z', 'does not exist'],
    ['2024-13-01T00:00:00Z', 'does not exist'],
    ['2024-05-17T24:00:00Z', 'does not exist'],
    ['2016-12-31T23:59:60Z', 'does not exist'],
    ['2024-05-17T09:30:00+24:00', 'does not exist'],
    ['2024-05-17T09:30:00+01:60', 'does not exist'],
    ['+275760-09-13T00:00:00.001Z', 'does not exist'],
    ['2024-05-17T09:30:00', 'needs a time zone'],
    ['2024-05-17', 'needs a time and its zone'],
    ['2024-05-17T09:30.5Z', 'Expected a date'],
    ['05/06/2024', 'Expected a date'],
    [1_715_938_200, 'Expected a date'],
  ])('%s is refused, also under lenient', (given, reason) => {
    expect(() => read(given)).toThrow(reason)
    expect(() => read(given, true)).toThrow(reason)
  })

  test('the range counts, and the same moment in another zone is no change', () => {
    const holder = new (holderOf(
      param.date({ min: new Date(0), default: new Date(0), constructOnly: true }),
    ))()
    expect(toJson(deserialize(holder, { value: '1970-01-01T01:00:00+01:00' }))).toBe('{}')
    expect(codeOf(() => deserialize(holder, { value: '1969-12-31T23:59:59Z' }))).toBe('invalid-value')
  })
})

describe('records', () => {
  test('a problem has the key in its path', () => {
    expect(problemsOf(() => deserialize(Person, { id: '', scores: { a: 1, 'b c': 0.5 }, pets: [] }))).toEqual(
      [
        ['invalid-value', 'scores', 'b c'],
        ['invalid-value', 'pets'],
      ],
    )
  })

  test('keys keep their spelling under any option', () => {
    const scores = { 'a-b': '1', aB: 2, toJSON: 3, constructor: 4 }
    const person = deserialize(Person, { id: '', scores }, { lenient: true })
    expect(toJson(person, { camelCase: true })).toBe(
      '{"id":"","scores":{"a-b":1,"aB":2,"toJSON":3,"constructor":4}}',
    )
  })

  test('construct-only objects are compared by content, in any order', () => {
    const [a, b] = [{ petName: 'a' }, { petName: 'b' }]
    const holder = deserialize(holderOf(param.record(param.object(Pet), { constructOnly: true })), {
      value: { a, b },
    })
    expect(deserialize(holder, { value: { b, a } })).toBe(holder)
    expect(codeOf(() => deserialize(holder, { value: { a: b, b: a } }))).toBe('construct-only')
  })
})

describe.each([
  ['Zod', z.object({ name: z.string().trim(), size: z.number() }).nullable()],
  ['Valibot', v.nullable(v.object({ name: v.pipe(v.string(), v.trim()), size: v.number() }))],
])('a schema of %s', (_, schema) => {
  const Holder = holderOf(param.schema(schema, { required: true, constructOnly: true }))
  const json = { value: { name: ' a ', size: 1e20 } }

  test('its output is what is stored, saved and compared', () => {
    const holder = fromJson(Holder, toJson(deserialize(Holder, json)))
    expect(holder.value).toEqual({ name: 'a', size: 1e20 })
    expect(deserialize(holder, json)).toBe(holder)
    expect(deserialize(Holder, { value: null }).value).toBe(null)
  })

  test('its refusal has the path of the part', () => {
    expect(() => deserialize(Holder, { value: { name: 1, size: 1 } })).toThrow(/^\$\.value\.name: Invalid /)
  })
})
