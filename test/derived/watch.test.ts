import { batch, GObject, param } from 'gobject-ts'
import { expect, test, vi } from 'vitest'
import { codeOf } from '../signals/fixtures.js'
import { Address, Label, Session, sessionIn, User } from './fixtures.js'

function watched(object, path, options?) {
  const calls = []
  return { calls, stop: object.watch(path, (...args) => calls.push(args), options) }
}

test('a watch gets each new value with the previous one, and nothing at the start', () => {
  const label = new Label()
  const { calls } = watched(label, 'size')
  label.size = 1
  label.size = 2
  expect(calls).toEqual([
    [1, 0],
    [2, 1],
  ])
})

test('a watch follows a swapped link and lets go of the old one', () => {
  const session = sessionIn('Oslo')
  const old = session.user.homeAddress
  const { calls } = watched(session, 'user.home-address.city')
  session.user.homeAddress = new Address({ city: 'Rome' })
  old.city = 'Bergen'
  session.user.homeAddress.city = 'Pisa'
  expect(calls).toEqual([
    ['Rome', 'Oslo'],
    ['Pisa', 'Rome'],
  ])
  expect(old.hasHandlers('notify::city')).toBe(false)
})

test('the value is undefined while a link is null, and null when the last property is', () => {
  const session = sessionIn('Oslo')
  const { user } = session
  const { calls } = watched(session, 'user.homeAddress.city')
  session.user = null
  expect([session.getPath('user.homeAddress'), session.getPath('user')]).toEqual([undefined, null])
  session.user = user
  expect(calls).toEqual([
    [undefined, 'Oslo'],
    ['Oslo', undefined],
  ])
})

test('a watch is silent when the value ends up the same', () => {
  const session = sessionIn('Oslo')
  const { calls } = watched(session, 'user.homeAddress.city')
  session.user = sessionIn('Oslo').user
  batch(() => {
    session.user.homeAddress.city = 'Rome'
    session.user.homeAddress.city = 'Oslo'
  })
  expect(calls).toEqual([])
})

test('a watch of an alwaysNotify property hears every write', () => {
  const bell = new (GObject.with({ properties: { tone: param.int({ alwaysNotify: true }) } }))()
  const { calls } = watched(bell, 'tone')
  bell.tone = 0
  expect(calls).toEqual([[0, 0]])
})

test('a callback that writes the watched value hears the values in order', () => {
  const label = new Label()
  const calls = []
  label.watch('size', (size, previous) => {
    calls.push([size, previous])
    if (size > 5) label.size = 5
  })
  label.size = 9
  expect(calls).toEqual([
    [9, 0],
    [5, 9],
  ])
})

test.each(['stop', 'abort', 'dispose', 'dispose the owner'])('%s leaves no handler along the path', (how) => {
  const session = sessionIn('Oslo')
  const [controller, owner] = [new AbortController(), new GObject()]
  const { calls, stop } = watched(session, 'user.homeAddress.city', { signal: controller.signal, owner })
  const ends = { stop, abort: () => controller.abort(), dispose: () => session.dispose() }
  ;(ends[how] ?? (() => owner.dispose()))()
  session.user.homeAddress.city = 'Rome'
  expect(calls).toEqual([])
  expect(session.user.hasHandlers('notify::homeAddress')).toBe(false)
})

test('a watch with a spent signal never starts', () => {
  const label = new Label()
  label.watch('size', vi.fn(), { signal: AbortSignal.abort() })
  expect(label.hasHandlers('notify::size')).toBe(false)
})

test('a disposed link can be read and swapped', () => {
  const [session, user] = [new Session(), new User({ name: 'gone' })]
  user.dispose()
  const { calls } = watched(session, 'user.name')
  session.user = user
  session.user = new User({ name: 'new' })
  expect(calls.map(([name]) => name)).toEqual(['gone', 'new'])
})

test('a wrong path is refused at once, also behind a null link', () => {
  const session = new Session()
  expect(() => session.watch('user.nmae', vi.fn())).toThrow(
    'User has no property "nmae". Did you mean "name"?',
  )
  expect(() => session.watch('user.name.length', vi.fn())).toThrow('User.name holds no object')
  expect(codeOf(() => session.watch('secret', vi.fn()))).toBe('write-only')
  expect(codeOf(() => session.watch('user', null))).toBe('invalid-argument')
  expect(session.hasHandlers('notify::user')).toBe(false)
})
