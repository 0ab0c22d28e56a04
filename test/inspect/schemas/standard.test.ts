import { Ajv } from 'ajv'
import { GObject, ListStore, param } from 'gobject-ts'
import { toJsonSchema, toStandardSchema } from 'gobject-ts/inspect'
import { expect, test } from 'vitest'

class Line extends GObject.with({
  properties: { unitCount: param.int({ min: 1 }), at: param.variant('(is)') },
}) {}
class Order extends GObject.with({
  properties: {
    name: param.string({ check: (text) => text !== 'x' || 'too short' }),
    lines: ListStore.param(Line),
  },
}) {}
const { validate, jsonSchema } = toStandardSchema(Order, { strict: true })['~standard']

test('valid data gives an instance', () => {
  const result = validate({ name: 'Tea', lines: [{ unitCount: 2 }] })
  expect(result.issues).toBeUndefined()
  expect(result.value).toBeInstanceOf(Order)
  expect(result.value.lines.first.unitCount).toBe(2)
})

test('each issue has its path, spelled as in the input', () => {
  expect(validate({ name: 'x', lines: [{}, { unitCount: 0 }, 5], nmae: 1 }).issues).toMatchObject([
    { path: ['name'], message: expect.stringContaining('too short') },
    { path: ['lines', 1, 'unitCount'], code: 'invalid-value' },
    { path: ['lines', 2] },
    { path: ['nmae'], code: 'unknown-property' },
  ])
})

test.each([undefined, null, 5, 'text', [[]], new Date(0)])('%s is an issue at the root', (value) => {
  expect(validate(value).issues).toMatchObject([{ path: [] }])
})

test('data that contains itself is an issue', () => {
  const data: Record<string, unknown> = {}
  data.value = data
  const schema = toStandardSchema(GObject.with({ properties: { value: param.pointer() } }))
  expect(schema['~standard'].validate(data).issues).toMatchObject([{ code: 'json-limit' }])
})

test('the input has a JSON Schema in two drafts', () => {
  expect(jsonSchema.input({ target: 'draft-2020-12' })).toEqual(toJsonSchema(Order, { strict: true }))
  const old = new Ajv({ strict: true }).compile(jsonSchema.input({ target: 'draft-07' }))
  const lines = [{ at: [1, 'a'] }, { at: ['a', 1] }, { unitCount: 0 }, { unitCount: 1, 'unit-count': 1 }]
  expect(lines.map((line) => old({ lines: [line] }))).toEqual([true, false, false, false])
})

test('another target, the output and a wrong class are refused', () => {
  expect(() => jsonSchema.input({ target: 'openapi-3.0' })).toThrow('got "openapi-3.0"')
  expect(() => jsonSchema.output({ target: 'draft-07' })).toThrow('an instance of Order')
  expect(() => toStandardSchema(Date as never)).toThrow('expects a GObject class')
})

test('the schemas take the options of toJson and fromJson, and a validator reads by them', () => {
  const heard: string[] = []
  const format = {
    pretty: true,
    nicks: true,
    allValues: true,
    reset: true,
    merge: true,
    maxSize: 1000,
    lenient: true,
    onUnknown: (path) => heard.push(path),
  }
  expect(toJsonSchema(Order, format)).toEqual(toJsonSchema(Order))
  const standard = toStandardSchema(Order, { ...format, title: 'An order' })['~standard']
  expect(standard.validate({ NAME: 'Tea', more: 1 })).toMatchObject({ value: { name: 'Tea' } })
  expect(heard).toEqual(['$.more'])
  expect(() => toJsonSchema(Order, { prety: true } as never)).toThrow('Did you mean "pretty"')
})
