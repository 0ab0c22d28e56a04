// List views at two sizes, beside a MobX computed array that is kept observed. Prints milliseconds as JSON.
// Usage: node --expose-gc bench/lists.js [SIZE...]
import assert from 'node:assert/strict'
import * as mobx from 'mobx'
import {
  batch,
  FilteredList,
  GObject,
  ListSelection,
  ListStore,
  MappedList,
  param,
  SortedList,
} from '../dist/index.js'

class Task extends GObject.with({ properties: { rank: param.int(), done: param.boolean() } }) {}

const isOpen = (task) => !task.done
const byRank = (a, b) => a.rank - b.rank
let seed = 1
const random = (bound) => (seed = (seed * 48271) % 0x7fffffff) % bound
const fields = () => ({ rank: random(1e9), done: random(4) === 0 })

function ours(size, isDeep) {
  const create = () => new Task(fields())
  const store = new ListStore(Task, Array.from({ length: size }, create))
  const view = new SortedList(new FilteredList(store, isOpen, { track: isDeep }), byRank, { track: isDeep })
  if (isDeep) new ListSelection(new MappedList(view, GObject, () => new GObject())).select(0)
  return {
    at: (position) => store.getItem(position),
    insert: (position) => store.insert(position, create()),
    remove: (position) => store.remove(position),
    all: () => store.toArray(),
    rows: () => view.toArray(),
    batch,
  }
}

function theirs(size) {
  mobx.configure({ enforceActions: 'never' })
  const array = mobx.observable(Array.from({ length: size }, fields))
  const view = mobx.computed(() => array.filter(isOpen).sort(byRank))
  mobx.autorun(() => view.get())
  return {
    at: (position) => array[position],
    insert: (position) => array.splice(position, 0, fields()),
    remove: (position) => array.splice(position, 1),
    all: () => array.slice(),
    rows: () => view.get(),
    batch: mobx.runInAction,
  }
}

const subjects = {
  'gobject-ts': { create: (size) => ours(size, false), count: 1000 },
  'Tracked, mapped and selected': { create: (size) => ours(size, true), count: 1000 },
  MobX: { create: theirs, count: 1 },
}

function time(action) {
  const start = performance.now()
  action()
  return performance.now() - start
}

/** Milliseconds for each workload: the best of several rounds. */
function measure({ create, count }, size) {
  const list = create(size)
  const times = {}
  const note = (name, ms) => (times[name] = Math.min(times[name] ?? Infinity, ms))
  const each = (action) => time(() => Array.from({ length: count }, () => action(random(size)))) / count
  for (let round = 0; round < (count > 1 ? 7 : 2); round++) {
    note('insert', each(list.insert))
    note(
      'change',
      each((position) => Object.assign(list.at(position), { rank: random(1e9), done: false })),
    )
    note('remove', each(list.remove))
  }
  const all = list.all()
  for (let round = 0; round < 3; round++) {
    globalThis.gc()
    note(
      'changeAll',
      time(() => list.batch(() => all.forEach((task) => Object.assign(task, fields())))),
    )
  }
  const expected = all.filter(isOpen).sort(byRank)
  assert(list.rows().length === expected.length && list.rows().every((row, at) => row === expected[at]))
  if (all[0] instanceof GObject)
    note(
      'disposeAll',
      time(() => all.forEach((task) => task.dispose())),
    )
  return times
}

const sizes = process.argv.length > 2 ? process.argv.slice(2).map(Number) : [10_000, 100_000]
const results = {}
for (const [name, subject] of Object.entries(subjects)) {
  measure(subject, 2000)
  results[name] = sizes.map((size) => measure(subject, size))
}
console.log(JSON.stringify({ sizes, subjects: results }))
