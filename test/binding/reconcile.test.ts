import { batch, GObject, param, SKIP } from 'gobject-ts'
import { expect, test } from 'vitest'
import { expectRefusal } from '../types/support.js'

class Model extends GObject.with({
  properties: { level: param.int({ min: 0, max: 10, check: (level) => level !== 7 }) },
}) {}
class View extends GObject.with({ properties: { value: param.double(), text: param.string() } }) {}

function bound(options = { reconcile: true }) {
  const [model, view] = [new Model(), new View()]
  model.bindProperty('level', view, 'value', { bidirectional: true, ...options })
  return { model, view, ends: () => [model.level, view.value] }
}

test('without reconcile the ends can differ, as in GLib', () => {
  const { view, ends } = bound({})
  view.value = 50
  expect(ends()).toEqual([10, 50])
})

test('the sender takes what clamping or truncation left, also if the receiver did not change', () => {
  const { view, ends } = bound()
  for (const [sent, ended] of [
    [50, 10],
    [60, 10],
    [2.5, 2],
  ]) {
    view.value = sent
    expect(ends()).toEqual([ended, ended])
  }
  batch(() => (view.value = 50))
  expect(ends()).toEqual([10, 10])
})

test("the sender takes what the receiver's handler made of the value", () => {
  const { model, view, ends } = bound()
  model.connect('notify::level', () => (model.level -= model.level % 2))
  view.value = 5
  expect(ends()).toEqual([4, 4])
})

test('after a refusal the sender goes back, and the error reaches the caller', () => {
  const { view, ends } = bound()
  view.value = 3
  expectRefusal(() => (view.value = 7), 'invalid-value')
  expect(ends()).toEqual([3, 3])
})

test('a skipped value and a rounding error leave the sender alone', () => {
  const [celsius, fahrenheit] = [new View(), new View()]
  celsius.bindProperty('value', fahrenheit, 'value', {
    bidirectional: true,
    reconcile: true,
    transformTo: (c) => (c < -273 ? SKIP : c * 1.8 + 32),
    transformFrom: (f) => (f - 32) / 1.8,
  })
  for (const value of [20.1, 0.3, -300]) {
    celsius.value = value
    expect(celsius.value).toBe(value)
  }
})

test('reconcile needs a two-way binding', () => {
  expectRefusal(() => bound({ bidirectional: false, reconcile: true }), 'invalid-argument', 'bidirectional')
})

test('a binding tells its options, defaults included', () => {
  const given = { transformTo: String, syncCreate: false }
  const binding = new Model().bindProperty('level', new View(), 'text', given)
  given.syncCreate = true
  const switches = { bidirectional: false, invertBoolean: false, reconcile: false, weak: false }
  expect(binding.options).toEqual({ ...switches, syncCreate: false, transformTo: String })
  expect(new Model().bindProperty('level', new View(), 'value').options).toEqual({
    ...switches,
    syncCreate: true,
  })
})
