// Measures the cost per item at a small and a large size, and prints both as JSON.
import assert from 'node:assert/strict'
import { Bench } from 'tinybench'
import { GObject, GType, param } from '../dist/index.js'
import { graphCases } from './graph-cases.js'
import { median } from './processes.js'

const keys = ['a', 'b', 'c', 'd', 'e']
const define = (Parent = GObject) =>
  class extends Parent.with({ properties: Object.fromEntries(keys.map((key) => [key, param.int()])) }) {}
const Model = define()

const handler = () => {}

function shuffled(items) {
  for (let i = items.length - 1; i > 0; i--) {
    const j = Math.floor(Math.random() * (i + 1))
    ;[items[i], items[j]] = [items[j], items[i]]
  }
  return items
}

const TOTAL = 100_000

/**
 * For work that changes what it works on, and so cannot simply be repeated. There are always TOTAL items, `count`
 * to an object, so that both sizes give the garbage collector the same heap. `steps` yields before each step.
 */
function phases(count, steps) {
  const times = {}
  for (let round = 0; round < 7; round++) {
    const groups = Array.from({ length: Math.round(TOTAL / count) }, steps)
    const advance = () => groups.map((group) => group.next().value)[0]
    for (let label = advance(); label !== undefined;) {
      const start = performance.now()
      const next = advance()
      if (label) (times[label] ??= []).push(((performance.now() - start) * 1e6) / TOTAL)
      label = next
    }
  }
  return Object.fromEntries(Object.entries(times).map(([label, samples]) => [label, median(samples)]))
}

const UNTIMED = ''

function repeated(action) {
  const run = () => {
    for (let i = 0; i < 1000; i++) action(i)
  }
  const [task] = new Bench({ time: 150, warmupTime: 100, throws: true }).add('', run).runSync()
  return task.result.latency.p50 * 1000
}

const handlers = (count) =>
  phases(count, function* () {
    const model = new Model()
    let heard = 0
    const listener = () => heard++
    yield 'connect'
    const ids = Array.from({ length: count }, () => model.connect('notify::a', listener))
    yield 'call'
    model.a = 1
    yield UNTIMED
    assert.equal(heard, count)
    shuffled(ids)
    yield 'disconnect in random order'
    for (const id of ids) model.disconnect(id)
    assert(!model.hasHandlers('notify::a'))
  })

const bindings = (count) =>
  phases(count, function* () {
    const model = new Model()
    const targets = Array.from({ length: count }, () => new Model())
    yield 'bind'
    const all = targets.map((target) => model.bindProperty('a', target, 'a'))
    yield 'transfer'
    model.a = 1
    yield UNTIMED
    assert(targets.every((target) => target.a === 1))
    shuffled(all)
    yield 'unbind in random order'
    for (const binding of all) binding.unbind()
    assert(!model.hasHandlers('notify::a'))
  })

let nextName = 100_000

function types(count) {
  const start = performance.now()
  // All equally short: from 13 characters on, V8 keeps a joined string in pieces, which slows its lookup.
  const names = Array.from({ length: count }, () => `Type${nextName++}`)
  for (const name of names) define().register(name)
  const register = ((performance.now() - start) * 1e6) / count
  const step = count / 1000
  const plain = new Map(GType.all().map(({ name, id }) => [name, { id }]))
  return {
    register,
    'fromName and isA': repeated((i) => assert(GType.fromName(names[i * step]).isA(GType.OBJECT))),
    'look up in a plain Map, for scale': repeated((i) => assert(plain.get(names[i * step]).id > 0)),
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
  ['Handlers on other properties', bystanders, 0, 100_000],
  ['Depth of inheritance', depth, 2, 20],
  ['Types', types, 1000, 10_000],
  ...graphCases,
]

const rows = cases.flatMap(([what, measure, from, to]) => {
  // Once unmeasured, so that the small size does not pay for compilation.
  measure(measure === types ? 2000 : from + 1)
  const [small, large] = [measure(from), measure(to)]
  return Object.keys(small).map((work) => ({ what, work, from, to, small: small[work], large: large[work] }))
})
console.log(JSON.stringify(rows))
