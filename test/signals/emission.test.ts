import { accumulators, GObject, param, signal } from 'gobject-ts'
import { describe, expect, test, vi } from 'vitest'
import { codeOf, Door, recorder, thrownBy, throwing } from './fixtures.js'

function staged(run, classAction = () => {}) {
  const { log, say } = recorder()
  class Bell extends GObject.with({ signals: { ring: signal({ run, classHandler: 'onRing' }) } }) {
    onRing() {
      log.push('class')
      classAction(this)
    }
  }
  const bell = new Bell()
  bell.connectAfter('ring', say('after'))
  bell.connect('ring', say('plain'))
  Bell.addEmissionHook('ring', say('hook'))
  return { bell, log, say }
}

function asking(options, values) {
  const object = new (GObject.with({ signals: { ask: signal(options) } }))(),
    asked = []
  for (const value of values)
    object.connect('ask', () => {
      asked.push(value)
      return value
    })
  return { result: object.emit('ask'), asked }
}

describe('order', () => {
  test.each([
    ['first', 'class hook plain after'],
    ['last', 'hook plain class after'],
    [undefined, 'hook plain class after'],
    ['cleanup', 'hook plain after class'],
  ])('run: %s gives %s', (run, order) => {
    const { bell, log } = staged(run)
    bell.emit('ring')
    expect(log.join(' ')).toBe(order)
  })
  test.each([
    ['first', 'class hook plain'],
    ['last', 'hook plain'],
    ['cleanup', 'hook plain class'],
  ])('stopping skips to cleanup (run: %s)', (run, order) => {
    const { bell, log, say } = staged(run)
    bell.connect('ring', () => bell.stopEmission('ring'))
    bell.connect('ring', say('late'))
    bell.emit('ring')
    expect(log.join(' ')).toBe(order)
  })
  test('a run-first class handler can stop hooks and handlers', () => {
    const { bell, log } = staged('first', (self) => self.stopEmission('ring'))
    bell.emit('ring')
    expect(log).toEqual(['class'])
  })
  test('a throwing class handler does not starve the handlers', () => {
    const error = new Error('class'),
      { bell, log } = staged('first', throwing(error))
    expect(thrownBy(() => bell.emit('ring'))).toBe(error)
    expect(log).toEqual(['class', 'hook', 'plain', 'after'])
  })
  test('a subclass overrides the class handler and chains with super', () => {
    class Base extends GObject.with({
      signals: { ask: signal({ params: [param.int()], returns: param.int(), classHandler: 'onAsk' }) },
    }) {
      onAsk(n) {
        return n + 1
      }
    }
    class Doubler extends Base {
      onAsk(n) {
        return super.onAsk(n) * 2
      }
    }
    expect([new Base().emit('ask', 4), new Doubler().emit('ask', 4)]).toEqual([5, 10])
  })
  test('the hint describes the innermost emission on its object', () => {
    const door = new Door(),
      hints = []
    const look = () => void hints.push(door.getInvocationHint())
    door.connectAfter('opened', look)
    door.connect('changed', () => {
      door.emit('opened')
      look()
    })
    door.emit('changed::a')
    look()
    expect(hints).toEqual([
      { signal: Door.findSignal('opened'), detail: undefined, stage: 'last' },
      { signal: Door.findSignal('changed'), detail: 'a', stage: 'first' },
      undefined,
    ])
  })
})

describe('changes mid-emission', () => {
  test.each(['disconnect', 'blockHandler'])('%s keeps a later handler from running', (method) => {
    const door = new Door(),
      { log, say } = recorder()
    const own = door.connect('opened', () => [own, ...ids].forEach((id) => door[method](id)))
    const ids = [
      door.connect('opened', say(1)),
      door.connect('opened', say(2)),
      door.connectAfter('opened', say(3)),
    ]
    door.connect('opened', say('kept'))
    door.emit('opened')
    expect(log).toEqual(['kept'])
  })
  test('a handler unblocked mid-emission runs', () => {
    const door = new Door(),
      handler = vi.fn()
    door.connect('opened', () => door.unblockHandler(id))
    const id = door.connect('opened', handler)
    door.blockHandler(id)
    door.emit('opened')
    expect(handler).toHaveBeenCalledOnce()
  })
  test.each([false, true])('a new handler waits for the next emission (after: %s)', (after) => {
    const door = new Door(),
      handler = vi.fn()
    door.connect('opened', () => door.connect('opened', handler, { after }), { once: true })
    door.emit('opened')
    expect(handler).not.toHaveBeenCalled()
    door.emit('opened')
    expect(handler).toHaveBeenCalledOnce()
  })
  test('an ordinary signal nests, and a stop ends the innermost emission only', () => {
    const door = new Door(),
      { log, say } = recorder()
    let calls = 0
    door.connect('opened', () => (++calls === 1 ? door.emit('opened') : door.stopEmission('opened')))
    door.connect('opened', say('outer'))
    door.emit('opened')
    expect([calls, log]).toEqual([2, ['outer']])
  })
  test('only an emission under way on that object can be stopped', () => {
    const door = new Door()
    door.connect('opened', () => new Door().stopEmission('opened'))
    expect(codeOf(() => door.stopEmission('opened'))).toBe('not-emitting')
    expect(codeOf(() => door.emit('opened'))).toBe('not-emitting')
  })
  test.each([
    ['emit', 'stopEmission'],
    ['stopEmission', 'emit'],
  ])('a restart outranks a stop (%s, %s)', (...calls) => {
    const door = new Door(),
      { log, say } = recorder()
    door.connect('settled', say('first'))
    door.connect(
      'settled',
      () => {
        door.connect('settled', say('new'))
        for (const call of calls) door[call]('settled')
      },
      { once: true },
    )
    door.connect('settled', say('last'))
    door.emit('settled')
    expect(log).toEqual(['first', 'first', 'last', 'new'])
  })
  test('a no-recurse signal nests for another detail', () => {
    const door = new Door(),
      { log, say } = recorder()
    door.connect('settled::a', () => {
      door.emit('settled::b')
      log.push('a')
    })
    door.connect('settled::b', say('b'))
    door.emit('settled::a')
    expect(log).toEqual(['b', 'a'])
  })
})

describe('arguments and results', () => {
  test.each([
    [[0, ''], 'invalid-value'],
    [['1', ''], 'invalid-value'],
    [[1, 2], 'invalid-value'],
    [[1], 'invalid-argument'],
    [[1, '', 2], 'invalid-argument'],
  ])('the arguments %j are refused, with or without handlers', (args, code) => {
    const door = new Door(),
      handler = vi.fn()
    expect(codeOf(() => door.emit('knockedOn', ...args))).toBe(code)
    door.connect('knockedOn', handler)
    expect(codeOf(() => door.emit('knockedOn', ...args))).toBe(code)
    expect(handler).not.toHaveBeenCalled()
  })
  test('the last value wins, and the default stands in for none', () => {
    const returns = param.int({ default: 7 })
    expect([[], [1, 2], [1, 0]].map((values) => asking({ returns }, values).result)).toEqual([7, 2, 0])
    expect(asking({}, [1]).result).toBeUndefined()
  })
  test('results of handlers and accumulators are checked', () => {
    const returns = param.int({ max: 5 })
    expect(codeOf(() => asking({ returns }, ['1']))).toBe('invalid-value')
    expect(codeOf(() => asking({ returns, accumulator: (a, b) => a + b }, [3, 3]))).toBe('invalid-value')
  })
  test('trueHandled stops at the first true', () => {
    const options = { returns: param.boolean(), accumulator: accumulators.trueHandled }
    expect(asking(options, [false, true, false])).toEqual({ result: true, asked: [false, true] })
    expect(asking(options, [false, false])).toEqual({ result: false, asked: [false, false] })
  })
  test('firstWins asks one handler', () => {
    expect(asking({ returns: param.int(), accumulator: accumulators.firstWins }, [0, 2])).toEqual({
      result: 0,
      asked: [0],
    })
  })
  test("a user's accumulator folds the values and can stop", () => {
    const accumulator = (total, value, { stop }) => {
      if (value === 2) stop()
      return total + value
    }
    expect(asking({ returns: param.int(), accumulator }, [1, 2, 4])).toEqual({ result: 3, asked: [1, 2] })
  })
})

test('an emission starts in the first stage, wherever the one before it ended', () => {
  const door = new Door()
  const stages = []
  door.connect('asked', () => 1)
  door.connect('opened', () => stages.push(door.getInvocationHint().stage))
  door.emit('asked')
  door.emit('opened')
  expect(stages).toEqual(['first'])
})

test('stopEmission does not stop another signal of the object', () => {
  const door = new Door()
  door.connect('opened', () => door.stopEmission('changed'))
  expect(codeOf(() => door.emit('opened'))).toBe('not-emitting')
})

test('arguments and results are copied as property values are', () => {
  const list = param.array(param.int())
  const relay = new (GObject.with({ signals: { passed: signal({ params: [list], returns: list }) } }))()
  const [sent, answer] = [[1], [2]]
  let received
  relay.connect('passed', (_, items) => {
    received = items
    return answer
  })
  const result = relay.emit('passed', sent)
  sent.push(0)
  answer.push(0)
  expect([received, result]).toEqual([[1], [2]])
})
