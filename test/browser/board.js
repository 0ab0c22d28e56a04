// The model that the pages of Vue, Svelte, Lit and Solid show.
import { GObject, ListStore, param, transaction } from 'gobject-ts'

export class Task extends GObject.with({
  properties: { title: param.string(), hours: param.int() },
  rules: { short: ({ hours }) => hours < 100 || 'too long' },
}) {}

export class Board extends GObject.with({
  properties: { tasks: ListStore.param(Task), total: param.int({ computed: true }) },
}) {
  get total() {
    return this.tasks.toArray().reduce((sum, task) => sum + task.hours, 0)
  }
}

export const board = new Board()
board.tasks.append(new Task({ title: 'a', hours: 1 }))
export const log = []

async function isCollected(reference) {
  // For three seconds Vue holds on to every component, in case its developer tools turn up.
  for (let turn = 0; turn < 40; turn++) {
    await new Promise((resolve) => setTimeout(resolve, 200))
    await gc({ type: 'major', execution: 'async' })
    if (!reference.deref()) return true
  }
  return false
}

Object.assign(globalThis, {
  Task,
  Board,
  board,
  log,
  transaction,
  isCollected,
  task: board.tasks.toArray()[0],
})
