import { defineBoxed, defineFlags, GObject, param, signal } from 'gobject-ts'
import { expect, test } from 'vitest'
import { expectRefusal } from '../types/support.js'

test('the check of a pointer sees undefined, on every route', () => {
  const spec = () => param.pointer({ check: (value) => value !== undefined || 'it is missing' })
  const Box = GObject.with({
    properties: { value: spec(), values: param.array(spec()), free: param.pointer() },
    signals: { sent: signal({ params: [spec()] }) },
  })
  const box = new Box({ value: 1 })
  box.free = undefined
  for (const write of [
    () => (box.value = undefined),
    () => box.setProperty('value', undefined),
    () => (box.values = [undefined]),
    () => box.emit('sent', undefined),
    () => box.bindProperty('free', box, 'value'),
  ])
    expectRefusal(write, 'invalid-value', 'it is missing')
  expect(box.value).toBe(1)
})

test('a variant or its type that nests too deep is refused for that', () => {
  const nest = (depth) => (depth === 0 ? 1 : [nest(depth - 1)])
  expect(param.variant('v').isValid(nest(128))).toBe(true)
  expectRefusal(() => param.variant('v').admit(nest(129)), 'invalid-value', 'deeper than the limit of 128')
  expect(param.variant(`${'a'.repeat(128)}i`).isValid([])).toBe(true)
  expectRefusal(
    () => param.variant(`${'a'.repeat(129)}i`),
    'invalid-definition',
    'deeper than the limit of 128',
  )
  expectRefusal(() => param.variant('s').admit(nest(128)), 'invalid-value', 'got an array')
})

test('a 33rd flag is refused for lack of a bit', () => {
  const names = Array.from({ length: 33 }, (_, index) => `f${index}`)
  expect(defineFlags('Full', names.slice(1)).mask).toBe(2 ** 32 - 1)
  for (const define of [() => defineFlags('Over', names), () => param.flags(names)])
    expectRefusal(define, 'invalid-argument', 'at most 32 flags, got 33: no bit is left for "f32"')
})

test('a refused Invalid Date is called that', () => {
  const When = defineBoxed('When', { is: (value) => value instanceof Date && !Number.isNaN(value.getTime()) })
  expectRefusal(() => param.boxed(When).admit(new Date('soon')), 'invalid-value', 'got an Invalid Date')
})
