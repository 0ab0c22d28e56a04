import { GObject, param } from 'gobject-ts'
import { describe, expect, test } from 'vitest'
import { expectRefusal, watch } from '../../types/support.js'

const base = () => GObject.with({ properties: { level: param.int({ max: 9 }), other: param.int() } })
const elsewhere = new WeakMap()
class Private extends base() {
  #level = 0
  get level() {
    return this.#level
  }
  set level(value) {
    this.#level = value
  }
}
class Public extends base() {
  kept = 0
  get level() {
    return this.kept
  }
  set level(value) {
    this.kept = value
  }
}
class Nested extends base() {
  state = { level: 0 }
  get level() {
    return this.state.level
  }
  set level(value) {
    this.state.level = value
  }
}
class Outside extends base() {
  get level() {
    return elsewhere.get(this) ?? 0
  }
  set level(value) {
    elsewhere.set(this, value)
  }
}
class Super extends base() {
  get level() {
    return super.level
  }
  set level(value) {
    super.level = value
  }
}
class Inherited extends Private {}
class Chained extends Private {
  get level() {
    return super.level
  }
  set level(value) {
    super.level = value
  }
}

describe.each(
  [Private, Public, Nested, Outside, Super, Inherited, Chained].map((Class) => [Class.name, Class]),
)('%s storage', (_, Class) => {
  test("takes the constructor's value without notifying", () => {
    const object = new Class({ level: 3 })
    const heard = watch(object)
    expect([object.level, object.getProperty('level'), object.toJSON().level, heard]).toEqual([3, 3, 3, []])
  })

  test('validates every way of writing', () => {
    const object = new Class()
    for (const write of [
      () => new Class({ level: 10 }),
      () => (object.level = 10),
      () => object.set({ level: 10 }),
      () => object.setProperty('level', 10),
    ])
      expectRefusal(write, 'invalid-value')
    expect(object.level).toBe(0)
  })

  test('notifies once for each change', () => {
    const object = new Class({ level: 1 })
    const heard = watch(object)
    object.level = 1
    object.level = 2
    object.set({ level: 3 })
    object.resetProperty('level')
    expect([object.level, heard]).toEqual([0, ['level', 'level', 'level']])
  })

  test('binds both ways', () => {
    const [a, b] = [new Class({ level: 4 }), new Class({ level: 1 })]
    a.bindProperty('level', b, 'level', { bidirectional: true })
    expect(b.level).toBe(4)
    b.level = 5
    expect(a.level).toBe(5)
  })

  test('is seen by deep equality', () => {
    const written = new Class()
    written.level = 1
    expect(new Class({ level: 1 })).not.toEqual(new Class({ level: 2 }))
    expect(written).not.toEqual(new Class())
    expect(written).toEqual(new Class({ level: 1 }))
  })
})

test("the constructor's values reach setters that share a field, in order", () => {
  class Shared extends base() {
    kept = 0
    get level() {
      return this.kept
    }
    set level(value) {
      this.kept = value
    }
    get other() {
      return this.kept * 10
    }
    set other(value) {
      this.kept = value / 10
    }
  }
  expect(new Shared({ level: 1, other: 20 }).level).toBe(2)
})

test('a setter that notifies by itself causes one notification', () => {
  class Eager extends Super {
    get level() {
      return super.level
    }
    set level(value) {
      super.level = value
      this.notify('level')
    }
  }
  const object = new Eager()
  const heard = watch(object)
  object.level = 1
  expect(heard).toEqual(['level'])
})

test('a setter that throws undoes the whole set, and nothing is notified', () => {
  class Fussy extends Super {
    get other() {
      return 0
    }
    set other(_) {
      throw new Error('no')
    }
  }
  const object = new Fussy()
  const heard = watch(object)
  expect(() => object.set({ level: 1, other: 1 })).toThrow('no')
  expect([object.level, heard]).toEqual([0, []])
  object.level = 2
  expect(heard).toEqual(['level'])
})

test('a read-only property can be computed', () => {
  class Square extends GObject.with({
    properties: { side: param.int(), area: param.int({ readOnly: true }) },
  }) {
    get area() {
      return this.side ** 2
    }
  }
  expect(new Square({ side: 3 }).getProperty('area')).toBe(9)
  expectRefusal(() => (new Square().area = 1), 'read-only')
})

test('half a pair of accessors throws with the fix', () => {
  expectRefusal(
    () =>
      new (class extends base() {
        get level() {
          return 1
        }
      })(),
    'invalid-definition',
    'add a setter',
  )
  expectRefusal(
    () =>
      new (class extends base() {
        set level(_) {}
      })(),
    'invalid-definition',
    'add a getter',
  )
})

describe('a setter that refuses a value', () => {
  class Picky extends GObject.with({ properties: { plain: param.int(), even: param.int() } }) {
    get even() {
      return super.even
    }
    set even(value) {
      if (value % 2) throw new RangeError('odd')
      super.even = value
    }
  }

  test('fails the constructor', () => {
    expect(() => new Picky({ even: 1 })).toThrow('odd')
  })

  test('undoes set(), but keeps a notification that was queued before', () => {
    const picky = new Picky()
    const names = watch(picky)
    picky.withFrozenNotify(() => {
      picky.plain = 1
      expect(() => picky.set({ plain: 2, even: 1 })).toThrow('odd')
    })
    expect([picky.plain, names]).toEqual([1, ['plain']])
  })
})

test('setOwnProperty cannot store into a getter', () => {
  class Clock extends GObject.with({ properties: { hour: param.int({ readOnly: true }) } }) {
    get hour() {
      return 12
    }
  }
  expectRefusal(() => new Clock().setOwnProperty('hour', 1), 'read-only', 'no setter')
})

test('a failed set() undoes its writes last to first, so setters see only states that they have accepted', () => {
  class Span extends GObject.with({ properties: { start: param.int(), end: param.int() } }) {
    get end() {
      return super.end
    }
    set end(value) {
      if (value < this.start) throw new RangeError('ends before it starts')
      super.end = value
    }
  }
  class Locked extends Span.with({ properties: { lock: param.int() } }) {
    get lock() {
      return 0
    }
    set lock(_) {
      throw new Error('locked')
    }
  }
  const span = new Locked()
  expect(() => span.set({ end: 9, start: 5, lock: 1 })).toThrow(/^locked$/)
  expect([span.start, span.end]).toEqual([0, 0])
})

test('with alwaysNotify, accessors notify of an unchanged value', () => {
  class Pulse extends GObject.with({ properties: { beat: param.int({ alwaysNotify: true }) } }) {
    get beat() {
      return 0
    }
    set beat(_) {}
  }
  const pulse = new Pulse()
  const names = watch(pulse)
  pulse.beat = 0
  expect(names).toEqual(['beat'])
})

test('a failed set gives a pointer back its undefined', () => {
  class Picky extends GObject.with({ properties: { anything: param.pointer(), bad: param.int() } }) {
    get bad() {
      return 0
    }
    set bad(_) {
      throw new Error('no')
    }
  }
  const picky = new Picky()
  picky.anything = undefined
  expect(() => picky.set({ anything: 1, bad: 1 })).toThrow('no')
  expect(picky.anything).toBeUndefined()
})
