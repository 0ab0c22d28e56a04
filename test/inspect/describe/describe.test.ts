import {
  defineBoxed,
  defineEnum,
  defineFlags,
  GInterface,
  GObject,
  GType,
  ListStore,
  param,
  signal,
} from 'gobject-ts'
import { describeType } from 'gobject-ts/inspect'
import { expect, test } from 'vitest'

const Mode = defineEnum('Mode', { OFF: 0, FULL_HEAT: 1 })
const Access = defineFlags('Access', ['read', 'write'])
const Moment = defineBoxed('Moment', { is: (value) => value instanceof Date })
const loop: Record<string, unknown> = {}
loop.self = loop

abstract class Named extends GInterface.with({ properties: { name: param.string() } }) {}
class Device extends GObject.with({
  properties: { target: param.double({ min: 5, default: 20, nick: 'Target', blurb: 'In degrees' }) },
  implements: [Named],
}) {}
class Boiler extends Device.with({
  properties: {
    target: param.override(Device.findProperty('target'), { default: Infinity }),
    serialNumber: param.uint64({ constructOnly: true, default: 7n }),
    modes: param.array(param.enum(Mode), { maxLength: 2 }),
    since: param.boxed(Moment, { default: new Date(0) }),
    loop: param.pointer({ default: loop }),
    parts: ListStore.param(Device, { createDefault: () => expect.unreachable() }),
    hot: param.boolean({ dependsOn: ['target'] }),
  },
  signals: {
    ventOpened: signal({ params: [param.int({ min: 1 })], returns: param.boolean(), detailed: true }),
  },
}) {}
const property = (key) => describeType(Boiler).properties.find((each) => each.key === key)

test('a class has its ancestry, interfaces and signals', () => {
  expect(describeType(Boiler)).toMatchObject({
    kind: 'class',
    ancestry: ['GObject', 'Device', 'Boiler'],
    interfaces: ['Named'],
    signals: [
      { name: 'notify', owner: 'GObject', run: 'first' },
      {
        name: 'vent-opened',
        params: [{ kind: 'int', min: 1 }],
        returns: { type: 'gboolean' },
        detailed: true,
      },
    ],
  })
})

test('a property has its range, default, access and owner', () => {
  expect(property('name')).toMatchObject({ owner: 'Named', default: '', flags: 0x40000003 })
  expect(property('target')).toMatchObject({ kind: 'double', owner: 'Boiler', overrides: 'Device', min: 5 })
  expect(property('target')).toMatchObject({ default: 'Infinity', nick: 'Target', blurb: 'In degrees' })
  expect(property('serialNumber')).toMatchObject({
    max: '18446744073709551615',
    default: '7',
    constructOnly: true,
  })
  expect(property('modes')).toMatchObject({ maxLength: 2, default: [], element: { type: 'Mode' } })
  expect(property('hot')).toMatchObject({ dependsOn: ['target'], writable: false })
  expect(property('parts')).toMatchObject({ kind: 'list', itemType: 'Device', createsDefault: true })
})

test.each(['since', 'loop', 'parts', 'hot'])('%s has no default that is plain data', (key) => {
  expect(property(key)).not.toHaveProperty('default')
})

test('other types have their kind, members and prerequisites', () => {
  const kinds = [Named, Mode, Access, Moment, GType.INT].map((type) => describeType(type).kind)
  expect(kinds).toEqual(['interface', 'enum', 'flags', 'boxed', 'fundamental'])
  expect(describeType(Named).prerequisites).toEqual(['GObject'])
  expect(describeType(Mode).members[1]).toEqual({ name: 'FULL_HEAT', nick: 'full-heat', value: 1 })
})

test('every description comes back from its JSON unchanged', () => {
  for (const type of [Boiler.gtype, ...GType.all()]) {
    expect(JSON.parse(JSON.stringify(describeType(type)))).toStrictEqual(describeType(type))
  }
})

test.each([undefined, null, 'Boiler', Date, {}])('%s is refused', (value) => {
  expect(() => describeType(value as never)).toThrow('describeType() expects a GType or a class')
})
