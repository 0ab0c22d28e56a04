// Rules, copies, loads and large graphs. Each row has two sides, `ours` and `rival`, whose `verify` gets what `run` gave.
import assert from 'node:assert/strict'
import * as mobx from 'mobx'
import { clone } from '../../dist/graph/index.js'
import { batch, computed, effect, GObject, ListStore, param } from '../../dist/index.js'
import { fromJson, serialize, toJson } from '../../dist/json/index.js'
import * as alien from '../subjects/own-alien-signals.js'
import { variantOf } from '../variant.js'

mobx.configure({ enforceActions: 'never' })

const { index, kind } = variantOf(import.meta.url)
const number = kind === 'int' ? param.int : param.double
const times = (length, make) => Array.from({ length }, (_, at) => make(at))
// A property of its own gives each copy's classes a shape of their own.
const own = () => (index > 0 ? { [`own${index}`]: number() } : {})

const ends = () => ({ low: number(), high: number(), ...own() })
class Pair extends GObject.with({ properties: ends() }) {}
class Range extends GObject.with({
  properties: ends(),
  rules: { ordered: ({ low, high }) => low <= high },
}) {}

class MobxPair {
  low = 0
  high = 0

  constructor() {
    mobx.makeObservable(this, { low: mobx.observable, high: mobx.observable })
  }
}

class MobxRange extends MobxPair {
  constructor() {
    super()
    mobx.intercept(this, (change) => {
      const isOrdered = change.name === 'low' ? change.newValue <= this.high : this.low <= change.newValue
      if (!isOrdered) throw new RangeError('low is above high')
      return change
    })
  }
}

class Row extends GObject.with({
  properties: {
    id: param.int(),
    title: param.string(),
    points: number(),
    price: param.double(),
    done: param.boolean(),
    ...own(),
  },
}) {}
class Table extends GObject.with({ properties: { rows: ListStore.param(Row) } }) {}
class Cell extends GObject.with({ properties: { value: number(), ...own() } }) {}

/** @param share The part of the full sizes to use. */
export function workloads(share) {
  const [OBJECTS, ROWS, SOURCES, LAYERS] = [1000, 20_000, 5000, 1000].map((size) => size * share)

  /** `write(objects, value)` must leave each object's `high` at the value. */
  function writing(Class, write) {
    const objects = times(OBJECTS, () => new Class())
    let value = 0
    return {
      run: () => write(objects, ++value),
      verify: () => assert(objects.every(({ high }) => high === value)),
    }
  }

  const setting = (Ours, Rival) => ({
    operations: OBJECTS,
    ours: writing(Ours, (objects, value) => {
      for (const each of objects) each.set({ high: value, low: value - 1 })
    }),
    rival: writing(Rival, (objects, value) => {
      for (const each of objects) {
        mobx.runInAction(() => {
          each.high = value
          each.low = value - 1
        })
      }
    }),
  })

  const rowData = (id) => ({ id, title: `Row ${id}`, points: (id % 13) + 1, price: id + 0.5, done: true })
  const table = () =>
    new Table({
      rows: new ListStore(
        Row,
        times(ROWS, (at) => new Row(rowData(at + 1))),
      ),
    })

  function loading(run) {
    const expected = rowData(ROWS)
    return {
      run,
      verify: ({ rows }) =>
        assert.deepEqual(rows instanceof ListStore ? serialize(rows).at(-1) : rows.at(-1), expected),
    }
  }

  /** Four sources under layers of four values, each of which mixes those below. */
  function layered({ source, derive, watch, writeAll }) {
    const sources = times(4, source)
    let layer = sources.map(({ read }) => read)
    const seen = []
    for (let level = 0; level < LAYERS; level++) {
      const [a, b, c, d] = layer
      layer = [derive(() => b()), derive(() => a() - c()), derive(() => b() + d()), derive(() => c())]
      layer.forEach((read, at) => watch(() => void (seen[level * 4 + at] = read())))
    }
    let values = [1, 2, 3, 4]
    return {
      run: () => writeAll(sources, (values = values.toReversed())),
      verify() {
        let [a, b, c, d] = values
        for (let level = 0; level < LAYERS; level++) [a, b, c, d] = [b, a - c, b + d, c]
        assert.deepEqual(seen.slice(-4), [a, b, c, d])
      },
    }
  }

  const sumsUp = (total) => assert.equal(total, SOURCES * (SOURCES - 1))

  return {
    ruledWrite: () => ({
      operations: OBJECTS,
      ours: writing(Range, (objects, value) => {
        for (const each of objects) each.high = value
      }),
      rival: writing(MobxRange, (objects, value) => {
        for (const each of objects) each.high = value
      }),
    }),

    set: () => setting(Pair, MobxPair),
    ruledSet: () => setting(Range, MobxRange),

    ruledConstruct() {
      const made = times(OBJECTS, () => undefined)
      const verify = () => assert(made.every(({ high }, at) => high === at + 1))
      return {
        operations: OBJECTS,
        ours: {
          run() {
            for (let at = 0; at < OBJECTS; at++) made[at] = new Range({ low: 1, high: at + 1 })
          },
          verify,
        },
        rival: {
          run() {
            for (let at = 0; at < OBJECTS; at++) made[at] = new Pair({ low: 1, high: at + 1 })
          },
          verify,
        },
      }
    },

    clone() {
      const original = table()
      const data = { rows: times(ROWS, (at) => rowData(at + 1)) }
      return {
        operations: 1,
        ours: loading(() => clone(original)),
        rival: loading(() => structuredClone(data)),
      }
    },

    references() {
      const [withIds, text] = [toJson(table(), { references: true }), toJson(table())]
      return {
        operations: 1,
        ours: loading(() => fromJson(Table, withIds, { references: true })),
        rival: loading(() => fromJson(Table, text)),
      }
    },

    merge() {
      const target = table()
      const [text, first] = [toJson(target), target.rows.first]
      const merge = () => {
        assert(fromJson(target, text, { merge: { key: 'id' } }).rows.first === first)
        return target
      }
      return { operations: 1, ours: loading(merge), rival: loading(() => fromJson(Table, text)) }
    },

    create: () => ({
      operations: SOURCES,
      ours: {
        run() {
          let total = 0
          const stoppers = times(SOURCES, (value) => {
            const cell = new Cell({ value })
            const double = computed(() => cell.value * 2)
            return effect(() => void (total += double.get()))
          })
          for (const stop of stoppers) stop()
          return total
        },
        verify: sumsUp,
      },
      rival: {
        run() {
          let total = 0
          const stoppers = times(SOURCES, (value) => {
            const cell = alien.signal(value)
            const double = alien.computed(() => cell() * 2)
            return alien.effect(() => void (total += double()))
          })
          for (const stop of stoppers) stop()
          return total
        },
        verify: sumsUp,
      },
    }),

    layers: () => ({
      operations: 1,
      ours: layered({
        source(at) {
          const cell = new Cell({ value: at + 1 })
          return { cell, read: () => cell.value }
        },
        derive(getter) {
          const derived = computed(getter)
          return () => derived.get()
        },
        watch: effect,
        writeAll: (sources, values) =>
          batch(() => sources.forEach(({ cell }, at) => (cell.value = values[at]))),
      }),
      rival: layered({
        source(at) {
          const cell = alien.signal(at + 1)
          return { cell, read: () => cell() }
        },
        derive(getter) {
          const derived = alien.computed(getter)
          return () => derived()
        },
        watch: alien.effect,
        writeAll(sources, values) {
          alien.startBatch()
          sources.forEach(({ cell }, at) => cell(values[at]))
          alien.endBatch()
        },
      }),
    }),
  }
}
