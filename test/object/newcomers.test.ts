import { GObject, param, signal } from 'gobject-ts'
import { expect, test } from 'vitest'

class Room extends GObject.with({ properties: { targetHeat: param.int() } }) {}
class Bare extends GObject {
  static properties = { x: param.int() }
}
const room = new Room()
const handler = () => {}

test.each([
  [() => room.disconnect({}), 'expects the id that connect() returned, or the handler, got an object'],
  [() => room.disconnect('notify', handler), 'expects the id that connect() returned'],
  [() => new Room(room), 'A GObject, spread or not, is no object of properties'],
  [() => room.connect('notify', handler, room), 'expects options such as { after, once, signal, owner }'],
  [() => room.connect('targetHeat', handler), 'Did you mean "notify::targetHeat"?'],
  [() => room.connect('notify:target-heat', handler), 'Did you mean "notify::targetHeat"?'],
  [() => room.set('targetHeat', 9), 'setProperty() takes a name'],
  [() => room.bindProperty('targetHeat', new Room()), 'Room expects the name of a property, got undefined'],
  [() => new Bare({ x: 1 }), 'declare it with GObject.with({ properties })'],
  [() => param.int(5), 'A ParamSpec expects an object of options, got 5'],
  [() => signal(param.int()), 'signal() expects options such as { params,'],
])('a common mistake names its fix: %#', (mistake, message) => {
  expect(mistake).toThrow(message)
})

test('an object in a string shows its type', () => {
  expect(Object.prototype.toString.call(room)).toBe('[object GObject Room]')
})

test('deep equality is not misled by a type that is named like a built-in', () => {
  const Day = GObject.with({ properties: { day: param.int() } })
  Day.register('Date')
  expect(new Day({ day: 1 })).not.toEqual(new Day({ day: 2 }))
})
