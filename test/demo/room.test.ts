import { bindYjs } from 'gobject-ts/yjs'
import { expect, test } from 'vitest'
import { applyUpdate, Doc, encodeStateAsUpdate } from 'yjs'
import { App } from '../../demo/diagram/app.js'
import { read, write } from '../../demo/diagram/format.js'
import { Box, Connector, Diagram } from '../../demo/diagram/model.js'
import { Room } from '../../demo/diagram/room.js'
import sample from '../../demo/diagram/sample-v1.json'

function open(file = sample) {
  const app = new App()
  read(app.diagram, JSON.stringify(file))
  app.history.clear()
  const room = new Room(app)
  return { app, room, diagram: app.diagram, item: (at) => app.diagram.items.toArray()[at] }
}

async function sync(...windows) {
  const updates = windows.map(({ room }) => encodeStateAsUpdate(room.ydoc))
  for (const { room } of windows) for (const update of updates) applyUpdate(room.ydoc, update)
  await Promise.resolve()
}

async function pair() {
  const [ann, bob] = [open(), open()]
  ann.room.begin()
  await sync(ann, bob)
  return [ann, bob]
}

test('windows that each found the room empty end with one diagram', async () => {
  const windows = [open(), open(), open()]
  for (const { room } of windows) room.begin()
  await sync(...windows)
  for (const { diagram } of windows) diagram.add([new Box()])
  await sync(...windows)
  expect(windows.map(({ diagram }) => diagram.shapeCount)).toEqual([10, 10, 10])
})

test('a window that joins an empty diagram adds nothing to it, and is told what it held', async () => {
  const [ann, bob] = [open({ $version: 2 }), open()]
  const own = write(bob.diagram)
  const held = []
  bob.room.connect('joined', (_, file) => void held.push(file))
  ann.room.begin()
  await sync(ann, bob)
  await sync(ann, bob)
  expect({ ann: ann.diagram.items.nItems, bob: bob.diagram.items.nItems, held }).toEqual({
    ann: 0,
    bob: 0,
    held: [own],
  })
})

test('a connector to a shape that another window deletes meanwhile goes too', async () => {
  const [ann, bob] = await pair()
  ann.diagram.add([new Connector({ from: ann.item(0), to: ann.item(6) })])
  bob.diagram.delete([bob.item(6)])
  await sync(ann, bob)
  expect({ shapes: ann.diagram.shapeCount, connectors: ann.diagram.connectorCount }).toEqual({
    shapes: 6,
    connectors: 6,
  })
  expect(write(bob.diagram)).toBe(write(ann.diagram))
})

test("a step that another window's edit has blocked is skipped, with the reason", async () => {
  const [ann, bob] = await pair()
  const reasons = []
  ann.app.connect('blocked', (_, reason) => void reasons.push(reason))
  ann.item(1).height = 100
  await sync(ann, bob)
  bob.item(1).radius = 50
  await sync(ann, bob)
  ann.app.history.undo()
  expect({ height: ann.item(1).height, reasons }).toEqual({
    height: 100,
    reasons: [expect.stringContaining('half of the shorter side')],
  })
})

test('a window keeps its diagram if that of the room has another version', async () => {
  const ydoc = new Doc()
  bindYjs(new Diagram({ title: 'Newer' }), ydoc, { name: 'first', version: 2 })
  ydoc.getMap('starts').set('first', 0)
  const bob = open()
  const own = write(bob.diagram)
  await sync({ room: { ydoc } }, bob)
  expect({ file: write(bob.diagram), problems: bob.room.problems }).toEqual({
    file: own,
    problems: [expect.stringContaining('version')],
  })
})
