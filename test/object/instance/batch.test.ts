import { batch } from 'gobject-ts'
import { expect, test } from 'vitest'
import { codeOf, thrownBy, throwing } from '../../signals/fixtures.js'
import { Label, notifications, User } from '../../support/derived-models.js'

test('nobody hears of a change until the outermost batch ends', () => {
  const [label, user] = [new Label(), new User()]
  const seen = []
  label.connect('notify::size', () => seen.push([label.size, user.name]))
  const result = batch(() => {
    batch(() => (label.size = 1))
    label.set({ size: 2 })
    user.name = 'late'
    return seen.length
  })
  expect([result, seen]).toEqual([0, [[2, 'late']]])
})

test('objects notify in the order of their first change, each as at a thaw', () => {
  const [label, user] = [new Label(), new User()]
  const log = notifications(label, user)
  batch(() => {
    user.name = 'a'
    label.size = 1
    label.text = 'b'
    user.name = 'c'
  })
  expect(log).toEqual(['name=c', 'text=b', 'size=1'])
})

test("a handler's write to an object that is still held joins its queue", () => {
  const [label, user] = [new Label(), new User()]
  label.connect('notify', () => (user.name = 'last'))
  const log = notifications(user)
  batch(() => {
    label.size = 1
    user.name = 'first'
  })
  expect(log).toEqual(['name=last'])
})

test('errors from the action and from handlers all reach the caller, and nothing stays held', () => {
  const [label, user] = [new Label(), new User()]
  const errors = [new Error('action'), new Error('handler')]
  label.connect('notify', throwing(errors[1]), { once: true })
  const log = notifications(label, user)
  const action = () => {
    label.size = 1
    user.name = 'a'
    throw errors[0]
  }
  expect(thrownBy(() => batch(action)).errors).toEqual(errors)
  label.size = 2
  expect(log).toEqual(['size=1', 'name=a', 'size=2'])
})

test('a batch and a freeze are counted apart', () => {
  const label = new Label()
  const log = notifications(label)
  batch(() => {
    label.size = 1
    expect(codeOf(() => label.thawNotify())).toBe('not-frozen')
    label.freezeNotify()
  })
  expect(log).toEqual([])
  label.thawNotify()
  expect(log).toEqual(['size=1'])
})

test('handlers that answer each other in batches end in the loop error', () => {
  const label = new Label()
  const id = label.connect('notify::text', () => batch(() => (label.text += '.')))
  expect(codeOf(() => batch(() => (label.text = '')))).toBe('emission-loop')
  label.disconnect(id)
  const log = notifications(label)
  label.size = 1
  expect(log).toEqual(['size=1'])
})

test('while a batch ends, a write to an object that still waits joins its notifications', () => {
  const [user, label] = [new User(), new Label()]
  const log = notifications(label)
  user.connect('notify', () => {
    label.text = 'second'
    label.text = 'third'
  })
  batch(() => {
    user.name = 'Ada'
    label.text = 'first'
  })
  expect(log).toEqual(['text=third'])
})

test('a handler that runs as a batch ends can open a batch of its own', () => {
  const [user, label] = [new User(), new Label()]
  const log = notifications(label)
  user.connect('notify', () =>
    batch(() => {
      label.text = 'first'
      label.text = 'second'
    }),
  )
  batch(() => (user.name = 'Ada'))
  expect(log).toEqual(['text=second'])
})
