import { GObject, GObjectError, param, signal, ValidationError } from 'gobject-ts'
import { describe, expect, test, vi } from 'vitest'
import { codeOf, Door, recorder, thrownBy, throwing } from './fixtures.js'

describe('throwing handlers', () => {
  test.each([new Error('one'), 'text', undefined])(
    'the rest run, then %s reaches the caller as it is',
    (error) => {
      const door = new Door(),
        { log, say } = recorder()
      door.connect('opened', throwing(error))
      door.connect('opened', say('plain'))
      door.connectAfter('opened', say('after'))
      expect(thrownBy(() => door.emit('opened'))).toBe(error)
      expect(log).toEqual(['plain', 'after'])
      expect(door.getInvocationHint()).toBeUndefined()
      expect(() => door.emit('changed')).not.toThrow()
    },
  )
  test('several errors, also from nested emissions, arrive in one AggregateError', () => {
    const door = new Door(),
      errors = ['a', 'b', 'c'].map((text) => new Error(text))
    door.connect('opened', () => door.emit('changed'))
    door.connect('changed', throwing(errors[0]))
    door.connect('changed', throwing(errors[1]))
    door.connect('opened', throwing(errors[2]))
    const error = thrownBy(() => door.emit('opened'))
    expect(error).toBeInstanceOf(AggregateError)
    expect(error.errors).toEqual(errors)
  })
  test('an error survives a restart', () => {
    const door = new Door(),
      error = new Error('early')
    door.connect(
      'settled',
      () => {
        door.emit('settled')
        throw error
      },
      { once: true },
    )
    expect(thrownBy(() => door.emit('settled'))).toBe(error)
  })
})

describe('limits', () => {
  test.each([
    ['opened', 500],
    ['settled', 1001],
  ])('%s may run %i times in one cascade, and no more', (name, limit) => {
    const door = new Door()
    let left = limit + 1
    door.connect(name, () => --left > 0 && door.emit(name))
    expect(codeOf(() => door.emit(name))).toBe('emission-loop')
    left = limit
    door.emit(name)
    expect(left).toBe(0)
  })
  test('the error names the signals in the loop, and no waiting handler runs', () => {
    const door = new Door(),
      waiting = vi.fn()
    door.connect('knockedOn', () => door.emit('opened'))
    door.connect('opened', () => door.emit('changed::a'))
    door.connect('changed', () => door.emit('opened'))
    for (const name of ['opened', 'changed', 'knockedOn']) door.connect(name, waiting)
    const { message } = thrownBy(() => door.emit('knockedOn', 1, ''))
    expect(message).toContain('opened')
    expect(message).toContain('changed::a')
    expect(message).not.toContain('knocked')
    expect(waiting).not.toHaveBeenCalled()
  })
  test('a branching loop ends at once even if handlers swallow the error', () => {
    const door = new Door()
    const handler = vi.fn(() => {
      for (let i = 0; i < 2; i++) thrownBy(() => door.emit('opened'))
    })
    door.connect('opened', handler)
    expect(codeOf(() => door.emit('opened'))).toBe('emission-loop')
    expect(handler).toHaveBeenCalledTimes(500)
  })
})

describe('the errors of the library', () => {
  test('a ValidationError carries the spec and the value', () => {
    const error = thrownBy(() => (new Door().angle = 999))
    expect(error).toBeInstanceOf(ValidationError)
    expect(error).toBeInstanceOf(GObjectError)
    expect(error).toMatchObject({ code: 'invalid-value', value: 999 })
    expect(error.property).toBe(Door.findProperty('angle'))
    expect(error.message).toMatch(/^Door\.angle expects .*0 to 180, got 999$/)
  })
  test.each([
    ['long text', 'line\n'.repeat(999)],
    ['a symbol', Symbol('x')],
    ['a bare object', Object.create(null)],
    ['a huge bigint', 10n ** 999n],
  ])('the message for %s is one short line', (_, value) => {
    expect(thrownBy(() => (new Door().angle = value)).message).toMatch(/^Door\.angle .{1,160}$/)
  })
  test('a refused argument names the class and the signal', () => {
    expect(() => new Door().emit('knockedOn', 99, '')).toThrow(/Door.*knocked-on.*1 to 9, got 99/)
  })
  test.each(['connect', 'connectAfter', 'emit', 'hasHandlers', 'stopEmission'])(
    '%s refuses a wrong name and suggests one',
    (method) => {
      const error = thrownBy(() => new Door()[method]('opend', () => {}))
      expect(error.code).toBe('unknown-signal')
      expect(error.message).toMatch(/Door.*opend.*opened/)
      for (const name of [undefined, null, 5, Symbol('x')]) {
        expect(thrownBy(() => new Door()[method](name, () => {}))).toBeInstanceOf(GObjectError)
      }
    },
  )
})

describe('an abandoned cascade', () => {
  function runAway() {
    const door = new Door()
    door.connect('opened', () => door.emit('opened'))
    door.emit('opened')
  }

  test('starts no further emission, even if a handler catches the error', () => {
    const [door, bystander] = [new Door(), new Door()]
    const { log, say } = recorder()
    bystander.connect('opened', say('bystander'))
    door.connect('opened', () => {
      thrownBy(runAway)
      bystander.emit('opened')
    })
    expect(codeOf(() => door.emit('opened'))).toBe('emission-loop')
    expect(log).toEqual([])
  })

  test('calls no accumulator', () => {
    const accumulator = vi.fn(() => 0)
    const poll = new (GObject.with({ signals: { asked: signal({ returns: param.int(), accumulator }) } }))()
    poll.connect('asked', () => thrownBy(runAway).message.length)
    expect(codeOf(() => poll.emit('asked'))).toBe('emission-loop')
    expect(accumulator).not.toHaveBeenCalled()
  })

  test('gives an earlier error of a handler as its cause', () => {
    const door = new Door()
    const earlier = new Error('earlier')
    door.connect('opened', throwing(earlier))
    door.connect('opened', runAway)
    expect(thrownBy(() => door.emit('opened')).cause).toBe(earlier)
  })
})

test('restarts of separate emissions do not add up to a loop', () => {
  const door = new Door()
  let passes = 0
  door.connect('settled', () => ++passes % 2 === 1 && door.emit('settled'))
  for (let round = 0; round < 150_000; round++) door.emit('settled')
  expect(passes).toBe(300_000)
})

test("a handler's own AggregateError arrives whole", () => {
  const door = new Door()
  const error = new AggregateError([new Error('one'), new Error('two')])
  door.connect('opened', throwing(error))
  expect(thrownBy(() => door.emit('opened'))).toBe(error)
})

test('one error that two handlers throw arrives as itself', () => {
  const door = new Door()
  const error = new Error('shared')
  door.connect('opened', throwing(error))
  door.connect('opened', throwing(error))
  expect(thrownBy(() => door.emit('opened'))).toBe(error)
})

test('a handler that catches the error of too many restarts can start no other emission', () => {
  const [door, bystander] = [new Door(), new Door()]
  const { log, say } = recorder()
  bystander.connect('opened', () => {})
  bystander.connect('changed', say('bystander'))
  door.connect('settled', () => {
    bystander.emit('opened')
    try {
      door.emit('settled')
    } catch {
      bystander.emit('changed')
    }
  })
  expect(codeOf(() => door.emit('settled'))).toBe('emission-loop')
  expect(log).toEqual([])
})
