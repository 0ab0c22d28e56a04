import { inspect } from 'node:util'
import { createObject, defineBoxed, GObject, GType, ListStore, param, ParamSpec } from 'gobject-ts'
import * as v from 'valibot'
import { describe, expect, test } from 'vitest'
import { z } from 'zod'
import { expectRefusal, watch } from '../types/support.js'

const holderOf = (value) => GObject.with({ properties: { value } })
const hold = (spec, value) => new (holderOf(spec))({ value })
const day = (number) => new Date(Date.UTC(2024, 0, number))

describe('required', () => {
  class User extends GObject.with({
    properties: {
      id: param.string({ required: true, minLength: 1 }),
      bornOn: param.date({ required: true }),
    },
  }) {}

  test('the constructor and createObject name all that is absent, in subclasses too', () => {
    class Admin extends User {}
    expectRefusal(() => new Admin(), 'missing-value', 'Admin needs a value for "id", "bornOn"')
    expectRefusal(() => createObject(User.gtype, { id: undefined, bornOn: day(1) }), 'missing-value', '"id"')
    expect(new Admin({ id: 'a', 'born-on': day(1) }).bornOn).toEqual(day(1))
  })

  test('it cannot be reset, and takes no default', () => {
    expectRefusal(() => hold(param.int({ required: true }), 0).resetProperty('value'), 'missing-value')
    expectRefusal(() => param.int({ required: true, default: 0 }), 'invalid-definition', 'no default')
    expectRefusal(() => param.override(User.findProperty('id'), { default: 'a' }), 'invalid-definition')
  })

  test('an object is then not null, unless it is nullable', () => {
    expectRefusal(() => hold(param.object(GObject, { required: true }), null), 'invalid-value')
    expect(hold(param.object(GObject, { required: true, nullable: true }), null).value).toBeNull()
    expectRefusal(() => hold(ListStore.param(GObject, { required: true })), 'missing-value')
  })

  test("an option of that name on a user's own kind keeps its meaning", () => {
    class Own extends ParamSpec {
      constructor() {
        super(GType.INT, { required: true, default: 1 }, { required: 'boolean' })
      }
      expectation = 'anything'
      holds = () => true
    }
    expect(hold(new Own()).value).toBe(1)
  })
})

describe.each([
  ['int', (options) => param.int({ min: 1, ...options }), 1],
  ['float', param.float, -1.5],
  ['int64', param.int64, -1n],
  ['boolean', param.boolean, false],
  ['enum', (options) => param.enum(['a'], options), 'a'],
  ['date', param.date, day(1)],
  ['array', (options) => param.array(param.int(), options), []],
  ['record', (options) => param.record(param.int(), options), {}],
])('a nullable %s', (_, make, sample) => {
  test('starts as null, sorts it first and notifies of it', () => {
    const spec = make({ nullable: true })
    const holder = hold(spec)
    const heard = watch(holder)
    expect([holder.value, spec.compare(null, sample), spec.compare(sample, null)]).toEqual([null, -1, 1])
    for (const value of [sample, null, null]) holder.value = value
    expect([holder.value, heard.length, spec.validate(null)]).toEqual([null, 2, null])
    expectRefusal(() => (holder.value = undefined), 'invalid-value', 'or null')
    expect(make({ default: sample }).isValid(null)).toBe(false)
    expect(hold(param.array(spec), [null]).value).toEqual([null])
  })
})

test('a binding keeps null, shows it as empty text, and never makes it zero', () => {
  const source = hold(param.int({ nullable: true }), 1)
  const targets = [param.double({ nullable: true }), param.string()].map((spec) => hold(spec))
  for (const target of targets) source.bindProperty('value', target, 'value')
  source.value = null
  expect(targets.map(({ value }) => value)).toEqual([null, ''])
  expectRefusal(
    () => source.bindProperty('value', hold(param.double()), 'value'),
    'invalid-value',
    'got null',
  )
})

describe('a date', () => {
  test('needs a default, and refuses what is no valid Date in range', () => {
    expectRefusal(() => holderOf(param.date()), 'invalid-value', 'give it a default')
    const holder = hold(param.date({ min: day(2), max: day(4), default: day(3) }))
    for (const value of [new Date(NaN), '2024-01-03', +day(3), day(1), day(5), Object.create(Date.prototype)])
      expectRefusal(
        () => (holder.value = value),
        'invalid-value',
        'a Date from 2024-01-02T00:00:00.000Z up to',
      )
    expect(hold(param.date({ max: day(4), lax: true, nullable: true }), day(9)).value).toEqual(day(4))
  })

  test('is compared by its time, and no Date outside can change it', () => {
    const written = day(1)
    const holders = [
      hold(param.date({ required: true }), written),
      hold(param.array(param.date()), [written]),
      hold(param.record(param.date()), { at: written }),
    ]
    const dates = () => [holders[0].value, holders[1].value[0], holders[2].value.at]
    for (const date of [written, ...dates()]) date.setTime(0)
    expect(dates()).toEqual([day(1), day(1), day(1)])
    const heard = watch(holders[0])
    holders[0].value = day(1)
    expect(heard).toEqual([])
  })

  test('prints, binds to text and is seen by deep equality', () => {
    const Holder = holderOf(param.date({ required: true }))
    const [holder, label] = [new Holder({ value: day(1) }), hold(param.string())]
    holder.bindProperty('value', label, 'value')
    for (const text of [label.value, inspect(holder), JSON.stringify(holder)])
      expect(text).toContain('2024-01-01T00')
    expect(holder).toEqual(new Holder({ value: day(1) }))
    expect(holder).not.toEqual(new Holder({ value: day(2) }))
  })

  test("leaves its type's name to the program", () => {
    const { valueType } = param.date()
    const own = defineBoxed(valueType.name, { is: (value) => value instanceof Date })
    expect(GType.fromName(valueType.name)).toBe(own.gtype)
    expect(valueType.isA(own.gtype)).toBe(false)
  })
})

test('a record is a frozen copy with any keys', () => {
  const given = JSON.parse('{"__proto__":1,"b":2}')
  const holder = hold(param.record(param.int({ max: 9 })), given)
  const heard = watch(holder)
  given.b = 3
  holder.value = JSON.parse('{"__proto__":1,"b":2}')
  expect([JSON.stringify(holder.value), Object.isFrozen(holder.value), heard]).toEqual([
    '{"__proto__":1,"b":2}',
    true,
    [],
  ])
  expectRefusal(() => (holder.value = { c: 10 }), 'invalid-value', 'at key "c" expects an integer')
  for (const value of [[], new Map(), null]) expectRefusal(() => (holder.value = value), 'invalid-value')
})

describe.each([
  {
    name: 'Zod',
    point: z.object({ x: z.number(), label: z.string().trim().optional() }),
    slow: z.string().refine(async () => true),
    length: z.string().transform((text) => text.length),
    growing: z.string().transform((text) => `${text}!`),
    date: z.date(),
  },
  {
    name: 'Valibot',
    point: v.object({ x: v.number(), label: v.optional(v.pipe(v.string(), v.trim())) }),
    slow: v.pipeAsync(
      v.string(),
      v.checkAsync(async () => true),
    ),
    length: v.pipe(
      v.string(),
      v.transform((text) => text.length),
    ),
    growing: v.pipe(
      v.string(),
      v.transform((text) => `${text}!`),
    ),
    date: v.date(),
  },
])('a schema from $name', ({ point, slow, length, growing, date }) => {
  const required = (schema, value) => hold(param.schema(schema, { required: true }), value)

  test('stores a frozen copy of its output, and notifies of a different one', () => {
    const holder = required(point, { x: 1, label: ' a ' })
    const heard = watch(holder)
    holder.value = { label: 'a', x: 1 }
    expect([holder.value, Object.isFrozen(holder.value), heard]).toEqual([{ x: 1, label: 'a' }, true, []])
    holder.value = { x: 1, label: undefined }
    expect([holder.value, heard]).toStrictEqual([{ x: 1 }, ['value']])
  })

  test("refuses with the schema's reason and path", () => {
    expect(expectRefusal(() => required(point, { x: 'one' }), 'invalid-value').reason).toMatch(/^x: .*number/)
    expectRefusal(() => required(date, day(1)), 'invalid-value', 'no plain data')
    expectRefusal(() => holderOf(param.schema(point)), 'invalid-value', 'give it a default')
  })

  test('must be synchronous, and its output must pass again', () => {
    expectRefusal(() => required(slow, 'a'), 'invalid-definition', 'async')
    expectRefusal(() => required(length, 'a'), 'invalid-definition', 'gives 1 and then refuses it')
    expectRefusal(() => required(growing, 'a'), 'invalid-definition', 'changes it again')
  })
})

test('data from a schema binds to a property that can hold it', () => {
  const label = hold(param.string())
  hold(param.schema(z.email(), { default: 'a@example.com' })).bindProperty('value', label, 'value')
  expect(label.value).toBe('a@example.com')
})

test('a nullable date, array or record is copied like any other', () => {
  const given = day(1)
  const holder = hold(param.date({ nullable: true }), given)
  given.setTime(0)
  holder.value.setTime(0)
  expect(holder.value).toEqual(day(1))
  expect(Object.isFrozen(hold(param.array(param.int(), { nullable: true }), [1]).value)).toBe(true)
  expect(Object.isFrozen(hold(param.record(param.int(), { nullable: true }), { a: 1 }).value)).toBe(true)
})

test('data that a schema has stored passes again as it is, without a further run', () => {
  let runs = 0
  const holder = hold(
    param.schema(
      z.array(z.number()).refine(() => ++runs),
      { required: true },
    ),
    [1],
  )
  const before = runs
  expect(new holder.constructor({ value: holder.value }).value).toBe(holder.value)
  expect(runs).toBe(before)
})

test("a user's kind keeps its own meaning for an option named computed", () => {
  class Formula extends ParamSpec {
    constructor(options) {
      super(GType.INT, options, { computed: 'boolean' })
    }
    expectation = 'a number'
    holds = (value) => typeof value === 'number'
    zero = () => 0
  }
  expect(hold(new Formula({ computed: true }), 4).value).toBe(4)
})
