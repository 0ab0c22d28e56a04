// Habits from arrays, `fs` and other containers: each is refused with the way to do it here, and changes nothing.
import { mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { FilteredList, GInterface, GObject, ListStore, param } from 'gobject-ts'
import { bindControl, bindList, createEditor } from 'gobject-ts/dom'
import { Container } from 'gobject-ts/inject'
import { fromJson, JsonGenerator, toJson } from 'gobject-ts/json'
import { saveJsonFile } from 'gobject-ts/json/node'
import { useProperty } from 'gobject-ts/react'
import { createElement } from 'react'
import { renderToString } from 'react-dom/server'
import { expect, onTestFinished, test } from 'vitest'

class Named extends GInterface.with({ properties: { name: param.string() } }) {}
class Room extends GObject.with({ implements: [Named] }) {}
class House extends GObject.with({ properties: { hall: param.object(Room) } }) {}

const refusal = (text, code = 'invalid-argument') =>
  expect.objectContaining({ code, message: expect.stringContaining(text) })

test('a store refuses a second item instead of dropping it', () => {
  const list = new ListStore(Room)
  expect(() => list.append(new Room(), new Room())).toThrow(refusal('splice() adds several'))
  expect(() => list.insert(0, new Room(), new Room())).toThrow(refusal('splice() adds several'))
  expect(list.nItems).toBe(0)
})

test('append serves as a callback of forEach', () => {
  const list = new ListStore(Room)
  const rooms = [new Room(), new Room()]
  rooms.forEach(list.append.bind(list))
  expect(list.nItems).toBe(2)
})

test('removing an item instead of a position points to indexOf', () => {
  const list = new ListStore(Room, [new Room()])
  expect(() => list.remove(list.first)).toThrow(refusal('indexOf(item)'))
  expect(list.nItems).toBe(1)
})

test('an async predicate is refused instead of showing every item', () => {
  const list = new ListStore(Room, [new Room()])
  const late = async () => false
  expect(() => new FilteredList(list, late)).toThrow(refusal('answer at once'))
  const view = new FilteredList(list, () => false)
  expect(() => (view.predicate = late)).toThrow(refusal('answer at once'))
  expect(view.nItems).toBe(0)
})

test('saving text, or a path in the place of the value, leaves the file alone', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'mistakes-'))
  onTestFinished(() => rmSync(folder, { recursive: true }))
  const file = join(folder, 'room.json')
  await saveJsonFile(new Room({ name: 'Hall' }), file)
  await expect(saveJsonFile(toJson(new Room()), file)).rejects.toThrow(refusal('not text'))
  await expect(saveJsonFile('other.json', file)).rejects.toThrow(refusal('saveJsonFile(value, path)'))
  expect(readFileSync(file, 'utf8')).toBe('{"name":"Hall"}')

  await saveJsonFile(new JsonGenerator({ root: 'meant' }), file)
  expect(readFileSync(file, 'utf8')).toBe('"meant"')
})

test('fromJson points to deserialize for JSON that is parsed already', () => {
  expect(() => fromJson(Room, { name: 'Hall' })).toThrow(refusal('deserialize()'))
  expect(() => fromJson(new ListStore(Room), [{}])).toThrow(refusal('deserialize()'))
})

test.each(['registerTransient', 'registerScoped', 'registerSingleton'])(
  '%s refuses a class as the factory',
  (method) => {
    const container = new Container()
    expect(() => container[method](Named, Room)).toThrow(refusal('register Room and add .as(Named)'))
    expect(container.isRegistered(Named)).toBe(false)
  },
)

test('a missing service names a registered one that could stand in', () => {
  const container = new Container()
  container.registerSingleton(House)
  expect(() => container.resolve(Named)).toThrow(/as Named$/)
  const hint = refusal('add .as(Named) where Room is registered', 'unregistered-service')
  const scope = container.createScope()
  scope.registerScoped(Room)
  expect(() => scope.resolve(Named)).toThrow(hint)
  container.registerSingleton(Room)
  expect(() => container.createScope().resolve(Named)).toThrow(hint)
})

test('bindList asks for a ListModel when it gets an array', () => {
  expect(() => bindList([new Room()])).toThrow(refusal('expects a ListModel'))
})

test('bindControl says that it needs a control', () => {
  expect(() => bindControl(new House(), 'hall.name')).toThrow(refusal('bindControl() expects'))
})

test.skipIf(globalThis.window)('createEditor on a server says that it needs a browser', () => {
  expect(() => createEditor(new Room())).toThrow(refusal('call it in a browser'))
})

test('a hook that gets a value instead of its object says so', () => {
  const Name = () => useProperty(new Room({ name: 'Hall' }).name)
  expect(() => renderToString(createElement(Name))).toThrow(refusal('a GObject or null, got "Hall"'))
})
