import { expect, test, vi } from 'vitest'
import { codeOf, Door, recorder, thrownBy, throwing } from '../../signals/fixtures.js'

test.each(['dispose', Symbol.dispose])(
  '%s acts once, also when re-entered, and on that object only',
  (method) => {
    const door = new Door(),
      callback = vi.fn(() => door[method]())
    door.onDispose(callback)
    door[method]()
    door[method]()
    expect([door.isDisposed, new Door().isDisposed]).toEqual([true, false])
    expect(callback).toHaveBeenCalledOnce()
  },
)
test("disposal removes the object's handlers and those that it owns elsewhere", () => {
  const door = new Door(),
    other = new Door(),
    { log, say } = recorder()
  const id = door.connect('changed::a', say('own'))
  other.connect('opened', say('owned'), { owner: door })
  other.connect('opened', say('kept'))
  door.dispose()
  door.emit('changed::a')
  other.emit('opened')
  expect([log, door.disconnect(id)]).toEqual([['kept'], false])
})
test.each([
  ['source', false],
  ['target', false],
  ['source', true],
  ['target', true],
])('disposing the %s unbinds (weak: %s)', (end, weak) => {
  const a = new Door(),
    b = new Door(),
    binding = a.bindProperty('angle', b, 'angle', { bidirectional: true, weak })
  binding[end].dispose()
  a.angle = 1
  expect(b.angle).toBe(0)
  b.angle = 2
  expect([a.angle, binding.isBound]).toEqual([1, false])
})
test('properties still work and validate afterwards; connecting and binding throw', () => {
  const door = new Door(),
    live = new Door()
  door.dispose()
  door.set({ angle: 3 })
  expect(door.angle).toBe(3)
  expect(codeOf(() => (door.angle = -1))).toBe('invalid-value')
  expect(codeOf(() => door.connect('opened', () => {}))).toBe('disposed')
  expect(codeOf(() => live.connect('opened', () => {}, { owner: door }))).toBe('disposed')
  expect(codeOf(() => door.bindProperty('angle', live, 'angle'))).toBe('disposed')
  expect(codeOf(() => live.bindProperty('angle', door, 'angle'))).toBe('disposed')
})
test('disposal mid-emission silences the waiting handlers and the queue', () => {
  const door = new Door(),
    waiting = vi.fn()
  door.connect('notify', () => door.dispose())
  door.connect('notify', waiting)
  door.set({ angle: 1, roomName: 'hall' })
  expect(waiting).not.toHaveBeenCalled()
})
test('a throwing callback does not cut disposal short', () => {
  const door = new Door(),
    error = new Error('dispose'),
    { log, say } = recorder()
  door.onDispose(throwing(error))
  door.onDispose(say('callback'))
  door.setData('key', 1, say('destroy'))
  const binding = door.bindProperty('angle', new Door(), 'angle')
  expect(thrownBy(() => door.dispose())).toBe(error)
  expect([log, binding.isBound]).toEqual([['callback', 'destroy'], false])
})
test('onDispose can be cancelled, and runs at once when disposal is past', () => {
  const door = new Door(),
    { log, say } = recorder()
  door.onDispose(say('cancelled'))()
  door.dispose()
  door.onDispose(say('late'))
  expect(log).toEqual(['late'])
})

test('an owned handler does not run while its owner is being disposed', () => {
  const owner = new Door(),
    door = new Door(),
    handler = vi.fn()
  owner.onDispose(() => door.emit('opened'))
  door.connect('opened', handler, { owner })
  owner.dispose()
  expect(handler).not.toHaveBeenCalled()
})

test('a dispose callback that an earlier one cancels does not run', () => {
  const door = new Door()
  const { log, say } = recorder()
  door.onDispose(() => cancel())
  const cancel = door.onDispose(say('cancelled'))
  door.onDispose(say('kept'))
  door.dispose()
  expect(log).toEqual(['kept'])
})
