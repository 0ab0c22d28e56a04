import { getEventListeners } from 'node:events'
import { BindingGroup, GObject, SignalGroup } from 'gobject-ts'
import { describe, expect, test, vi } from 'vitest'
import { codeOf, Door, recorder, thrownBy, throwing } from '../../signals/fixtures.js'
import { Dial, dials, valuesOf } from '../fixtures.js'

describe('BindingGroup', () => {
  test('all bindings move with the source, in both directions', () => {
    const [a, b, view] = dials(1, 2, 0),
      group = new BindingGroup()
    group.bind('value', view, 'value', { bidirectional: true })
    group.source = a
    group.bind('value', view, 'text')
    expect([view.value, view.text]).toEqual([1, '1'])
    group.source = b
    a.value = 9
    expect([view.value, view.text]).toEqual([2, '2'])
    view.value = 3
    group.source = null
    view.value = 4
    expect(valuesOf(a, b)).toEqual([9, 3])
  })
  test('an unsuitable source is refused and the old one stays bound', () => {
    const [a, view] = dials(1, 0),
      group = new BindingGroup()
    group.bind('value', view, 'value')
    group.source = a
    expect(codeOf(() => (group.source = new GObject()))).toBe('unknown-property')
    a.value = 2
    expect(group.source).toBe(a)
    expect(view.value).toBe(2)
  })
  test('a disposed source becomes null, and a disposed target drops out', () => {
    const [a, b, kept, gone] = dials(1, 2, 0, 0),
      group = new BindingGroup()
    for (const view of [gone, kept]) group.bind('value', view, 'value')
    group.source = a
    a.dispose()
    expect(group.source).toBeNull()
    gone.dispose()
    group.source = b
    expect(valuesOf(kept, gone)).toEqual([2, 1])
  })
  test('a target may swap the source while it is being disposed', () => {
    const [a, kept, gone] = dials(1, 0, 0),
      group = new BindingGroup()
    gone.onDispose(() => (group.source = a))
    for (const view of [gone, kept]) group.bind('value', view, 'value')
    gone.dispose()
    expect(valuesOf(kept, gone)).toEqual([1, 0])
  })
  test('a swap made during a swap wins', () => {
    const [a, b, first, second] = dials(1, 2, 0, 0),
      group = new BindingGroup()
    for (const view of [first, second]) group.bind('value', view, 'value')
    first.connect('notify', () => (group.source = b), { once: true })
    group.source = a
    a.value = 9
    expect(valuesOf(first, second)).toEqual([2, 2])
  })
  test('a throwing transform does not keep the other bindings from moving', () => {
    const [a, view] = dials(1, 0),
      group = new BindingGroup(),
      error = new Error('transform')
    group.bind('value', view, 'text', { transformTo: throwing(error) })
    group.bind('value', view, 'value')
    expect(thrownBy(() => (group.source = a))).toBe(error)
    expect(view.value).toBe(1)
  })
  test('undone, aborted and disposed bindings do not come back', () => {
    const [a, ...views] = dials(1, 0, 0, 0),
      group = new BindingGroup(),
      controller = new AbortController()
    group.bind('value', views[0], 'value')()
    group.bind('value', views[1], 'value', { signal: controller.signal })
    group.bind('value', views[2], 'value')
    controller.abort()
    group.source = a
    group.dispose()
    a.value = 2
    expect(valuesOf(...views)).toEqual([0, 0, 1])
    expect(codeOf(() => (group.source = a))).toBe('disposed')
  })
})

describe('SignalGroup', () => {
  test('all handlers move with the target and keep their order', () => {
    const a = new Door(),
      b = new Door(),
      group = new SignalGroup(Door),
      { log, say } = recorder()
    group.connect('opened', say('after'), { after: true })
    group.target = a
    group.connect('opened', (door) => log.push(door === b))
    group.target = b
    a.emit('opened')
    b.emit('opened')
    expect(log).toEqual([true, 'after'])
  })
  test('blocks nest, and cover later targets and handlers', () => {
    const group = new SignalGroup(Door),
      handler = vi.fn()
    group.connect('opened', handler)
    group.block()
    group.block()
    group.target = new Door()
    group.connect('opened', handler)
    group.unblock()
    group.target.emit('opened')
    group.unblock()
    group.target.emit('opened')
    expect(handler).toHaveBeenCalledTimes(2)
    expect(codeOf(() => group.unblock())).toBe('not-blocked')
  })
  test('once, owned and undone handlers do not return with the next target', () => {
    const group = new SignalGroup(Door),
      owner = new GObject(),
      { log, say } = recorder()
    group.connect('opened', say('once'), { once: true })
    group.connect('opened', say('owned'), { owner })
    group.connect('opened', say('undone'))()
    for (const door of [new Door(), new Door()]) {
      group.target = door
      door.emit('opened')
      owner.dispose()
    }
    expect(log).toEqual(['once', 'owned'])
  })
  test('each real swap is announced, including the disposal of the target', () => {
    const { log, say } = recorder(),
      door = new Door()
    const group = new SignalGroup(Door, { onBind: say('bind'), onUnbind: say('unbind') })
    for (const target of [new Door(), door, door]) group.target = target
    door.dispose()
    expect([group.target, log]).toEqual([null, ['bind', 'unbind', 'bind', 'unbind']])
  })
  test('wrong names and targets are refused at once', () => {
    const group = new SignalGroup(Door),
      door = new Door()
    expect(codeOf(() => group.connect('opend', () => {}))).toBe('unknown-signal')
    group.target = door
    expect(codeOf(() => (group.target = new GObject()))).toBe('invalid-argument')
    expect(group.target).toBe(door)
    group.dispose()
    expect(codeOf(() => group.connect('opened', () => {}))).toBe('disposed')
  })
})

test('a group takes no member whose AbortSignal has already fired', () => {
  const [source, target] = dials(1, 2)
  const bindings = new BindingGroup()
  bindings.source = source
  const signal = AbortSignal.abort()
  bindings.bind('value', target, 'value', { signal })
  expect(target.value).toBe(2)
  expect(getEventListeners(signal, 'abort')).toEqual([])

  const signals = new SignalGroup(Door)
  signals.target = new Door()
  signals.connect('opened', () => {}, { signal: AbortSignal.abort() })
  expect(signals.target.hasHandlers('opened')).toBe(false)
})

test('Symbol.dispose ends a group', () => {
  const [bindings, signals] = [new BindingGroup(), new SignalGroup(Door)]
  bindings[Symbol.dispose]()
  signals[Symbol.dispose]()
  expect(codeOf(() => (bindings.source = new Door()))).toBe('disposed')
  expect(codeOf(() => (signals.target = new Door()))).toBe('disposed')
})

test('a source swapped during the first transfer leaves one binding for each member', () => {
  const [first, second, early, late] = dials(1, 2, 0, 0)
  const group = new BindingGroup()
  group.bind('value', early, 'value')
  group.bind('value', late, 'value')
  early.connect('notify::value', () => (group.source = second), { once: true })
  group.source = first
  group.source = null
  second.value = 9
  expect(late.value).toBe(2)
})

test('a bind that is refused leaves no member in the group', () => {
  const [first, second, target] = dials(1, 2, 0)
  const group = new BindingGroup()
  group.source = first
  expect(codeOf(() => group.bind('missing', target, 'value'))).toBe('unknown-property')
  group.source = second
  expect(group.source).toBe(second)
})

test('a target that onUnbind chooses stands', () => {
  const chosen = new Door()
  const onUnbind = vi.fn().mockImplementationOnce(() => (group.target = chosen))
  const group = new SignalGroup(Door, { onUnbind })
  group.target = new Door()
  group.target = new Door()
  expect(group.target).toBe(chosen)
})

test('disposing a former target leaves a SignalGroup on its present one', () => {
  const [former, present] = [new Door(), new Door()]
  const group = new SignalGroup(Door)
  group.target = former
  group.target = present
  former.dispose()
  expect(group.target).toBe(present)
})

test('a group lets go of a target whose class field has since hidden a property', () => {
  const group = new BindingGroup()
  class Bound extends Dial {
    constructor() {
      super()
      group.bind('value', this, 'value')
    }
  }
  class Hiding extends Bound {
    text = ''
  }
  const target = new Hiding()
  expect(() => group.dispose()).not.toThrow()
  expect(codeOf(() => target.connect('notify', () => {}))).toBe('hidden-property')
})
