import { GObject, param } from 'gobject-ts'
import { describe, expect, test } from 'vitest'
import { expectRefusal, watch } from '../types/support.js'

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
