// Random edits. A simple one is all or nothing, and none lists a task twice.
import { batch } from 'gobject-ts'
import { deserialize } from 'gobject-ts/json'
import assert from 'node:assert/strict'
import { Bug, Refusal, Task } from './model.js'

export const isRefusal = (error) =>
  [error, error.cause].some(
    (each) => each instanceof Refusal || ['broken-rule', 'invalid-value'].includes(each?.code),
  )

export function newTask(world) {
  const task = new (world.below(3) ? Task : Bug)({ id: ++world.lastId })
  world.tasks.push(task)
  return task
}

/** Gives a choice a place in the trace. */
function chooser({ below, pick, project, tasks, trace }) {
  const noted = (value, text = value) => (trace.push(String(text)), value)
  const oneOf = (rows) => {
    const row = pick(rows)
    return noted(row, `task${row?.id}`)
  }
  return {
    number: (bound) => noted(below(bound)),
    oneOf,
    task: () => oneOf(tasks),
    bug: () => oneOf(tasks.filter((task) => task instanceof Bug)),
    list: () => project[noted(below(3) ? 'tasks' : 'archive')],
  }
}

const unlisted = ({ project, tasks }) =>
  tasks.filter((task) => project.tasks.indexOf(task) < 0 && project.archive.indexOf(task) < 0)

const openTasks = ({ project }) => project.tasks.toArray().filter(({ done }) => !done)

const idsOf = (rows) => Array.from(rows, ({ id }) => id)

function rowsFromServer(world, kept) {
  const rows = kept.map(({ id }) => ({ id, end: 3 + world.below(5), done: world.below(4) === 0 }))
  rows.splice(world.below(rows.length + 1), 0, { id: ++world.lastId, start: world.below(7) })
  world.trace.push(JSON.stringify(rows))
  return rows
}

function load(world, data, options?) {
  deserialize(world.project, data, options)
  world.tasks.push(...world.project.tasks.toArray().filter((task) => !world.tasks.includes(task)))
}

export const simple = {
  title: ({ project }, { number }) => (project.title = 'abcd'[number(4)]),
  rate: ({ project }, { number }) => (project.rate = number(5)),
  limit: ({ project }, { number }) => project.quota?.set({ limit: number(9) }),
  tick: (_, { task }) => ((row) => (row.done = !row.done))(task()),
  start: (_, { task, number }) => (task().start = number(8) - 1),
  span: (_, { task, number }) => task().set({ start: number(6), end: number(9) }),
  tags: (_, { task, number }) => (task().tags = ['x', 'y'].slice(number(3))),
  worst: (_, { bug, number }) => bug()?.set({ worst: number(7) }),
  severity: (_, { bug, number }) => bug()?.set({ end: 4 + number(3), severity: number(7) }),
  current: (world, { oneOf }) => (world.project.current = oneOf(openTasks(world)) ?? null),
  select({ project, selection }, { oneOf }) {
    const row = oneOf(project.agenda.toArray().filter((task) => openTasks({ project }).includes(task)))
    selection.item = row ?? null
  },
  insert(world, { list, number, oneOf }) {
    const store = list()
    store.insert(number(store.nItems + 1), oneOf([world.pick(unlisted(world)) ?? newTask(world)]))
  },
  remove(_, { list, number }) {
    const store = list()
    if (store.nItems > 0) store.remove(number(store.nItems))
  },
  move(world, { list, number }) {
    const [from, to] = [list(), list()]
    if (from.nItems === 0) return
    world.transaction(() => {
      const position = number(from.nItems)
      const row = from.getItem(position)
      from.remove(position)
      to.insert(number(to.nItems + 1), row)
    })
  },
  sort: (_, { list }) => list().sort((a, b) => a.end - b.end || b.id - a.id),
  load: (world, { number }) =>
    load(world, { rate: number(5), current: null, tasks: rowsFromServer(world, []) }),
  merge(world) {
    const kept = world.project.tasks.toArray().filter(() => world.below(4) > 0)
    const tasks = rowsFromServer(world, world.below(3) ? kept : kept.toReversed())
    load(world, { tasks }, { merge: { key: 'id' } })
  },
  loadInHandler(world, { number }) {
    const { project } = world
    const tasks = rowsFromServer(world, [])
    const options = number(2) ? { merge: { key: 'id' } } : {}
    world.transaction(() => {
      const id = project.tasks.connect('items-changed', () => {
        project.tasks.disconnect(id)
        project.tasks.remove(0)
        deserialize(project, { current: null, tasks }, options)
      })
      project.tasks.append(newTask(world))
      assert.deepEqual(idsOf(project.tasks), idsOf(tasks))
    })
    world.tasks.push(...project.tasks)
  },
}

const compound = {
  batch: (_, action) => batch(action),
  transaction: (world, action) => world.attempt(() => world.transaction(action)),
  abort: (world, action) =>
    world.attempt(() =>
      world.transaction(() => {
        action()
        throw new Refusal('Abort')
      }),
    ),
  freeze: ({ project }, action) =>
    batch(() => {
      project.freezeNotify()
      action()
      project.thawNotify()
    }),
}

export function edit(world, depth = 0) {
  const isCompound = depth < 2 && world.below(5) === 0
  const picked = world.pick(Object.keys(isCompound ? compound : world.edits))
  // A binding waits for the batch, by when the task may have left, and a selection refuses such a one.
  const name = picked === 'current' && depth > 0 ? 'select' : picked
  world.trace.push(`${name}(`)
  if (!isCompound) world.attempt(() => world.edits[name](world, chooser(world), depth))
  else
    compound[name](world, () => {
      for (let left = 1 + world.below(3); left > 0; left--) edit(world, depth + 1)
    })
  world.trace.push(')')
}
