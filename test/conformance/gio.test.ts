import { classOf, createObject, enumerationOf, GType } from 'gobject-ts'
import { expect, test } from 'vitest'
import { DataOutputStream } from '../../examples/gio/data-output-stream.js'
import { MemoryOutputStream } from '../../examples/gio/memory-output-stream.js'
import { Seekable } from '../../examples/gio/seekable.js'
import { generate, RANGES, TYPES } from './gio/generate.js'
import { interpret, put } from './gio/interpret.js'
import { recordedCases } from './harness.js'

const cases = recordedCases({
  folder: new URL('gio/', import.meta.url),
  driver: 'driver.c',
  packages: ['gio-2.0'],
  generate,
})
const programs = cases.filter(({ input }) => !input.startsWith('describe'))

const withCode = (code) => expect.objectContaining({ code })

function open() {
  const memory = new MemoryOutputStream()
  return { memory, data: new DataOutputStream({ baseStream: memory }) }
}

test("a program has Gio's bytes, positions, sizes and errors", () => {
  for (const { input, expected } of programs) expect(interpret(input), input).toBe(expected)
})

test.each(['ok', 'closed', 'invalid-argument', 'not-supported'])(
  'the programs reach the result %s',
  (result) => {
    expect(programs.some(({ expected }) => expected.includes(`${result},`))).toBe(true)
  },
)

/** These hand C memory to the stream, so the port has no use for them. */
const C_ONLY = /^(data|realloc-function|destroy-function),/

test.each(TYPES)("%s has Gio's ancestry and its properties' names, types, flags and defaults", (name) => {
  const type = GType.fromName(name)
  const properties = classOf(type)
    .listProperties()
    .filter((spec) => spec.ownerType === type)
    .map((spec) => {
      const nick = enumerationOf(spec.valueType)?.fromValue(spec.defaultValue).nick
      const value = nick ?? String(spec.defaultValue).toUpperCase()
      return [spec.name, spec.valueType.name, spec.flags & 0b1111, value].join()
    })
  const head = `${type.parent.name},abstract=${+type.isAbstract},seekable=${+type.isA(Seekable.gtype)}`
  const { expected } = cases.find(({ input }) => input === `describe ${name}`)
  expect([head, ...properties]).toEqual(expected.split(' ').filter((word) => !C_ONLY.test(word)))
})

test.each(Object.keys(RANGES))('where C would wrap it, a %s out of range is refused', (kind) => {
  const { memory, data } = open()
  const [min, max] = RANGES[kind]
  for (const value of [min - 1n, max + 1n])
    expect(() => put(data, kind, value)).toThrow(withCode('invalid-value'))
  expect(memory.toBytes()).toHaveLength(0)
})

test.each([
  ['putByte', [1.5], 'invalid-value'],
  ['putInt16', ['1'], 'invalid-value'],
  ['putInt32', [NaN], 'invalid-value'],
  ['putInt64', [1], 'invalid-value'],
  ['putString', [null], 'invalid-value'],
  ['putString', ['a\ud800'], 'invalid-value'],
  ['seek', [0.5], 'invalid-argument'],
  ['seek', [0, 'start'], 'invalid-argument'],
  ['truncate', [-1], 'invalid-argument'],
  ['truncate', [2 ** 53 - 1], 'no-space'],
])('%s with %j is refused and changes nothing', (method, args, code) => {
  const { memory, data } = open()
  data.putByte(7)
  expect(() => data[method](...args)).toThrow(withCode(code))
  expect([data.tell(), ...memory.toBytes()]).toEqual([1, 7])
})

test('a filter needs a base stream, and keeps it', () => {
  expect(() => new DataOutputStream({})).toThrow('GDataOutputStream needs a baseStream')
  expect(() => (open().data.baseStream = open().memory)).toThrow(withCode('construct-only'))
})

test('closeBaseStream: false leaves the base open', () => {
  const baseStream = new MemoryOutputStream()
  new DataOutputStream({ baseStream, closeBaseStream: false }).close()
  expect(baseStream.isClosed).toBe(false)
})

test.each(['GOutputStream', 'GFilterOutputStream'])('%s has no instances of its own', (name) => {
  expect(() => createObject(name)).toThrow(withCode('abstract-type'))
})
