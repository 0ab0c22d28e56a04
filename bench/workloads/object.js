// Each workload does one operation on each of many instances, and can prove afterwards that it happened.
import assert from 'node:assert/strict'
import { variantOf } from '../variant.js'

const { valueAt } = variantOf(import.meta.url)

/** Returns, for each row that the subject can do, a function that sets it up and gives `{ run, verify }`. */
export function workloads(subject, count) {
  const { Model, listen, unlisten, bind, writeAll, onPing } = subject
  const create = () => Array.from({ length: count }, () => new Model())
  let round = 0
  let calls = 0
  const handler = () => {
    calls++
  }
  const nextValue = () => valueAt(++round)
  const expectWritten = (models) => assert(models.every((model) => model.a === valueAt(round)))

  /** Starts counting after the set-up, since an effect runs once when it is made. */
  function heard(run) {
    round = calls = 0
    return {
      run,
      verify: () => assert(round > 0 && calls === round * count, `${calls} calls in ${round} rounds`),
    }
  }

  return {
    read() {
      const models = create()
      const value = nextValue()
      for (const model of models) model.a = value
      let hits = 0
      const run = () => {
        let found = 0
        for (let i = 0; i < models.length; i++) if (models[i].a === value) found++
        hits = found
      }
      return { run, verify: () => assert.equal(hits, count) }
    },

    write() {
      const models = create()
      const run = () => {
        const value = nextValue()
        for (let i = 0; i < models.length; i++) models[i].a = value
      }
      return { run, verify: () => expectWritten(models) }
    },

    notify() {
      const models = create()
      for (const model of models) listen(model, handler)
      return heard(() => {
        const value = nextValue()
        for (let i = 0; i < models.length; i++) models[i].a = value
      })
    },

    binding() {
      const sources = create()
      const targets = create()
      sources.forEach((source, i) => bind(source, targets[i]))
      const run = () => {
        const value = nextValue()
        const models = round & 1 ? sources : targets
        for (let i = 0; i < models.length; i++) models[i].a = value
      }
      return { run, verify: () => expectWritten([...sources, ...targets]) }
    },

    construct() {
      const models = create()
      const before = models[0]
      const run = () => {
        for (let i = 0; i < models.length; i++) models[i] = new Model()
      }
      return { run, verify: () => assert.notEqual(models[0], before) }
    },

    constructWith() {
      const models = create()
      const run = () => {
        const value = nextValue()
        for (let i = 0; i < models.length; i++) {
          models[i] = new Model({ a: value, b: value, c: value, d: value, e: value })
        }
      }
      return { run, verify: () => expectWritten(models) }
    },

    batch:
      writeAll &&
      (() => {
        const models = create()
        for (const model of models) listen(model, handler)
        return heard(() => {
          const value = nextValue()
          for (let i = 0; i < models.length; i++) writeAll(models[i], value)
        })
      }),

    connect() {
      const models = create()
      const run = () => {
        for (let i = 0; i < models.length; i++) unlisten(models[i], listen(models[i], handler))
      }
      const verify = () => {
        calls = 0
        models[0].a = valueAt(1)
        assert.equal(calls, 0)
      }
      return { run, verify }
    },

    emit:
      onPing &&
      (() => {
        const models = create()
        for (const model of models) onPing(model, handler)
        return heard(() => {
          const value = nextValue()
          for (let i = 0; i < models.length; i++) models[i].emit('ping', value)
        })
      }),
  }
}
