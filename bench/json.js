// Measures loading and saving a list of objects at one size.
// Usage: node --expose-gc bench/json.js COUNT [FILE]. It leaves the text of the mixed items in FILE for JSON-GLib.
// It prints { count, bytes, parse, zod, load, stringify, save, ints: { parse, zod, load } } as JSON: the heap of one
// loaded item, and median milliseconds of CPU time. `zod` is JSON.parse plus a Zod schema with the same checks. `ints` is for
// items of five integers, and the others are for items of mixed kinds.
import assert from 'node:assert/strict'
import { writeFileSync } from 'node:fs'
import { z } from 'zod'
import { GObject, ListStore, param } from '../dist/index.js'
import { fromJson, toJson } from '../dist/json/index.js'
import { median } from './processes.js'

const [count, file] = [Number(process.argv[2]), process.argv[3]]

class Item extends GObject.with({
  properties: {
    itemId: param.int({ min: 0 }),
    title: param.string(),
    price: param.double({ min: 0 }),
    inStock: param.boolean(),
    pageCount: param.int({ min: 0, max: 10_000 }),
  },
}) {}
const itemSchema = z.object({
  'item-id': z.int32().min(0),
  title: z.string(),
  price: z.number().min(0),
  'in-stock': z.boolean(),
  'page-count': z.int32().min(0).max(10_000),
})
const makeItem = (_, i) =>
  new Item({
    itemId: i + 1,
    title: `Title of item ${i}`,
    price: i + 0.25,
    inStock: true,
    pageCount: 1 + (i % 900),
  })

const fiveOf = (make) =>
  Object.fromEntries(['a', 'b', 'c', 'd', 'e'].map((name, index) => [name, make(index)]))
class Ints extends GObject.with({ properties: fiveOf(() => param.int()) }) {}
const intsSchema = z.object(fiveOf(() => z.int32()))
const makeInts = (_, i) => new Ints(fiveOf((index) => i + index + 1))

function cpuTime() {
  const { user, system } = process.cpuUsage()
  return (user + system) / 1000
}

/** The tasks take turns, so that a busy machine slows all alike. A turn is long enough to pay for its garbage. */
function medians(tasks) {
  const [warmUps, rounds, repeats] = [3, 11, Math.ceil(60_000 / count)]
  const samples = Object.entries(tasks).map(([name, task]) => ({ name, task, times: [] }))
  for (let round = -warmUps; round < rounds; round++) {
    for (const { task, times } of samples) {
      const start = cpuTime()
      for (let i = 0; i < repeats; i++) task()
      if (round >= 0) times.push((cpuTime() - start) / repeats)
    }
  }
  return Object.fromEntries(samples.map(({ name, times }) => [name, median(times)]))
}

function workload(itemClass, schema, make) {
  const store = new ListStore(itemClass, Array.from({ length: count }, make))
  const text = toJson(store)
  const listSchema = z.array(schema)
  const loaders = {
    parse: () => JSON.parse(text),
    zod: () => listSchema.parse(JSON.parse(text)),
    load: () => fromJson(new ListStore(itemClass), text),
  }
  assert.equal(JSON.stringify(loaders.zod()), text)
  assert.equal(toJson(loaders.load()), text)
  return { store, text, loaders }
}

const ints = medians(workload(Ints, intsSchema, makeInts).loaders)

const { store, text, loaders } = workload(Item, itemSchema, makeItem)
if (file) writeFileSync(file, text)
const plain = JSON.parse(text)
const mixed = medians({ ...loaders, stringify: () => JSON.stringify(plain), save: () => toJson(store) })

const heapSize = () => (globalThis.gc(), globalThis.gc(), process.memoryUsage().heapUsed)
const before = heapSize()
const loaded = loaders.load()
const bytes = (heapSize() - before) / count
assert.equal(loaded.nItems, count)
console.log(JSON.stringify({ count, bytes, ...mixed, ints }))
