// The app is plain JavaScript that is also strict TypeScript: scripts/check-package.ts runs it as both.
import { FilteredList, GInterface, GObject, ListStore, param, signal } from 'gobject-ts'
import { Container, inject } from 'gobject-ts/inject'

export class Named extends GInterface.with({ properties: { name: param.string() } }) {
  static {
    this.register('Named')
  }
}

export class Room extends GObject.with({
  implements: [Named],
  properties: {
    target: param.double({ min: 5, max: 30, default: 20, nick: 'Target' }),
    mode: param.enum(['off', 'heat']),
    fahrenheit: param.double({ dependsOn: ['target'] }),
  },
  signals: { boosted: signal({ params: [param.double()] }) },
}) {
  static {
    this.register('Room')
  }

  get fahrenheit() {
    return this.target * 1.8 + 32
  }

  boost() {
    this.set({ target: this.target + 5, mode: 'heat' })
    this.emit('boosted', this.target)
  }
}

export class House extends GObject.with({
  properties: { rooms: ListStore.param(Room, { readOnly: true }), selected: param.object(Room) },
}) {
  static {
    this.register('House')
  }
}

// Never registered, so a minifier renames its type.
export class Dashboard extends GObject.with({ properties: { level: param.string() } }) {
  house = inject(House)
  heated = new FilteredList(this.house.rooms, (room) => room.mode === 'heat')
}

export function start() {
  const container = new Container()
  container.registerSingleton(House)
  container.registerSingleton(Dashboard)
  const dashboard = container.resolve(Dashboard)
  const { house } = dashboard
  const hall = new Room({ name: 'Hall' })
  house.rooms.splice(0, 0, [hall, new Room({ name: 'Attic', mode: 'heat' })])
  house.selected = hall
  hall.bindProperty('target', dashboard, 'level')
  return { container, dashboard, house, hall }
}
