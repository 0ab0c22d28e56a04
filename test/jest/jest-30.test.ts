import { expect as jest } from 'expect'
import { GObject, param } from 'gobject-ts'
import { expect, test } from 'vitest'
import { expectShortDiffs, Shape } from './diffs.js'

test.each(['toEqual', 'toStrictEqual'])('%s shows the property that differs', (matcher) => {
  expectShortDiffs(jest, matcher)
})

test('a diff calls no getter that has to refuse', () => {
  class Login extends GObject.with({
    properties: { a: param.int(), key: param.string({ writeOnly: true }) },
  }) {}
  const change = (a) => ({ object: new Login({ a, key: 'secret' }), property: Shape.findProperty('name') })
  expect(() => jest(change(1)).toEqual(change(2))).toThrow(/"a": 2/)
})
