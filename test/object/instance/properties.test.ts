import { createObject, GObject, param, ValidationError } from 'gobject-ts'
import { describe, expect, test } from 'vitest'
import { expectRefusal, watch } from '../../types/support.js'

class Thermostat extends GObject.with({
  properties: {
    target: param.double({ min: 5, max: 30, default: 20 }),
    fanSpeed: param.int(),
    serialNumber: param.string({ constructOnly: true }),
    reading: param.int({ readOnly: true }),
    pin: param.string({ writeOnly: true }),
  },
}) {
  static {
    this.register('Thermostat')
  }
  measure(value) {
    this.setOwnProperty('reading', value)
  }
}

describe.each([
  ['assignment', (object, name, value) => (object[name] = value)],
  ['setProperty', (object, name, value) => object.setProperty(name, value)],
  ['set', (object, name, value) => object.set({ [name]: value })],
])('%s', (_, write) => {
  test('stores a value on that object alone, and notifies a change', () => {
    const object = new Thermostat()
    const heard = watch(object)
    write(object, 'fanSpeed', 2)
    write(object, 'fanSpeed', 2)
    expect([object.fanSpeed, new Thermostat().fanSpeed, heard]).toEqual([2, 0, ['fan-speed']])
  })

  test('changes nothing when it is refused', () => {
    const object = new Thermostat()
    const heard = watch(object)
    for (const value of ['5', 1.5, NaN, undefined])
      expectRefusal(() => write(object, 'fanSpeed', value), 'invalid-value')
    expectRefusal(() => write(object, 'reading', 1), 'read-only', 'Thermostat.reading')
    expectRefusal(() => write(object, 'serialNumber', 'B'), 'construct-only', 'constructor')
    expect([object.toJSON(), heard]).toEqual([new Thermostat().toJSON(), []])
  })
})

test('a ValidationError carries the spec and the value', () => {
  const error = expectRefusal(() => new Thermostat({ target: 99 }), 'invalid-value')
  expect(error).toBeInstanceOf(ValidationError)
  expect(String(error)).toBe('ValidationError: Thermostat.target expects a number from 5 to 30, got 99')
  expect(error.property).toBe(Thermostat.findProperty('target'))
  expect(error.value).toBe(99)
})

test('a message stays one short line whatever came', () => {
  const error = expectRefusal(() => new Thermostat({ target: '\x1b[2J\n'.repeat(1000) }), 'invalid-value')
  expect(error.message).not.toContain('\x1b')
  expect(error.message.length).toBeLessThan(250)
})

test('the constructor takes undefined as not given, and no read-only value', () => {
  expect(new Thermostat({ target: undefined, reading: undefined, serialNumber: 'A' })).toMatchObject({
    target: 20,
    serialNumber: 'A',
  })
  expectRefusal(() => new Thermostat({ reading: 1 }), 'read-only')
  for (const props of [null, 5, []]) expectRefusal(() => new Thermostat(props), 'invalid-argument')
})

test('a binding validates the kind of what it writes', () => {
  expectRefusal(
    () => new Thermostat().bindProperty('target', new Thermostat(), 'fanSpeed', { transformTo: String }),
    'invalid-value',
  )
})

test.each(['fanSpeed', 'fan-speed', 'fan_speed'])('the spelling %s works everywhere', (name) => {
  const object = createObject('Thermostat', { [name]: 1 })
  const heard = [object.getProperty(name)]
  object.connect(`notify::${name}`, () => heard.push(object.fanSpeed))
  object.setProperty(name, 2)
  object.set({ [name]: 3 })
  object.notify(name)
  object.resetProperty(name)
  expect(heard).toEqual([1, 2, 3, 3, 0])
  expect(Thermostat.findProperty(name).key).toBe('fanSpeed')
})

test.each([
  ['baseURL', 'base-url'],
  ['baseURL', 'baseUrl'],
  ['line-2', 'line2'],
  ['line-2', 'line_2'],
  ['a_b_c', 'aBC'],
])('a property declared as %s is found as %s', (declared, name) => {
  expect(
    new (GObject.with({ properties: { [declared]: param.int({ default: 7 }) } }))().getProperty(name),
  ).toBe(7)
})

test('an unknown name throws and suggests the nearest', () => {
  const object = new Thermostat()
  for (const use of [
    () => new Thermostat({ tagret: 9 }),
    () => object.getProperty('tagret'),
    () => object.setProperty('tagret', 9),
    () => object.set({ tagret: 9 }),
    () => object.resetProperty('tagret'),
    () => object.notify('tagret'),
  ])
    expectRefusal(use, 'unknown-property', 'Thermostat has no property "tagret". Did you mean "target"?')
  expectRefusal(() => object.set(JSON.parse('{"__proto__":{}}')), 'unknown-property')
})

test('set validates all, stores all, then notifies', () => {
  const object = new Thermostat()
  const seen = []
  object.connect('notify', () => seen.push([object.target, object.fanSpeed]))
  expectRefusal(() => object.set({ fanSpeed: 1, target: 99 }), 'invalid-value')
  expect(object.fanSpeed).toBe(0)
  object.set({ fanSpeed: 1, target: 9 })
  expect(seen).toEqual([
    [9, 1],
    [9, 1],
  ])
})

test('setOwnProperty writes a read-only property, validated and notified', () => {
  const object = new Thermostat()
  const heard = watch(object)
  object.measure(4)
  expectRefusal(() => object.measure('4'), 'invalid-value')
  expectRefusal(() => object.resetProperty('reading'), 'read-only')
  expect([object.reading, heard]).toEqual([4, ['reading']])
})

test('a write-only property cannot be read', () => {
  const object = new Thermostat({ pin: '1' })
  expectRefusal(() => object.pin, 'write-only')
  expectRefusal(() => object.getProperty('pin'), 'write-only')
})

test('the constructor ignores what its argument inherits', () => {
  const Pair = GObject.with({ properties: { left: param.int(), right: param.int() } })
  const props = Object.assign(Object.create({ left: 1, stray: 2 }), { right: 3 })
  expect(new Pair(props).toJSON()).toEqual({ left: 0, right: 3 })
})
