// What a library built on the package exports. Each inferred type must have a name that its declarations can use.
import {
  bindPath,
  computed,
  defineBoxed,
  defineEnum,
  defineFlags,
  emissions,
  GInterface,
  GObject,
  ListSelection,
  ListStore,
  MappedList,
  nextEmission,
  param,
  quark,
  signal,
  SortedList,
  toEmitter,
  type ClassOf,
} from 'gobject-ts'
import { bindText, createEditor } from 'gobject-ts/dom'
import { clone, UndoHistory } from 'gobject-ts/graph'
import { Container } from 'gobject-ts/inject'
import { describeType, toJsonSchema, toStandardSchema } from 'gobject-ts/inspect'
import { deserialize, JsonParser, Serializable, serialize } from 'gobject-ts/json'
import { loadJsonFile } from 'gobject-ts/json/node'
import { keepServerValues, useComputed, useList, useModel, usePath } from 'gobject-ts/react'
import { toStore } from 'gobject-ts/svelte'
import { ref } from 'vue'
import { Drawing, Shape } from './drawing.js'
import { Dashboard, House, Room } from './model.js'

export const Fan = defineEnum('Fan', { SLOW: 0, FAST: 1 })
export const Days = defineFlags('Days', { WORK: 1, REST: 2 })
export const Moment = defineBoxed('Moment', { is: (value) => value instanceof Date })
export const note = quark<string>('note')

export abstract class Clock extends GInterface.with({ signals: { ticked: signal() } }) {
  abstract now(): number
}
export const declarations = {
  fan: param.enum(Fan),
  days: param.flags(Days),
  since: param.boxed(Moment),
  joules: param.int64({ readOnly: true }),
  tags: param.array(param.string()),
  extras: param.variant('a{sv}'),
  clock: param.object(Clock),
}
export const Plan = Room.with({ properties: declarations, implements: [Serializable] })
export class Zone extends GObject.with({
  properties: { zones: ListStore.param((): ClassOf<Zone> => Zone) },
}) {}
export class Parser extends JsonParser.with({ properties: { origin: param.string() } }) {}
export class Rooms extends ListStore<Room> {}

export function wire(house: House, room: Room, dashboard: Dashboard) {
  return {
    binding: room.bindProperty('target', dashboard, 'level'),
    unbind: bindPath(house, 'selected.name', dashboard, 'level'),
    spec: Room.findProperty('target'),
    signals: Room.listSignals(),
    next: nextEmission(room, 'boosted'),
    all: emissions(room, 'boosted'),
    emitter: toEmitter(room),
    sorted: new SortedList(house.rooms, (a, b) => a.target - b.target),
    editor: createEditor(room),
    registration: new Container().registerSingleton(House),
    scope: new Container().createScope(),
    description: describeType(Room),
    schema: toJsonSchema(Room),
    validator: toStandardSchema(Room),
    result: toStandardSchema(Room)['~standard'].validate({}),
    plain: serialize(room),
    copy: deserialize(Room, {}),
    loaded: loadJsonFile(House, 'house.json'),
    rows: useList(house.rooms),
    name: usePath(house, 'selected.name'),
    double: computed(() => room.target * 2),
    history: new UndoHistory(house),
    draft: clone(house),
    mapped: new MappedList(house.rooms, Shape, ({ name }) => new Shape({ id: name })),
    selection: new ListSelection(house.rooms),
    mode: useComputed(() => room.mode),
    model: useModel(() => new Drawing()),
    wrapper: keepServerValues(house),
    unwrapped: ref(room).value satisfies Room,
    writable: toStore(room, 'target'),
    readable: toStore(house.rooms),
  }
}

// These would compile if the installed declarations had decayed to `any`.
export function mistakes(house: House, room: Room, label: HTMLElement): void {
  // @ts-expect-error Not a mode
  room.mode = 'cool'
  // @ts-expect-error No such path
  bindText(house, 'selected.nmae', label)
  // @ts-expect-error No such path
  usePath(house, 'selected.nmae')
  // @ts-expect-error It needs an id
  new Shape({ left: 1 }).dispose()
  // @ts-expect-error It may be null
  room.target = new Shape({ id: 'a' }).opacity
  // @ts-expect-error A Room is no House
  house = clone(room)
  // @ts-expect-error A Room is no House
  house = useModel(() => new Room())
  // @ts-expect-error Not a string
  room.name = useComputed(() => room.target)
  // @ts-expect-error Not a number
  toStore(room, 'target').set('warm')
  // @ts-expect-error A Room is no House
  house = deserialize(Room, {})
  // @ts-expect-error A Room is no House
  house = new Container().resolve(Room)
}
