import { GInterface, GObject, ListStore, param } from 'gobject-ts'
import { describeType } from 'gobject-ts/inspect'
import { expect, test } from 'vitest'
import { Booking, Guest, Stay } from '../booking-fixture.js'

const described = describeType(Booking)
const property = Object.fromEntries(described.properties.map((each) => [each.key, each]))
const describeSpec = (value) => describeType(GObject.with({ properties: { value } })).properties[0]

test('dates, records and schemas are described as plain data', () => {
  expect(property).toMatchObject({
    start: { kind: 'date', min: '1970-01-01T00:00:00.000Z', default: '1970-01-01T00:00:01.000Z' },
    end: { nullable: true, default: null },
    floor: { kind: 'int', nullable: true, default: null },
    guests: { kind: 'record', element: { kind: 'object', type: 'Guest' }, default: {} },
    visits: { default: { ada: ['1970-01-01T00:00:00.000Z'] } },
    place: { kind: 'schema', nullable: false, default: [1, 2] },
  })
  expect(property.stamp).not.toHaveProperty('default')
  expect(JSON.parse(JSON.stringify(described))).toStrictEqual(described)
})

test('required and transient appear only where they hold', () => {
  const having = (mark) => described.properties.filter((each) => mark in each).map(({ key }) => key)
  expect([having('required'), having('transient')]).toEqual([['id'], ['isOpen']])
})

test.each([
  param.date({ required: true }),
  param.object(Guest, { required: true }),
  ListStore.param(Guest, { required: true }),
  param.array(param.int({ createDefault: () => 1 }), { required: true, minLength: 1 }),
])('a required property has no default: %#', (spec) => {
  const description = describeSpec(spec)
  expect(description).toMatchObject({ required: true, nullable: false, createsDefault: false })
  expect(Object.keys(description).filter((key) => key.startsWith('default'))).toEqual([])
})

test('a nullable array starts as null, not padded', () => {
  const spec = param.array(param.int({ createDefault: () => 1 }), { nullable: true, minLength: 1 })
  expect(describeSpec(spec)).toMatchObject({ createsDefault: false, default: null })
})

test('rules are listed by name, inherited ones first, and are absent without any', () => {
  class Checked extends GInterface.with({ rules: { sound: () => true } }) {}
  expect([Guest, Stay, Booking, Checked].map((each) => describeType(each).rules)).toEqual([
    undefined,
    ['ordered'],
    ['ordered', '<b>\n}'],
    ['sound'],
  ])
})
