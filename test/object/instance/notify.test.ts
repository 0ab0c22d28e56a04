import { GObject, param } from 'gobject-ts'
import { expect, test, vi } from 'vitest'
import { codeOf, Door, thrownBy, throwing } from '../../signals/fixtures.js'

function watched() {
  const door = new Door(),
    names = []
  door.connect('notify', (_, pspec) => names.push(pspec.name))
  return { door, names }
}

test.each(['roomName', 'room-name', 'room_name'])('a change, and only a change, emits notify::%s', (name) => {
  const door = new Door(),
    handler = vi.fn()
  door.connect(`notify::${name}`, handler)
  for (const text of ['', 'hall', 'hall']) door.roomName = text
  door.angle = 1
  expect(handler.mock.calls).toEqual([[door, Door.findProperty('roomName')]])
})
test('construction emits nothing', () => {
  const heard = vi.fn()
  class Gate extends Door {
    vfuncNotify(pspec) {
      heard(pspec.name)
    }
  }
  new Gate({ angle: 5 }).roomName = 'yard'
  expect(heard.mock.calls).toEqual([['room-name']])
})
test('notify emits by hand, by name or by spec', () => {
  const { door, names } = watched()
  door.notify('roomName')
  door.notify(Door.findProperty('angle'))
  expect(names).toEqual(['room-name', 'angle'])
  expect(codeOf(() => door.notify('angel'))).toBe('unknown-property')
  expect(codeOf(() => door.connect('notify::angel', () => {}))).toBe('unknown-property')
})
test('the last thaw emits once per property, in reverse order of first queueing, also for a value that changed back', () => {
  const { door, names } = watched()
  door.freezeNotify()
  door.freezeNotify()
  door.angle = 1
  door.roomName = 'hall'
  door.angle = 0
  door.thawNotify()
  expect(names).toEqual([])
  door.thawNotify()
  expect(names).toEqual(['room-name', 'angle'])
})
test('a handler connected while frozen hears earlier changes', () => {
  const door = new Door(),
    handler = vi.fn()
  door.withFrozenNotify(() => {
    door.angle = 1
    door.connect('notify', handler)
  })
  expect(handler).toHaveBeenCalledOnce()
})
test('a thaw without a freeze throws and does no harm', () => {
  const { door, names } = watched()
  expect(codeOf(() => door.thawNotify())).toBe('not-frozen')
  door.angle = 1
  expect(names).toEqual(['angle'])
})
test('withFrozenNotify returns the result, and thaws even when its function throws', () => {
  const { door, names } = watched(),
    error = new Error('action')
  expect(door.withFrozenNotify(() => 4)).toBe(4)
  expect(
    thrownBy(() =>
      door.withFrozenNotify(() => {
        door.angle = 1
        throw error
      }),
    ),
  ).toBe(error)
  expect(names).toEqual(['angle'])
})
test('a throwing handler leaves the values set and the queue usable', () => {
  const { door, names } = watched(),
    error = new Error('handler')
  door.connect('notify::roomName', throwing(error))
  expect(thrownBy(() => door.set({ angle: 1, roomName: 'hall' }))).toBe(error)
  expect([door.angle, door.roomName]).toEqual([1, 'hall'])
  door.set({ angle: 2 })
  expect(names).toEqual(['room-name', 'angle', 'angle'])
})
test('setting the same property restarts the emission, so no listener hears a stale value last', () => {
  const door = new Door(),
    log = []
  door.connect('notify', () => log.push(`early ${door.angle}`))
  door.connect('notify::angle', () => {
    door.angle = Math.min(door.angle, 90)
    log.push('clamped')
  })
  door.connect('notify', () => log.push(`late ${door.angle}`))
  door.angle = 120
  expect(log).toEqual(['early 120', 'clamped', 'early 90', 'clamped', 'late 90'])
})
test('setting another property nests', () => {
  const door = new Door(),
    names = []
  door.connect('notify::angle', () => (door.roomName = 'hall'))
  door.connect('notify', (_, pspec) => names.push(pspec.name))
  door.angle = 1
  expect(names).toEqual(['room-name', 'angle'])
})
test('notify is run-first, detailed and no-recurse', () => {
  expect(Door.findSignal('notify')).toMatchObject({ run: 'first', detailed: true, noRecurse: true })
})

test("notify takes the ParamSpec that a subclass overrode, but not another class's of the same name", () => {
  class Gate extends Door.with({ properties: { angle: param.override(Door.findProperty('angle')) } }) {}
  class Ramp extends GObject.with({ properties: { angle: param.int() } }) {}
  const gate = new Gate()
  const heard = []
  gate.connect('notify', (_, pspec) => heard.push(pspec.name))
  gate.notify(Door.findProperty('angle'))
  expect(codeOf(() => gate.notify(Ramp.findProperty('angle')))).toBe('unknown-property')
  expect(heard).toEqual(['angle'])
})

test('a write-only property never notifies', () => {
  const vault = new (GObject.with({ properties: { pin: param.int({ writeOnly: true }) } }))()
  const handler = vi.fn()
  vault.connect('notify', handler)
  vault.pin = 1
  vault.set({ pin: 2 })
  expect(handler).not.toHaveBeenCalled()
})
