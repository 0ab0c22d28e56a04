import { batch, GObject, param } from 'gobject-ts'
import { expect, test, vi } from 'vitest'
import { codeOf } from '../signals/fixtures.js'
import { Address, Label, Session, sessionIn, User } from '../support/derived-models.js'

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

test('a path is a string', () => {
  expect(codeOf(() => new Session().watch(['user', 'name'], () => {}))).toBe('invalid-argument')
})

test('a path cannot lead through a write-only property', () => {
  const Safe = GObject.with({ properties: { user: param.object(User, { writeOnly: true }) } })
  expect(codeOf(() => new Safe({ user: new User() }).getPath('user.name'))).toBe('write-only')
})

test('a path that stays broken is no news, even if it ends in an alwaysNotify property', () => {
  const Bell = GObject.with({ properties: { rings: param.int({ alwaysNotify: true }) } })
  const tower = new (GObject.with({ properties: { bell: param.object(Bell) } }))()
  const callback = vi.fn()
  tower.watch('bell.rings', callback)
  tower.notify('bell')
  expect(callback).not.toHaveBeenCalled()
})

/** Has a read-only `user`, whose getter first calls `onRead`. */
class Lookup extends GObject.with({ properties: { user: param.object(User, { readOnly: true }) } }) {
  found = new User()
  onRead = () => {}
  get user() {
    this.onRead()
    return this.found
  }
}

test('a watch that a getter stops leaves no handler further along the path', () => {
  const lookup = new Lookup()
  lookup.onRead = lookup.watch('user.name', () => {})
  lookup.notify('user')
  expect(lookup.found.hasHandlers('notify::name')).toBe(false)
})

test('a watch that fails to start leaves no handler', () => {
  const lookup = new Lookup()
  lookup.onRead = () => {
    if (lookup.hasHandlers('notify::user')) throw new Error('unreadable')
  }
  expect(() => lookup.watch('user.name', () => {})).toThrow('unreadable')
  expect(lookup.hasHandlers('notify::user')).toBe(false)
})

test('a watch keeps its place among the handlers', () => {
  const user = new User()
  const log = []
  user.watch('name', () => log.push('watch'))
  user.connect('notify::name', () => log.push('handler'))
  user.name = 'Ada'
  user.name = 'Grace'
  expect(log).toEqual(['watch', 'handler', 'watch', 'handler'])
})

test('a disposed object along a path is read, but not followed', () => {
  const [session, user] = [new Session(), new User({ name: 'Ada' })]
  const names = []
  session.watch('user.name', (name) => names.push(name))
  user.dispose()
  session.user = user
  user.name = 'Grace'
  expect(names).toEqual(['Ada'])
})
