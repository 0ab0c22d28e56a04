// Measures loading and saving a list of objects at one size, and prints milliseconds and bytes as JSON.
// Usage: node --expose-gc bench/json.js COUNT FILE. It leaves the text in FILE for JSON-GLib.
import assert from 'node:assert/strict'
import { writeFileSync } from 'node:fs'
import { Bench } from 'tinybench'
import { GObject, ListStore, param } from '../dist/index.js'
import { fromJson, toJson } from '../dist/json/index.js'

const count = Number(process.argv[2])

class Item extends GObject.with({
  properties: {
    itemId: param.int({ min: 0 }),
    title: param.string(),
    price: param.double({ min: 0 }),
    inStock: param.boolean(),
    pageCount: param.int({ min: 0, max: 10_000 }),
  },
}) {}

const makeItem = (_, i) =>
  new Item({
    itemId: i + 1,
    title: `Title of item ${i}`,
    price: i + 0.25,
    inStock: true,
    pageCount: 1 + (i % 900),
  })
const store = new ListStore(Item, Array.from({ length: count }, makeItem))
const text = toJson(store)
const plain = JSON.parse(text)
writeFileSync(process.argv[3], text)

const load = () => fromJson(new ListStore(Item), text)
const tasks = new Bench({ time: 600, iterations: 9, warmupIterations: 3, throws: true })
  .add('parse', () => JSON.parse(text))
  .add('load', load)
  .add('stringify', () => JSON.stringify(plain))
  .add('save', () => toJson(store))
  .runSync()

const heapSize = () => (globalThis.gc(), globalThis.gc(), process.memoryUsage().heapUsed)
const before = heapSize()
const loaded = load()
const bytes = (heapSize() - before) / count
assert.equal(toJson(loaded), text)
console.log(
  JSON.stringify({
    count,
    bytes,
    ...Object.fromEntries(tasks.map((task) => [task.name, task.result.latency.p50])),
  }),
)
