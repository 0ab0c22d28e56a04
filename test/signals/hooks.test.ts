import { EventEmitter } from 'eventemitter3'
import { toEmitter } from 'gobject-ts'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { codeOf, Door, recorder, thrownBy, throwing } from './fixtures.js'

function hook(name, callback, Class = Door) {
  const remove = Class.addEmissionHook(name, callback)
  onTestFinished(remove)
  return remove
}

describe('emission hooks', () => {
  test('a hook hears every instance until it is removed', () => {
    const door = new Door(),
      callback = vi.fn(),
      remove = hook('knockedOn', callback)
    door.emit('knockedOn', 1, 'a')
    new Door().emit('knockedOn', 2, 'b')
    remove()
    door.emit('knockedOn', 3, 'c')
    expect(callback.mock.calls).toEqual([
      [door, 1, 'a'],
      [expect.any(Door), 2, 'b'],
    ])
  })
  test('a hook hears subclasses, but not parents', () => {
    class Gate extends Door {}
    const { log, say } = recorder()
    hook('opened', say('door'))
    hook('opened', say('gate'), Gate)
    new Door().emit('opened')
    new Gate().emit('opened')
    expect(log).toEqual(['door', 'door', 'gate'])
  })
  test('a hook with a detail hears that detail only', () => {
    const callback = vi.fn()
    hook('changed::a', callback)
    for (const name of ['changed', 'changed::a', 'changed::b']) new Door().emit(name)
    expect(callback).toHaveBeenCalledOnce()
  })
  test('a hook that returns false, or is removed mid-emission, runs no more', () => {
    const { log, say } = recorder()
    hook('opened', () => {
      log.push('first')
      remove()
      return false
    })
    const remove = hook('opened', say('second'))
    new Door().emit('opened')
    new Door().emit('opened')
    expect(log).toEqual(['first'])
  })
  test('a throwing hook starves neither hooks nor handlers', () => {
    const door = new Door(),
      error = new Error('hook'),
      { log, say } = recorder()
    hook('opened', throwing(error))
    hook('opened', say('hook'))
    door.connect('opened', say('handler'))
    expect(thrownBy(() => door.emit('opened'))).toBe(error)
    expect(log).toEqual(['hook', 'handler'])
  })
  test('a hook can neither answer nor stop an emission', () => {
    hook('asked', () => 1)
    hook('opened', (door) => door.stopEmission('opened'))
    expect(new Door().emit('asked')).toBe(7)
    expect(codeOf(() => new Door().emit('opened'))).toBe('not-emitting')
  })
  test('notify takes no hooks', () => {
    expect(codeOf(() => hook('notify::angle', () => {}))).toBe('invalid-argument')
  })
})

describe('toEmitter', () => {
  test.each([
    'knockedOn',
    'knocked-on',
    'notify',
    'notify::roomName',
    'notify::room-name',
    'changed',
    'changed::a',
  ])('it repeats %s once', (name) => {
    const door = new Door(),
      listener = vi.fn(),
      emitter = toEmitter(door)
    emitter.on(name, listener)
    door.emit('knockedOn', 1, 'x')
    door.emit('changed::a')
    door.roomName = 'hall'
    expect(emitter).toBeInstanceOf(EventEmitter)
    expect(listener).toHaveBeenCalledOnce()
    expect(listener.mock.calls[0][0]).toBe(door)
  })
  test('it leaves the result of a signal alone', () => {
    const door = new Door()
    door.connect('asked', () => 3)
    toEmitter(door).on('asked', () => 4)
    expect(door.emit('asked')).toBe(3)
  })
  test('it falls silent at disposal', () => {
    const door = new Door(),
      listener = vi.fn()
    toEmitter(door).on('knockedOn', listener)
    door.emit('knockedOn', 1, 'x')
    door.dispose()
    door.emit('knockedOn', 2, 'y')
    expect(listener.mock.calls).toEqual([[door, 1, 'x']])
    expect(codeOf(() => toEmitter(door))).toBe('disposed')
  })
})

test.each(['knocked_on', 'notify::room_name'])('toEmitter repeats %s', (name) => {
  const door = new Door(),
    listener = vi.fn()
  toEmitter(door).on(name, listener)
  door.emit('knockedOn', 1, 'x')
  door.roomName = 'hall'
  expect(listener).toHaveBeenCalledOnce()
})
