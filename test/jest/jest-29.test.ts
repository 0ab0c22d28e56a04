import { expect as jest } from 'expect-29'
import { expect, test } from 'vitest'
import { busy, expectShortDiffs, Point } from './diffs.js'

test.each(['toEqual', 'toStrictEqual'])('%s shows the property that differs', (matcher) => {
  expectShortDiffs(jest, matcher)
})

test('a tool that calls every getter meets no error, and nothing of other objects', () => {
  const { shape, helpers } = busy(1, 1)
  const bystander = new Point()
  shape.bindProperty('size', bystander, 'a')
  const met = new Set([shape, ...helpers])
  for (const object of met) {
    for (let level = object; level && level !== Object.prototype; level = Object.getPrototypeOf(level))
      for (const key of Reflect.ownKeys(level))
        if (typeof object[key] === 'object' && object[key] !== null) met.add(object[key])
  }
  expect({ bystander: met.has(bystander), point: met.has(shape.points.first) }).toEqual({
    bystander: false,
    point: true,
  })
})
