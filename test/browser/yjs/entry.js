// A page for each of the manual's recipes.
import { GObject, ListStore, param } from 'gobject-ts'
import { bindYjs } from 'gobject-ts/yjs'
import { IndexeddbPersistence } from 'y-indexeddb'
import { WebsocketProvider } from 'y-websocket'
import * as Y from 'yjs'

class Task extends GObject.with({ properties: { text: param.string(), done: param.boolean() } }) {}

class Bug extends Task.with({ properties: { cause: param.ref(Task, { nullable: true }) } }) {
  static {
    this.register('Bug')
  }
}

class Board extends GObject.with({ properties: { title: param.string(), tasks: ListStore.param(Task) } }) {}

const board = new Board()
const ydoc = new Y.Doc()
const link = bindYjs(board, ydoc)

Object.assign(globalThis, {
  board,
  Bug,
  add: (text) => board.tasks.append(new Task({ text })),
  task: (text) => board.tasks.toArray().find((task) => task.text === text),
  state: () => ({
    title: board.title,
    tasks: board.tasks
      .toArray()
      .map(({ text, done, cause }) => `${text}${done ? ', done' : ''}${cause ? `, from ${cause.text}` : ''}`),
    problems: link.problems.map(({ message }) => message),
  }),
  useServer(url) {
    // Without `disableBc`, tabs of one browser would also hear each other directly.
    globalThis.provider = new WebsocketProvider(url, 'board', ydoc, { disableBc: true })
  },
  useTabs() {
    new WebsocketProvider('', 'board', ydoc, { connect: false }).connectBc()
  },
  async useStorage() {
    globalThis.storage = new IndexeddbPersistence('board', ydoc)
    await storage.whenSynced
    if (board.tasks.nItems === 0) board.tasks.append(new Task({ text: 'Welcome' }))
  },
})
