// Graphs of derived values over the subject's properties. An operation is one change, with all that follows from it.
import assert from 'node:assert/strict'
import { variantOf } from '../variant.js'

const { kind, valueAt } = variantOf(import.meta.url)
const [DEPTH, BREADTH, SIDES, ROWS, BATCHED] = [50, 50, 5, 200, 10]

const times = (length, make) => Array.from({ length }, (_, index) => make(index))

export function workloads({ Model, batch, computed, effect, read }, count) {
  /**
   * Puts an effect on each of `readers`. Every change must run each effect once, and leave it with the value
   * `expected(written, index)`.
   */
  function observed(readers, change, expected) {
    let [changes, runs] = [0, -readers.length]
    const seen = readers.map(() => 0)
    readers.forEach((reader, index) =>
      effect(() => {
        seen[index] = reader()
        runs++
      }),
    )
    return {
      run() {
        for (let i = 0; i < count; i++) change(valueAt(++changes), changes)
      },
      verify() {
        assert(changes > 0 && runs === changes * readers.length, `${runs} runs for ${changes} changes`)
        seen.forEach((value, index) => assert.equal(value, expected(valueAt(changes), index)))
      },
    }
  }

  function totalOf(models) {
    return computed(() => {
      let sum = 0
      for (let i = 0; i < models.length; i++) sum += models[i].a
      return sum
    })
  }

  function oneEffect() {
    const model = new Model()
    return observed(
      [() => model.a],
      (value) => (model.a = value),
      (value) => value,
    )
  }

  function passedOn() {
    const model = new Model()
    const copy = computed(() => model.a)
    return observed(
      [() => read(copy)],
      (value) => (model.a = value),
      (value) => value,
    )
  }

  // The other rows add.
  if (kind === 'string' || kind === 'boolean') return { effect: oneEffect, passedOn }

  return {
    effect: oneEffect,

    chain() {
      const model = new Model()
      let last = computed(() => model.a + 1)
      for (let level = 1; level < DEPTH; level++) {
        const previous = last
        last = computed(() => read(previous) + 1)
      }
      return observed(
        [() => read(last)],
        (value) => (model.a = value),
        (value) => value + DEPTH,
      )
    },

    fan() {
      const model = new Model()
      const branches = times(BREADTH, (index) => computed(() => model.a + index))
      const readers = branches.map((branch) => () => read(branch))
      return observed(
        readers,
        (value) => (model.a = value),
        (value, index) => value + index,
      )
    },

    diamond() {
      const model = new Model()
      const sides = times(SIDES, () => computed(() => model.a + 1))
      const sum = computed(() => {
        let total = 0
        for (let i = 0; i < sides.length; i++) total += read(sides[i])
        return total
      })
      return observed(
        [() => read(sum)],
        (value) => (model.a = value),
        (value) => SIDES * (value + 1),
      )
    },

    total() {
      const models = times(ROWS, () => new Model())
      const total = totalOf(models)
      return observed(
        [() => read(total)],
        (value, change) => (models[change % ROWS].a = value),
        () => models.reduce((sum, model) => sum + model.a, 0),
      )
    },

    batched() {
      const models = times(BATCHED, () => new Model())
      const total = totalOf(models)
      const writeAll = (value) =>
        batch(() => {
          for (let i = 0; i < models.length; i++) models[i].a = value
        })
      return observed([() => read(total)], writeAll, (value) => BATCHED * value)
    },
  }
}
