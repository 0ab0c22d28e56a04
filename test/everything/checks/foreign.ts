import assert from 'node:assert/strict'
import { identityOf, keysOf } from '../state.js'

/** What users write, and for each list and task how often it is listed. */
function readCells({ project, tasks }) {
  const cells = new Map([
    ['title', project.title],
    ['rate', project.rate],
    ['limit', project.quota.limit],
  ])
  for (const task of tasks) {
    const name = `task${task.id}${identityOf(task)}`
    for (const key of keysOf(task)) cells.set(`${name}.${key}`, String(task[key]))
    for (const list of ['tasks', 'archive'])
      cells.set(`${name} in ${list}`, project[list].toArray().filter((row) => row === task).length)
  }
  return cells
}

/** An undo or redo gives a cell only a value that it has had since its last foreign change. */
export function undoKeepsForeignChanges(world) {
  const since = new Map()
  let cells = readCells(world)
  return {
    afterStep({ history, isForeign }) {
      const before = cells
      cells = readCells(world)
      for (const [name, value] of cells) {
        if (value === before.get(name)) continue
        if (isForeign) since.set(name, new Set([value]))
        else if (history !== world.mine) since.get(name)?.add(value)
        else assert(since.get(name)?.has(value) ?? true, `${name} has gone back to ${value}`)
      }
    },
  }
}

export function noRowIsListedTwice({ project }) {
  return {
    afterStep() {
      const rows = [...project.tasks, ...project.archive].map(identityOf)
      assert.deepEqual(rows, [...new Set(rows)])
    },
  }
}
