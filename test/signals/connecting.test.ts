import { describe, expect, test, vi } from 'vitest'
import { codeOf, Door, recorder, thrownBy, throwing } from './fixtures.js'

describe('connecting', () => {
  test('a handler gets the emitter and the arguments, from its own object only', () => {
    const door = new Door(),
      handler = vi.fn()
    door.connect('knockedOn', handler)
    new Door().emit('knockedOn', 1, 'other')
    door.emit('knockedOn', 3, 'hello')
    expect(handler.mock.calls).toEqual([[door, 3, 'hello']])
    expect(handler.mock.calls[0][0]).toBe(door)
  })
  test.each(['knockedOn', 'knocked-on', 'knocked_on'])('%s names the same signal', (name) => {
    const door = new Door(),
      handler = vi.fn()
    door.connect(name, handler)
    door.emit('knockedOn', 1, '')
    door.emit(name, 1, '')
    expect(handler).toHaveBeenCalledTimes(2)
  })
  test('each connection of one function has its own id', () => {
    const door = new Door(),
      handler = vi.fn()
    const first = door.connect('opened', handler),
      second = door.connect('opened', handler)
    expect(first).toBeTypeOf('number')
    expect([door.disconnect(first), door.disconnect(first)]).toEqual([true, false])
    expect([first, second].map((id) => door.isHandlerConnected(id))).toEqual([false, true])
    door.emit('opened')
    expect(handler).toHaveBeenCalledOnce()
  })
  test("an object cannot disconnect another's handler", () => {
    const door = new Door(),
      other = new Door()
    const id = door.connect('opened', () => {})
    other.connect('opened', () => {})
    expect([other.disconnect(id), door.isHandlerConnected(id)]).toEqual([false, true])
  })
  test.each([0, 1, 2])('the order survives removing handler %i and adding another', (gone) => {
    const door = new Door(),
      { log, say } = recorder()
    const ids = [0, 1, 2].map((n) => door.connect('opened', say(n)))
    door.disconnect(ids[gone])
    door.connect('opened', say(3))
    door.emit('opened')
    expect(log).toEqual([0, 1, 2, 3].filter((n) => n !== gone))
  })
  test('a once handler runs once, even if it emits again and throws', () => {
    const door = new Door(),
      error = new Error('once')
    const handler = vi.fn(() => {
      door.emit('opened')
      throw error
    })
    const id = door.connect('opened', handler, { once: true })
    expect(thrownBy(() => door.emit('opened'))).toBe(error)
    expect(handler).toHaveBeenCalledOnce()
    expect(door.isHandlerConnected(id)).toBe(false)
  })
  test('aborting disconnects, and an aborted signal connects nothing', () => {
    const door = new Door(),
      controller = new AbortController(),
      handler = vi.fn()
    const options = { signal: controller.signal }
    const ids = [door.connect('opened', handler, options), door.connectAfter('opened', handler, options)]
    door.emit('opened')
    controller.abort()
    ids.push(door.connect('opened', handler, options))
    door.emit('opened')
    expect(handler).toHaveBeenCalledTimes(2)
    expect(ids.filter((id) => door.isHandlerConnected(id))).toEqual([])
  })
  test('an AbortSignal serves again after its last handler was disconnected', () => {
    const door = new Door(),
      controller = new AbortController()
    const connect = () => door.connect('opened', () => {}, { signal: controller.signal })
    door.disconnect(connect())
    const id = connect()
    controller.abort()
    expect(door.isHandlerConnected(id)).toBe(false)
  })
  test.each([
    ['no function', 'text', {}],
    ['a misspelled option', () => {}, { onse: true }],
    ['a mistyped option', () => {}, { after: 1 }],
    ['a controller for its signal', () => {}, { signal: new AbortController() }],
    ['an owner that is no GObject', () => {}, { owner: {} }],
  ])('%s is refused and connects nothing', (_, handler, options) => {
    const door = new Door()
    expect(codeOf(() => door.connect('opened', handler, options))).toBe('invalid-argument')
    expect(door.hasHandlers('opened')).toBe(false)
  })
})

describe('blocking', () => {
  test('blocks nest, and missed emissions are not replayed', () => {
    const door = new Door(),
      handler = vi.fn(),
      id = door.connect('opened', handler)
    door.blockHandler(id)
    door.blockHandler(id)
    door.unblockHandler(id)
    door.emit('opened')
    door.unblockHandler(id)
    expect(handler).not.toHaveBeenCalled()
    door.emit('opened')
    expect(handler).toHaveBeenCalledOnce()
  })
  test('a blocked once handler is not used up, and does not count as listening', () => {
    const door = new Door(),
      id = door.connect('opened', throwing(new Error('ran')), { once: true })
    door.blockHandler(id)
    door.emit('opened')
    expect([door.isHandlerConnected(id), door.hasHandlers('opened')]).toEqual([true, false])
  })
  test('an unmatched unblock and a stale id throw', () => {
    const door = new Door(),
      id = door.connect('opened', () => {})
    expect(codeOf(() => door.unblockHandler(id))).toBe('not-blocked')
    door.disconnect(id)
    expect(codeOf(() => door.blockHandler(id))).toBe('unknown-handler')
    expect(codeOf(() => door.unblockHandler(id))).toBe('unknown-handler')
  })
})

describe('details', () => {
  test.each([
    ['changed::a', [1, 2, 4, 5]],
    ['changed::c', [2, 5]],
    ['changed', [2, 5]],
  ])('%s reaches matching and bare handlers in the order connected', (name, expected) => {
    const door = new Door(),
      { log, say } = recorder()
    for (const [i, detail] of ['::a', '', '::b', '::a', ''].entries())
      door.connect(`changed${detail}`, say(i + 1))
    door.emit(name)
    expect(log).toEqual(expected)
  })
  test.each(['__proto__', 'a::b', 'größe', '0'])('the detail %s is plain text', (detail) => {
    const door = new Door(),
      seen = []
    door.connect(`changed::${detail}`, () => seen.push(door.getInvocationHint().detail))
    door.emit('changed::a')
    door.emit(`changed::${detail}`)
    expect(seen).toEqual([detail])
  })
  test('hasHandlers tells whether that emission would be heard', () => {
    const door = new Door()
    const heard = () => ['changed', 'changed::a', 'changed::b'].map((name) => door.hasHandlers(name))
    expect(heard()).toEqual([false, false, false])
    door.connect('changed::a', () => {})
    expect(heard()).toEqual([false, true, false])
    door.connectAfter('changed', () => {})
    expect(heard()).toEqual([true, true, true])
  })
  test.each(['opened::a', 'changed::', ''])('"%s" is no signal', (name) => {
    expect(codeOf(() => new Door().connect(name, () => {}))).toBe('unknown-signal')
  })
})

test('an object that was never connected to has no handler and no emission', () => {
  const id = new Door().connect('opened', () => {})
  const door = new Door()
  expect([door.isHandlerConnected(id), door.disconnect(id)]).toEqual([false, false])
  expect(door.getInvocationHint()).toBeUndefined()
})

test('findSignal takes a name without a detail', () => {
  expect(Door.findSignal('notify').name).toBe('notify')
  expect(Door.findSignal('notify::angle')).toBeUndefined()
})

test('a handler connected mid-emission waits, also when others are still to run', () => {
  const door = new Door()
  const { log, say } = recorder()
  door.connect('opened', () => door.connect('opened', say('new')))
  door.connect('opened', say('old'))
  door.emit('opened')
  expect(log).toEqual(['old'])
})

test('an AbortSignal still ends its other handlers after one is disconnected', () => {
  const door = new Door()
  const controller = new AbortController()
  const [first, second] = [1, 2].map(() => door.connect('opened', () => {}, { signal: controller.signal }))
  door.disconnect(first)
  controller.abort()
  expect(door.isHandlerConnected(second)).toBe(false)
})

test('null is neither an owner nor an AbortSignal', () => {
  for (const options of [{ owner: null }, { signal: null }]) {
    expect(codeOf(() => new Door().connect('opened', () => {}, options))).toBe('invalid-argument')
  }
})
