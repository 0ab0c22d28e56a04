import { GType } from 'gobject-ts'
import { JsonError, JsonReader } from 'gobject-ts/json'
import { expect, test } from 'vitest'

const root = { title: 'Dune', chapters: [{ pages: 12 }, null] }

test('the reader is a registered type', () => {
  expect(GType.fromName('JsonReader')).toBe(JsonReader.gtype)
})

test('each end call undoes one read, and at the root it stays', () => {
  const reader = new JsonReader({ root })
  expect([reader.readMember('chapters'), reader.readElement(0), reader.readElement(0)]).toEqual([
    true,
    true,
    true,
  ])
  expect([reader.getMemberName(), reader.getIntValue()]).toEqual(['pages', 12])
  reader.endElement()
  reader.endElement()
  expect(reader.countElements()).toBe(2)
  reader.endMember()
  reader.endMember()
  expect(reader.listMembers()).toEqual(['title', 'chapters'])
})

test('the first error sticks, with its path, until an end call clears it without moving', () => {
  const reader = new JsonReader({ root })
  reader.readMember('chapters')
  expect(reader.readElement(-1)).toBe(false)
  const error = reader.getError()
  expect(error).toBeInstanceOf(JsonError)
  expect(error).toMatchObject({ reason: 'invalid-index', path: '$.chapters' })
  expect([reader.readElement(0), reader.isArray(), reader.countMembers()]).toEqual([false, false, -1])
  expect(reader.getError()).toBe(error)
  reader.endElement()
  expect([reader.getError(), reader.isArray()]).toEqual([null, true])
})

test('only own members are found', () => {
  expect(new JsonReader({ root }).readMember('__proto__')).toBe(false)
  expect(new JsonReader({ root }).readMember('toString')).toBe(false)
  expect(new JsonReader({ root: JSON.parse('{"__proto__":1}') }).readMember('__proto__')).toBe(true)
})

test.each([
  ['getIntValue', 2.5, 0],
  ['getIntValue', 2n ** 53n + 1n, 0],
  ['getInt64Value', 1e300, 0n],
  ['getDoubleValue', '5', 0],
  ['getDoubleValue', 10n ** 400n, 0],
  ['getBooleanValue', 1, false],
  ['getStringValue', 5, null],
])('%s neither rounds nor coerces (%#)', (getter, value, fallback) => {
  const reader = new JsonReader({ root: value })
  expect(reader[getter]()).toBe(fallback)
  expect(reader.getError().reason).toBe('invalid-type')
})

test('a 64-bit integer keeps its digits', () => {
  expect(new JsonReader({ root: 2n ** 64n - 1n }).getInt64Value()).toBe(2n ** 64n - 1n)
})

test('a new root resets the cursor and the error, also while notification is frozen', () => {
  const reader = new JsonReader({ root })
  reader.readMember('title')
  reader.root = null
  reader.root = root
  expect(reader.isObject()).toBe(true)
  reader.readMember('missing')
  reader.withFrozenNotify(() => {
    reader.root = [7]
    expect(reader.readElement(0)).toBe(true)
  })
  expect(reader.getIntValue()).toBe(7)
})

test('an argument of the wrong kind throws and sets no error', () => {
  const reader = new JsonReader({ root })
  expect(() => reader.readElement('0')).toThrow('expects an integer')
  expect(() => reader.readMember(0)).toThrow('expects a string')
  expect(reader.getError()).toBeNull()
})
