// Each test makes a binding that is refused, reads the advice, and follows it.
import { BindingGroup, bindPath, GObject, param } from 'gobject-ts'
import { expect, test } from 'vitest'
import { expectRefusal } from '../types/support.js'

class Form extends GObject.with({
  properties: {
    text: param.string({ default: '7' }),
    count: param.int(),
    due: param.date({ default: new Date(5) }),
    isOn: param.boolean(),
    mode: param.enum(['off', 'on']),
    level: param.enum({ LOW: 0, HIGH: 1 }),
  },
}) {}

const adviceFor = (bind) => expectRefusal(bind, 'inconvertible').message

test.each([
  ['bindProperty', (form, options) => form.bindProperty('text', form, 'count', options)],
  ['bindPath', (form, options) => bindPath(form, 'text', form, 'count', options)],
  [
    'a group',
    (form, options) => {
      const group = new BindingGroup()
      group.bind('text', form, 'count', options)
      group.source = form
    },
  ],
])('%s asks for a transformTo from a string to an int', (_, bind) => {
  const form = new Form()
  expect(adviceFor(() => bind(form))).toBe(
    'Cannot convert Form.text (gchararray) to Form.count (gint): give the binding a transformTo',
  )
  bind(form, { transformTo: Number })
  expect(form.count).toBe(7)
})

test('a two-way binding is asked only for the transform that it lacks', () => {
  const form = new Form()
  const bind = (from, to, options) => form.bindProperty(from, form, to, { bidirectional: true, ...options })
  expect(adviceFor(() => bind('text', 'count'))).toMatch(/a transformTo$/)
  expect(adviceFor(() => bind('due', 'count', { transformFrom: (time) => new Date(time) }))).toMatch(
    /a transformTo$/,
  )
  expect(adviceFor(() => bind('due', 'count', { transformTo: Number }))).toMatch(/binding a transformFrom$/)
  expect(adviceFor(() => bind('count', 'text'))).toBe(
    'Cannot convert Form.text (gchararray) back to Form.count (gint): give the binding a transformFrom',
  )
  bind('count', 'text', { transformFrom: Number })
  form.text = '3'
  expect(form.count).toBe(3)
})

test('a two-way binding that lacks both transforms is asked for both at once', () => {
  const form = new Form()
  const bind = (options) => form.bindProperty('due', form, 'count', { bidirectional: true, ...options })
  expect(adviceFor(bind)).toMatch(/: give the binding a transformTo and a transformFrom$/)
  bind({ transformTo: Number, transformFrom: (time) => new Date(time) })
  form.count += 1
  expect(form.due).toEqual(new Date(6))
})

test('two enums without names are told apart by their members', () => {
  const form = new Form({ mode: 'on' })
  const bind = (options) => form.bindProperty('mode', form, 'level', options)
  expect(adviceFor(bind)).toContain('Form.mode (one of "off", "on") to Form.level (one of 0 (LOW), 1 (HIGH))')
  bind({ transformTo: (mode) => Number(mode === 'on') })
  expect(form.level).toBe(1)
})

test('invertBoolean on another kind points to the transforms', () => {
  const form = new Form()
  const bind = (options) => form.bindProperty('count', form, 'isOn', options)
  expect(adviceFor(() => bind({ invertBoolean: true }))).toMatch(/: use a transformTo instead$/)
  expect(adviceFor(() => bind({ invertBoolean: true, bidirectional: true }))).toMatch(
    /: use a transformTo and a transformFrom instead$/,
  )
  bind({ bidirectional: true, transformTo: (count) => !count, transformFrom: (isOn) => Number(!isOn) })
  expect(form.isOn).toBe(true)
  form.isOn = false
  expect(form.count).toBe(1)
})
