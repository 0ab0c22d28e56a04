import { GObject, param } from 'gobject-ts'
import { expect, test } from 'vitest'

test('of two spellings in one set, the rules judge the one that is stored', () => {
  class Range extends GObject.with({
    properties: { low: param.int(), highEnd: param.int({ default: 10 }) },
    rules: { ordered: ({ low, highEnd }) => low <= highEnd },
  }) {}
  const range = new Range()
  expect(() => range.set({ highEnd: 100, 'high-end': 10, low: 50 })).toThrow('ordered')
  expect(range.toJSON()).toEqual({ low: 0, highEnd: 10 })
})

test('a rule gets only real values from a getter', () => {
  const seen = new Set()
  class Square extends GObject.with({
    properties: { side: param.int(), area: param.int({ computed: true }) },
    rules: { small: ({ area }) => (seen.add(area), area < 10) },
  }) {
    get area() {
      return this.side ** 2
    }
  }
  expect(() => (new Square().side = 4)).toThrow('small')
  expect([...seen]).toEqual([0, 16])
})
