// Measures the cost per item at a small and a large size, and prints both as JSON.
import assert from 'node:assert/strict'
import { Bench } from 'tinybench'
import { GObject, GType, param } from '../dist/index.js'
import { median } from './processes.js'

const keys = ['a', 'b', 'c', 'd', 'e']
const define = (Parent = GObject) =>
  class extends Parent.with({ properties: Object.fromEntries(keys.map((key) => [key, param.int()])) }) {}
const Model = define()

let calls = 0
const handler = () => {
  calls++
}

function shuffled(items) {
  for (let i = items.length - 1; i > 0; i--) {
    const j = Math.floor(Math.random() * (i + 1))
    ;[items[i], items[j]] = [items[j], items[i]]
  }
  return items
}

/** For work that changes what it works on, and so cannot simply be repeated. */
function phases(count, run) {
  const times = {}
  const time = (label, action) => {
    const start = performance.now()
    const result = action()
    ;(times[label] ??= []).push(((performance.now() - start) * 1e6) / count)
    return result
  }
  for (let round = 0; round < 700_000 / count; round++) run(time)
  return Object.fromEntries(Object.entries(times).map(([label, samples]) => [label, median(samples)]))
}

function repeated(action) {
  const run = () => {
    for (let i = 0; i < 1000; i++) action(i)
  }
  const [task] = new Bench({ time: 150, warmupTime: 100, throws: true }).add('', run).runSync()
  return task.result.latency.p50 * 1000
}

const handlers = (count) =>
  phases(count, (time) => {
    const model = new Model()
    const ids = time('connect', () =>
      Array.from({ length: count }, () => model.connect('notify::a', handler)),
    )
    calls = 0
    time('call', () => (model.a = 1))
    assert.equal(calls, count)
    shuffled(ids)
    time('disconnect in random order', () => ids.forEach((id) => model.disconnect(id)))
    assert(!model.hasHandlers('notify::a'))
  })

const bindings = (count) =>
  phases(count, (time) => {
    const model = new Model()
    const targets = Array.from({ length: count }, () => new Model())
    const all = time('bind', () => targets.map((target) => model.bindProperty('a', target, 'a')))
    time('transfer', () => (model.a = 1))
    assert(targets.every((target) => target.a === 1))
    shuffled(all)
    time('unbind in random order', () => all.forEach((binding) => binding.unbind()))
    assert(!model.hasHandlers('notify::a'))
  })

const plainMap = (count) =>
  phases(count, (time) => {
    const map = new Map()
    const keys = time('set', () => Array.from({ length: count }, (_, i) => (map.set(i, { i }), i)))
    shuffled(keys)
    time('delete in random order', () => keys.forEach((key) => map.delete(key)))
  })

function types(count) {
  const start = performance.now()
  const names = Array.from({ length: count }, (_, i) => `Type${count}x${i}`)
  for (const name of names) define().register(name)
  const register = ((performance.now() - start) * 1e6) / count
  const step = count / 1000
  return {
    register,
    'fromName and isA': repeated((i) => assert(GType.fromName(names[i * step]).isA(GType.OBJECT))),
  }
}

function depth(levels) {
  let Leaf = Model
  for (let level = 1; level < levels; level++) Leaf = class extends Leaf {}
  const leaf = new Leaf()
  leaf.connect('notify::a', handler)
  const kept = []
  let Plain = class {}
  for (let level = 0; level <= levels; level++) Plain = class extends Plain {}
  return {
    'notified write': repeated((i) => (leaf.a = i)),
    isA: repeated(() => assert(leaf.gtype.isA(Model.gtype))),
    construct: repeated((i) => (kept[i] = new Leaf())),
    'construct a plain class, for scale': repeated((i) => (kept[i] = new Plain())),
  }
}

function bystanders(count) {
  const model = new Model()
  model.connect('notify::a', handler)
  for (let i = 0; i < count; i++) model.connect('notify::b', handler)
  return { 'notified write': repeated((i) => (model.a = i)) }
}

const cases = [
  ['Handlers on one object', handlers, 10_000, 100_000],
  ['Bindings on one object', bindings, 10_000, 100_000],
  ['A plain Map, for scale', plainMap, 10_000, 100_000],
  ['Handlers on other properties', bystanders, 0, 100_000],
  ['Depth of inheritance', depth, 2, 20],
  ['Types', types, 1000, 10_000],
]

const rows = cases.flatMap(([what, measure, from, to]) => {
  // Once unmeasured, so that the small size does not pay for compilation.
  measure(measure === types ? 2000 : from + 1)
  const [small, large] = [measure(from), measure(to)]
  return Object.keys(small).map((work) => ({ what, work, from, to, small: small[work], large: large[work] }))
})
console.log(JSON.stringify(rows))
