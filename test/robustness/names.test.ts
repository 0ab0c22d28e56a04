import { inspect } from 'node:util'
import {
  createObject,
  defineBoxed,
  defineEnum,
  defineFlags,
  GObject,
  GType,
  param,
  quark,
  quarkToString,
  signal,
  SignalGroup,
  toEmitter,
} from 'gobject-ts'
import { describe, expect, test, vi } from 'vitest'
import { Cell, codeOf, notificationsOf } from './support.js'

const prototypes = () =>
  [Object, Function, Array, GObject, Cell].map((each) =>
    Object.entries(Object.getOwnPropertyDescriptors(each.prototype)),
  )
const pristine = prototypes()

describe.each(['__proto__', 'constructor', 'toString', 'valueOf', 'hasOwnProperty'])('%s', (name) => {
  // A computed key makes an own property even of `__proto__`, as JSON.parse does.
  const keyed = (value) => ({ [name]: value })

  test('cannot be declared as a property', () => {
    expect(codeOf(() => GObject.with({ properties: keyed(param.int()) }))).toBe('invalid-name')
  })

  test('is an unknown property in every call that takes one', () => {
    const cell = new Cell()
    const calls = [
      () => new Cell(keyed({ polluted: true })),
      () => createObject('Cell', keyed({ polluted: true })),
      () => cell.set({ value: 1, ...keyed({ polluted: true }) }),
      () => cell.getProperty(name),
      () => cell.setProperty(name, {}),
      () => cell.resetProperty(name),
      () => cell.notify(name),
      () => cell.connect(`notify::${name}`, () => {}),
      () => cell.bindProperty(name, cell, 'value'),
      () => cell.bindProperty('value', cell, name),
    ]
    expect(calls.map(codeOf)).toEqual(calls.map(() => 'unknown-property'))
    expect([Cell.findProperty(name), cell.value]).toEqual([undefined, 0])
    expect(notificationsOf(cell, 'value', 1)).toBe(1)
  })

  test('is an unknown signal in every call that takes one', () => {
    const cell = new Cell()
    const calls = [
      () => cell.connect(name, () => {}),
      () => cell.emit(name),
      () => cell.hasHandlers(name),
      () => cell.stopEmission(name),
      () => Cell.addEmissionHook(name, () => {}),
      () => new SignalGroup(Cell).connect(name, () => {}),
    ]
    expect(calls.map(codeOf)).toEqual(calls.map(() => 'unknown-signal'))
    expect(Cell.findSignal(name)).toBeUndefined()
    expect(() => cell.disconnect(name)).toThrow('the id that connect() returned')
  })

  test('works as a signal if it is a valid name', () => {
    const heard = vi.fn()
    const code = codeOf(() => {
      const object = new (GObject.with({ signals: keyed(signal()) }))()
      object.connect(name, heard)
      toEmitter(object).on(name, heard)
      object.emit(name)
    })
    expect([code, heard.mock.calls.length]).toEqual(
      name === '__proto__' ? ['invalid-name', 0] : [undefined, 2],
    )
  })

  test('is no class handler unless the class defines it', () => {
    const Class = GObject.with({ signals: { run: signal({ classHandler: name }) } })
    expect(codeOf(() => new Class())).toBe('invalid-definition')
  })

  test('works as a detail', () => {
    const cell = new Cell()
    const details = []
    expect(cell.hasHandlers(`ping::${name}`)).toBe(false)
    cell.connect(`ping::${name}`, () => details.push(cell.getInvocationHint().detail))
    for (const each of ['ping', 'ping::other', `ping::${name}`]) cell.emit(each)
    expect(details).toEqual([name])
  })

  test('works as a type name', () => {
    expect([GType.fromName(name), codeOf(() => createObject(name))]).toEqual([undefined, 'unknown-type'])
    class Named extends Cell {}
    Named.register(name)
    expect(GType.fromName(name)).toBe(Named.gtype)
    expect(inspect(createObject(name, { value: 1 }))).toBe(`${name} { value: 1, other: 0 }`)
    expect(codeOf(() => defineEnum(name, ['a']))).toBe('name-taken')
  })

  test('works as a member of an enum or flags, and is none unless listed', () => {
    const Choice = defineEnum(`Choice${name}`, { first: 0, ...keyed(1) })
    const Bits = defineFlags(`Bits${name}`, ['first', name])
    expect([Choice[name], Choice.fromName(name).value, Bits[name], Bits.split(2)[0].name]).toEqual([
      1,
      1,
      2,
      name,
    ])
    const properties = {
      choice: param.enum(Choice),
      listed: param.enum(['a', name]),
      plain: param.enum(['a']),
    }
    const object = new (GObject.with({ properties }))({ choice: 1, listed: name })
    expect(object.toJSON()).toEqual({ choice: 1, listed: name, plain: 'a' })
    expect(codeOf(() => (object.plain = name))).toBe('invalid-value')
    const { enumeration } = properties.plain
    expect(
      enumeration.fromName(name) ?? enumeration.fromNick(name) ?? enumeration.fromValue(name),
    ).toBeUndefined()
  })

  test('is refused as an option', () => {
    const cell = new Cell()
    const options = keyed({ polluted: true })
    const calls = [
      () => param.int(options),
      () => param.string(options),
      () => param.variant('s', options),
      () => param.override(Cell.findProperty('value'), options),
      () => param.int().convert(1, options),
      () => signal(options),
      () => GObject.with(options),
      () => class extends Cell {}.register('Refused', options),
      () => defineEnum('Refused', ['a'], options),
      () => defineBoxed('Refused', { is: () => true, ...options }),
      () => cell.connect('ping', () => {}, options),
      () => cell.connectAfter('ping', () => {}, options),
      () => cell.bindProperty('value', cell, 'other', options),
      () => new SignalGroup(Cell, options),
      () => toEmitter(cell, options),
    ]
    expect(calls.map(codeOf)).toEqual(calls.map(() => 'invalid-argument'))
  })

  test('works as a data key and a quark', () => {
    const cell = new Cell()
    const destroy = vi.fn()
    cell.setData('other', 0)
    expect([cell.getData(name), cell.stealData(name)]).toEqual([undefined, undefined])
    cell.setData(name, 1, destroy)
    expect([cell.getQdata(quark(name)), quarkToString(quark(name))]).toEqual([1, name])
    cell.dispose()
    expect(destroy.mock.calls).toEqual([[1]])
  })

  test('stays plain data as a variant key', () => {
    const object = new (GObject.with({ properties: { table: param.variant('a{sv}') } }))({ table: { a: {} } })
    expect(notificationsOf(object, 'table', keyed({}))).toBe(1)
    expect(notificationsOf(object, 'table', keyed({}))).toBe(0)
    expect(notificationsOf(object, 'table', keyed(keyed(1n)))).toBe(1)
    expect(Object.getPrototypeOf(object.table)).toBe(Object.prototype)
    expect(JSON.stringify(object)).toBe(`{"table":{"${name}":{"${name}":"1"}}}`)
    expect(codeOf(() => param.variant('a{si}').admit(keyed('text')))).toBe('invalid-value')
  })

  test('has changed no shared prototype', () => {
    expect(prototypes()).toEqual(pristine)
  })
})

test('a variant with the key toJSON still prints its bigints', () => {
  const object = new (GObject.with({ properties: { table: param.variant('a{sx}') } }))({
    table: { toJSON: 1n },
  })
  expect(JSON.stringify(object)).toBe('{"table":{"toJSON":"1"}}')
})
