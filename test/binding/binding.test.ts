import { SKIP } from 'gobject-ts'
import { expect, test, vi } from 'vitest'
import { codeOf, thrownBy, throwing } from '../signals/fixtures.js'
import { dials, valuesOf } from './fixtures.js'

test('a binding copies at once and then follows one way', () => {
  const [a, b] = dials(1, 0)
  a.bindProperty('value', b, 'value')
  expect(b.value).toBe(1)
  a.value = 2
  expect(b.value).toBe(2)
  b.value = 3
  expect(a.value).toBe(2)
})
test('syncCreate: false waits for a notification', () => {
  const [a, b] = dials(1, 0)
  a.bindProperty('value', b, 'value', { syncCreate: false })
  expect(b.value).toBe(0)
  a.notify('value')
  expect(b.value).toBe(1)
})
test.each(['unbind', Symbol.dispose])('%s ends both directions, and may be repeated', (method) => {
  const [a, b] = dials(0, 0),
    binding = a.bindProperty('smallValue', b, 'value', { bidirectional: true })
  expect([binding.sourceProperty, binding.targetProperty, binding.isBound]).toEqual([
    'small-value',
    'value',
    true,
  ])
  expect(binding.source).toBe(a)
  expect(binding.target).toBe(b)
  binding[method]()
  binding[method]()
  expect([binding.isBound, binding.source, binding.target]).toEqual([false, null, null])
  expect([a.hasHandlers('notify::smallValue'), b.hasHandlers('notify::value')]).toEqual([false, false])
})
test('a binding ignores the echo of its own write', () => {
  const [a, b] = dials(1, 0)
  a.bindProperty('value', b, 'value', {
    bidirectional: true,
    transformTo: (n) => n + 1,
    transformFrom: (n) => n * 10,
  })
  a.value = 2
  expect(valuesOf(a, b)).toEqual([2, 3])
  b.value = 5
  expect(valuesOf(a, b)).toEqual([50, 5])
})
test.each([
  [99, 10],
  [-4, 0],
  [2.9, 2],
  [-0.5, 0],
  [Infinity, 10],
])("a transform's %d arrives as %d", (sent, got) => {
  const [a, b] = dials(1, 0)
  b.smallValue = 5
  a.bindProperty('value', b, 'smallValue', { bidirectional: true, transformTo: () => sent })
  expect([a.value, b.smallValue]).toEqual([1, got])
})
test('invertBoolean works both ways', () => {
  const [a, b] = dials(0, 0)
  a.bindProperty('on', b, 'on', { invertBoolean: true, bidirectional: true })
  expect(b.on).toBe(true)
  b.on = false
  expect(a.on).toBe(true)
})
test('SKIP leaves the other side alone', () => {
  const [a, b] = dials(-1, 5),
    positive = (n) => (n > 0 ? n : SKIP)
  a.bindProperty('value', b, 'value', { bidirectional: true, transformTo: positive, transformFrom: positive })
  expect(b.value).toBe(5)
  b.value = -2
  expect(a.value).toBe(-1)
})
test('a binding takes its turn among the notify handlers, and waits for a thaw', () => {
  const [a, b] = dials(0, 0),
    seen = [],
    look = () => seen.push(b.value)
  a.connect('notify', look)
  a.bindProperty('value', b, 'value')
  a.connect('notify', look)
  a.withFrozenNotify(() => {
    a.value = 1
    look()
  })
  expect(seen).toEqual([0, 0, 1])
})
test('a ring of two-way bindings settles from any member', () => {
  const ring = dials(0, 0, 0)
  ring.forEach((dial, i) => dial.bindProperty('value', ring[(i + 1) % 3], 'value', { bidirectional: true }))
  for (const [i, dial] of ring.entries()) {
    dial.value = i + 1
    expect(valuesOf(...ring)).toEqual([i + 1, i + 1, i + 1])
  }
})
test('a ring that never settles is abandoned', () => {
  const [a, b] = dials(0, 0),
    options = { syncCreate: false, transformTo: (n) => n + 1 }
  a.bindProperty('value', b, 'value', options)
  const back = b.bindProperty('value', a, 'value', options)
  expect(codeOf(() => (a.value = 1))).toBe('emission-loop')
  back.unbind()
  a.value = 1
  expect(b.value).toBe(2)
})
test('a target handler that corrects the source leaves both ends equal', () => {
  const [a, b] = dials(0, 0)
  a.bindProperty('value', b, 'value')
  b.connect('notify::value', () => (a.value = Math.min(a.value, 5)))
  a.value = 9
  expect(valuesOf(a, b)).toEqual([5, 5])
})
test.each(['5', null, undefined, NaN, 5n])(
  '%s from a transform throws, and the binding stays usable',
  (wrong) => {
    const [a, b] = dials(1, 0)
    a.bindProperty('value', b, 'smallValue', { transformTo: (n) => (n === 2 ? wrong : n) })
    expect(codeOf(() => (a.value = 2))).toBe('invalid-value')
    expect([a.value, b.smallValue]).toEqual([2, 1])
    a.value = 3
    expect(b.smallValue).toBe(3)
  },
)
test('a throwing target handler leaves the binding usable', () => {
  const [a, b] = dials(0, 0),
    error = new Error('view')
  a.bindProperty('value', b, 'value', { bidirectional: true })
  b.connect('notify', throwing(error), { once: true })
  expect(thrownBy(() => (a.value = 1))).toBe(error)
  b.value = 2
  expect(a.value).toBe(2)
})
test('a transform that unbinds writes nothing', () => {
  const [a, b] = dials(0, 0)
  const binding = a.bindProperty('value', b, 'value', {
    syncCreate: false,
    transformTo: (n) => {
      binding.unbind()
      return n
    },
  })
  a.value = 1
  expect(b.value).toBe(0)
})
test('aborting unbinds, and an aborted signal binds nothing', () => {
  const [a, b] = dials(1, 0),
    controller = new AbortController()
  const bind = () => a.bindProperty('value', b, 'value', { signal: controller.signal })
  const binding = bind()
  controller.abort()
  a.value = 2
  expect([binding.isBound, bind().isBound, b.value]).toEqual([false, false, 1])
})
test.each([
  ['secret', 'value', {}, 'write-only'],
  ['value', 'reading', {}, 'read-only'],
  ['value', 'serial', {}, 'construct-only'],
  ['reading', 'value', { bidirectional: true }, 'read-only'],
  ['value', 'secret', { bidirectional: true }, 'write-only'],
  ['text', 'value', {}, 'inconvertible'],
  ['value', 'text', { bidirectional: true }, 'inconvertible'],
  ['value', 'on', { invertBoolean: true }, 'inconvertible'],
  ['value', 'valeu', {}, 'unknown-property'],
  ['value', 'value', { bidirectonal: true }, 'invalid-argument'],
  ['value', 'value', { transformFrom: Number }, 'invalid-argument'],
  ['value', 'value', { transformTo: String }, 'invalid-value'],
])('%s to %s with %o is refused and leaves no trace', (name, targetName, options, code) => {
  const [a, b] = dials(1, 0),
    heard = vi.fn()
  b.connect('notify', heard)
  expect(codeOf(() => a.bindProperty(name, b, targetName, options))).toBe(code)
  expect(a.hasHandlers(`notify::${name}`)).toBe(false)
  expect(heard).not.toHaveBeenCalled()
})
test('an object binds to its other properties, but a property not to itself', () => {
  const [a] = dials(3)
  a.bindProperty('value', a, 'text')
  expect(a.text).toBe('3')
  expect(codeOf(() => a.bindProperty('smallValue', a, 'small_value'))).toBe('invalid-argument')
  expect(codeOf(() => a.bindProperty('value', { value: 0 }, 'value'))).toBe('invalid-argument')
})

test('invertBoolean and a transform exclude each other', () => {
  const [source, target] = dials(0, 0)
  for (const direction of ['transformTo', 'transformFrom']) {
    const options = { invertBoolean: true, bidirectional: true, [direction]: Boolean }
    expect(codeOf(() => source.bindProperty('on', target, 'on', options))).toBe('invalid-argument')
  }
})
