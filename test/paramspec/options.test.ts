import { GObject, GType, param, ParamFlags, ParamSpec, quark } from 'gobject-ts'
import { expect, onTestFinished, test, vi } from 'vitest'
import { expectRefusal, watch } from '../types/support.js'

const classWith = (value) => GObject.with({ properties: { value } })
const holder = (spec, props) => new (classWith(spec))(props)

test('the implicit default is the valid value nearest to zero', () => {
  const specs = [
    param.int({ min: 3 }),
    param.double({ max: -2.5 }),
    param.int64({ min: 7n }),
    param.array(param.int({ min: 1 }), { minLength: 2 }),
  ]
  expect(specs.map((spec) => spec.defaultValue)).toEqual([3, -2.5, 7n, [1, 1]])
})

test('an invalid default throws at definition', () => {
  for (const make of [
    () => param.int({ max: 1, default: 2 }),
    () => param.int({ default: null }),
    () => param.int({ lax: true, max: 1, default: 2 }),
    () => param.enum(['a'], { default: 'b' }),
  ])
    expectRefusal(make, 'invalid-value', 'default')
  for (const spec of [
    param.string({ minLength: 1 }),
    param.object(GObject, { nullable: false }),
    param.int({ check: (n) => n > 0 }),
  ])
    expectRefusal(() => classWith(spec), 'invalid-value', 'give it a default')
})

test('options that contradict each other or the kind throw', () => {
  for (const options of [
    { min: 2, max: 1 },
    { min: 0.5 },
    { max: 2 ** 31 },
    { min: NaN },
    { min: 1n },
    { readOnly: true, writeOnly: true },
    { default: 1, createDefault: () => 1 },
  ])
    expectRefusal(() => param.int(options), 'invalid-definition')
  expectRefusal(() => param.string({ minLength: 2, maxLength: 1 }), 'invalid-definition')
  expectRefusal(() => param.int({ readonly: true }), 'invalid-argument', 'Did you mean "readOnly"?')
  expectRefusal(() => param.int({ lax: 'yes' }), 'invalid-argument', 'boolean')
})

test('createDefault runs once for each instance that needs it, and is validated', () => {
  let count = 0
  const Counted = classWith(param.int({ max: 2, createDefault: () => ++count }))
  expect([new Counted(), new Counted({ value: 0 }), new Counted()].map(({ value }) => value)).toEqual([
    1, 0, 2,
  ])
  expectRefusal(() => new Counted(), 'invalid-value', 'default')
})

test('lax clamps, but coerces nothing', () => {
  const object = holder(param.int({ min: 1, max: 5, lax: true }), { value: 9 })
  expect(object.value).toBe(5)
  object.set({ value: -9 })
  expect(object.value).toBe(1)
  for (const value of ['3', 1.5, NaN]) expectRefusal(() => (object.value = value), 'invalid-value')
  expect(holder(param.string({ maxLength: 1, lax: true }), { value: '😀😀' }).value).toBe('😀')
})

test('alwaysNotify and equals decide what a change is', () => {
  const always = holder(param.int({ alwaysNotify: true }))
  const caseless = holder(
    param.string({ nullable: true, equals: (a, b) => a.toLowerCase() === b.toLowerCase() }),
  )
  const heard = [watch(always), watch(caseless)]
  always.value = 0
  always.set({ value: 0 })
  for (const value of ['a', 'A', null]) caseless.value = value
  expect(heard.map((names) => names.length)).toEqual([2, 2])
})

test('check gives its reason, and sees only values of the right kind', () => {
  const check = vi.fn((n) => n % 2 === 0 || 'it is odd')
  const object = holder(param.int({ check }))
  expectRefusal(() => (object.value = 3), 'invalid-value', /value.*3.*it is odd/)
  expectRefusal(() => (object.value = 'x'), 'invalid-value')
  expect(check).not.toHaveBeenCalledWith('x')
})

test('a deprecated property warns once, at its first use', () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
  onTestFinished(() => warn.mockRestore())
  const Old = classWith(param.int({ deprecated: 'use size' }))
  JSON.stringify(new Old())
  expect(warn).not.toHaveBeenCalled()
  new Old({ value: 1 }).value++
  new (class extends Old {})().value++
  expect(warn.mock.calls).toEqual([[expect.stringMatching(/value is deprecated: use size/)]])
})

test("flags have GLib's bit values", () => {
  const flagsOf = (options) => param.int({ alwaysNotify: true, ...options }).flags
  expect(
    [
      {},
      { readOnly: true },
      { writeOnly: true },
      { constructOnly: true },
      { lax: true },
      { deprecated: true },
    ].map(flagsOf),
  ).toEqual([3, 1, 2, 11, 19, 2 ** 31 + 3])
  expect(param.int().flags).toBe(ParamFlags.READWRITE | (1 << 30))
})

test('a declared spec describes its property', () => {
  const Device = GObject.with({
    properties: { serial_number: param.string({ blurb: 'On the back' }), size: param.int({ nick: 'Size' }) },
  })
  const spec = Device.findProperty('serialNumber')
  expect(spec).toMatchObject({
    name: 'serial-number',
    key: 'serialNumber',
    nick: 'serial-number',
    blurb: 'On the back',
    nameQuark: quark('serial-number'),
  })
  expect(spec.valueType).toBe(GType.STRING)
  expect(spec.ownerType).toBe(Device.gtype)
  expect(Device.findProperty('size').nick).toBe('Size')
})

test('one spec serves several properties and classes', () => {
  const byte = param.uchar()
  const Colour = GObject.with({ properties: { red: byte, green: byte } })
  const Grey = classWith(byte)
  expect(Grey.findProperty('value').ownerType).toBe(Grey.gtype)
  expect(Colour.listProperties().map(({ name }) => name)).toEqual(['red', 'green'])
  expect(new Colour({ green: 2 }).toJSON()).toEqual({ red: 0, green: 2 })
  expectRefusal(() => new Colour({ green: 256 }), 'invalid-value', '.green')
})

test('validate gives the nearest valid value, and compare orders', () => {
  const spec = param.int({ min: 1, max: 5, default: 3 })
  expect([0, 2, 2.9, Infinity, NaN, 'x'].map((value) => spec.validate(value))).toEqual([1, 2, 2, 5, 3, 3])
  expect([spec.compare(1, 5), spec.compare(2, 2), spec.compare(5, 1)]).toEqual([-1, 0, 1])
  expect(param.string({ nullable: true }).compare(null, '')).toBe(-1)
  expect(param.enum(['z', 'a']).compare('z', 'a')).toBe(-1)
})

test('convert changes the type and clamps, unless it is strict', () => {
  const spec = param.int({ max: 5 })
  expect([2.9, true, 4n, 99].map((value) => spec.convert(value))).toEqual([2, 1, 4, 5])
  expect(param.string().convert(2.5)).toBe('2.5')
  expectRefusal(() => spec.convert(99, { strict: true }), 'invalid-value')
  expectRefusal(() => spec.convert('5'), 'inconvertible')
})

test('a spec carries qdata: replacing destroys, stealing does not', () => {
  const [spec, key, destroy] = [param.int(), quark('unit'), vi.fn()]
  spec.setQdata(key, 'cm', destroy)
  spec.setQdata(key, 'mm', destroy)
  expect([spec.stealQdata(key), spec.getQdata(key)]).toEqual(['mm', undefined])
  expect(destroy.mock.calls).toEqual([['cm']])
})

test('a valid name is a letter, then letters, digits, dashes and underscores', () => {
  expect(['a', 'a-b_C9', '', '9a', '-a', 'a b', 'a::b', 'a\n', 5].filter(ParamSpec.isValidName)).toEqual([
    'a',
    'a-b_C9',
  ])
})

class Multiple extends ParamSpec {
  constructor(options) {
    super(GType.INT, options, { of: 'number' })
    this.step = options.of
  }
  get expectation() {
    return `a multiple of ${this.step}`
  }
  holds(value) {
    return Number.isInteger(value)
  }
  zero() {
    return 0
  }
  allows(value) {
    return value % this.step === 0
  }
  nearest(value) {
    return typeof value === 'number' ? value - (value % this.step) : value
  }
}

test("a kind of the user's own validates, clamps, nests and is reused like the others", () => {
  const fives = new Multiple({ of: 5 })
  const Grid = GObject.with({
    properties: { x: fives, y: fives, snap: new Multiple({ of: 5, lax: true }), stops: param.array(fives) },
  })
  expect(new Grid({ y: 10, snap: 7, stops: [5] }).toJSON()).toEqual({ x: 0, y: 10, snap: 5, stops: [5] })
  expect(Grid.findProperty('y')).toBeInstanceOf(Multiple)
  expectRefusal(() => new Grid({ y: 7 }), 'invalid-value', '.y expects a multiple of 5, got 7')
  expectRefusal(() => classWith(new Multiple({ of: 5, default: 1 })), 'invalid-value', 'default')
})

test('reusing a spec with #private fields throws with the fix', () => {
  class Capped extends Multiple {
    #cap = 9
    allows(value) {
      return value <= this.#cap
    }
  }
  const spec = new Capped({ of: 1 })
  expect(holder(spec, { value: 9 }).value).toBe(9)
  expectRefusal(() => classWith(spec), 'invalid-definition', 'make another spec')
})

test('a kind of your own may use any plain name for its members', () => {
  class Percent extends ParamSpec {
    kind = 'ratio'
    label = '%'
    shortcut = 'p'
    constructor() {
      super(GType.DOUBLE)
    }
    get expectation() {
      return 'a percentage'
    }
    holds(value) {
      return typeof value === 'number'
    }
    zero() {
      return 0
    }
    fit() {
      return 'no'
    }
  }
  class Meter extends GObject.with({ properties: { level: new Percent() } }) {}
  const [source, target] = [new Meter({ level: 5 }), new Meter()]
  source.bindProperty('level', target, 'level')
  expect(target.level).toBe(5)
  expect(() => (target.level = 'high')).toThrow('Meter.level expects a percentage')
})

test("a ValidationError has the check's reason, and none when the range refused", () => {
  const spec = param.int({ max: 9, check: (value) => value % 2 === 0 || 'must be even' })
  expect(() => spec.admit(3)).toThrow(expect.objectContaining({ reason: 'must be even' }))
  expect(() => spec.admit(10)).toThrow(expect.objectContaining({ reason: undefined }))
})

test('an assignment warns of a deprecated property that has no advice', () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
  onTestFinished(() => warn.mockRestore())
  class Relic extends GObject.with({ properties: { age: param.int({ deprecated: true }) } }) {}
  new Relic().age = 1
  expect(warn.mock.calls).toEqual([['Relic.age is deprecated']])
})

test('any two different pointers compare one way, and the other way when swapped', () => {
  const spec = param.pointer()
  const values = [null, undefined, NaN, 1, 1n, 'a', true, Symbol('a'), Symbol('a'), {}, () => {}]
  for (const [index, a] of values.entries()) {
    for (const b of values.slice(index + 1)) expect(spec.compare(a, b) * spec.compare(b, a)).toBe(-1)
  }
})
