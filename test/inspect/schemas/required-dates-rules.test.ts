import { GObject, ListStore, param } from 'gobject-ts'
import { toJsonSchema, toStandardSchema } from 'gobject-ts/inspect'
import { Serializable, serialize } from 'gobject-ts/json'
import * as v from 'valibot'
import { expect, test } from 'vitest'
import { z } from 'zod'
import { Stay } from '../booking-fixture.js'
import { compile, holder, judges } from './support.js'

function expectAgreement(Class, valid, invalid, options = {}) {
  const judge = judges(Class, options)
  for (const document of [...valid, ...invalid]) {
    const verdict = valid.includes(document)
    expect(judge(document), JSON.stringify(document)).toEqual({ schema: verdict, loader: verdict })
  }
}

class Part extends GObject.with({ properties: { id: param.int({ required: true }), size: param.int() } }) {}
const NOON = '2024-02-29T12:00:00Z'

test.each([
  [param.int({ nullable: true, max: 5 }), [null, 5], [6, '']],
  [param.float({ nullable: true }), [null, 0.5], ['a']],
  [param.int64({ nullable: true }), [null, 5], [0.5]],
  [param.boolean({ nullable: true }), [null, true], [0]],
  [param.enum(['a'], { nullable: true }), [null, 'a'], ['b']],
  [
    param.array(param.int({ nullable: true }), { nullable: true, minLength: 1 }),
    [null, [null, 1]],
    [[], ['a']],
  ],
  [param.record(param.int({ min: 0 })), [{}, { a: 1, $type: 2 }], [null, [], { a: -1 }, { a: null }]],
  [param.record(param.object(Part), { nullable: true }), [null, { a: null, b: { id: 1 } }], [{ a: {} }]],
  [param.date({ nullable: true }), [null, NOON, '2024-01-01t00:00:00.123456+05:30'], [0, '', '2024-01-01']],
  [param.date({ required: true }), [NOON], [undefined, null, '2023-02-29T12:00:00Z', '2024-01-01T00:00:00']],
  [param.string({ required: true, nullable: true }), [null, ''], [undefined]],
  [param.object(Part, { required: true }), [{ id: 1 }], [undefined, null, {}]],
  [ListStore.param(Part, { required: true }), [[], [{ id: 1 }]], [undefined, null, [{}]]],
  [param.schema(z.email().nullable(), { required: true }), [null, 'a@example.com'], [undefined, 'a', 1]],
  [
    param.object(Part, { readOnly: true, createDefault: () => new Part({ id: 1 }) }),
    [{}, { size: 1 }],
    [{ id: '' }],
  ],
])('schema and loader agree: %#', (spec, valid, invalid) => {
  const documents = (values) => values.map((value) => ({ value }))
  for (const strict of [false, true])
    expectAgreement(holder(spec), documents(valid), documents(invalid), { strict })
})

test('a class that is filled in one place still requires its members where it is made', () => {
  const own = param.object(Part, { readOnly: true, createDefault: () => new Part({ id: 1 }) })
  const Class = GObject.with({ properties: { own, other: param.object(Part) } })
  expectAgreement(Class, [{ own: { Size: 1 }, other: { id: 1 } }], [{ other: {} }, { own: { Size: '' } }])
})

test('a name of one word is listed as required, in that spelling alone', () => {
  expect(toJsonSchema(Part).required).toEqual(['id'])
  expect(toJsonSchema(Part).properties.id).not.toHaveProperty('default')
  expect(judges(Part)({ ID: 1 })).toEqual({ schema: false, loader: true })
})

test.each([false, true])('a longer name is required in any spelling (camelCase: %s)', (camelCase) => {
  const Class = GObject.with({ properties: { pageCount: param.int({ required: true }) } })
  const valid = [{ pageCount: 1 }, { 'page-count': 1 }, { page_count: 1 }]
  expectAgreement(Class, valid, [{}, { page: 1 }], { camelCase })
})

test('a required member keeps its schema in a class with hooks', () => {
  class Hooked extends Part.with({ implements: [Serializable] }) {}
  expectAgreement(Hooked, [{ id: 1 }], [{}, { id: 'a' }])
})

test('a transient property is not listed, and is skipped unless strict', () => {
  const child = param.object(Stay, { transient: true, readOnly: true, createDefault: () => new Stay() })
  for (const Class of [param.int({ transient: true }), child].map(holder)) {
    expect(Object.keys(toJsonSchema(Class).properties)).toEqual(['$type'])
    expectAgreement(Class, [{}, { value: 'a' }], [])
    expectAgreement(Class, [{}], [{ value: 1 }, { value: {} }], { strict: true })
  }
})

test('a date has its format and default, and what is saved validates', () => {
  const start = { type: 'string', format: 'date-time', default: '1970-01-01T00:00:01.000Z' }
  expect(toJsonSchema(Stay).properties.start).toEqual(start)
  expect(compile(Stay)(serialize(new Stay({ start: new Date(5), end: new Date(NOON) })))).toBe(true)
})

test("only the loader knows rules and a date's bounds", () => {
  for (const document of [{ start: '1969-01-01T00:00:00Z' }, { end: '1970-01-01T00:00:00Z' }])
    expect(judges(Stay)(document)).toEqual({ schema: true, loader: false })
})

class Trip extends GObject.with({
  properties: {
    ownerName: param.string({ required: true }),
    parts: param.record(param.object(Part)),
    stays: ListStore.param(Stay),
    code: param.schema(v.pipe(v.string(), v.toUpperCase()), { default: '' }),
  },
}) {}
const { validate } = toStandardSchema(Trip)['~standard']

test('a missing member is an issue at its own path, and a broken rule at that of its object', () => {
  const { issues } = validate({ parts: { a: {} }, stays: [{}, { end: '1970-01-01T00:00:00Z' }], code: 1 })
  expect(issues.map(({ code, path }) => [code, ...path].join(' ')).sort()).toEqual([
    'broken-rule stays 1',
    'invalid-value code',
    'missing-value owner-name',
    'missing-value parts a id',
  ])
  expect(issues.find(({ code }) => code === 'broken-rule').message).toContain('must not end before it starts')
})

test("valid data gives dates and the validators' output", () => {
  const { value } = validate({ ownerName: 'Ada', stays: [{ start: new Date(5), end: NOON }], code: 'ab' })
  expect(value.stays.first.start).toEqual(new Date(5))
  expect([value.stays.first.end, value.code]).toEqual([new Date(NOON), 'AB'])
})
