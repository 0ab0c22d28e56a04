import { GObject, param } from 'gobject-ts'
import { fromJson } from 'gobject-ts/json'
import { expect, test } from 'vitest'

const base = () =>
  GObject.with({ properties: { a: param.int(), b: param.int(), c: param.int(), d: param.int() } })

function copyInLoop(props) {
  const copy = {}
  for (const key in props) copy[key] = props[key]
  return copy
}

test.each([
  ['passes them on', (props) => props, {}],
  ['spreads them', (props) => ({ ...props }), {}],
  ['copies them in a loop', copyInLoop, {}],
  ['freezes them', Object.freeze, {}],
  ['changes one', (props) => Object.assign(props, { b: 5 }), { b: 5 }],
  ['adds one', (props) => Object.assign(props, { d: 4 }), { d: 4 }],
  ['removes one', (props) => (delete props.b, props), { b: 0 }],
])('the first load of a class gives all values to a constructor that %s', (_, prepare, changed) => {
  class Triple extends base() {
    // With a default, its length does not tell the load that it takes values.
    constructor(props = {}) {
      super(prepare(props))
    }
  }
  expect(fromJson(Triple, '{"a":1,"b":2,"c":3}').toJSON()).toEqual({ a: 1, b: 2, c: 3, d: 0, ...changed })
})
