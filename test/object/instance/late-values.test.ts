import { createObject, GObject, param } from 'gobject-ts'
import { Container } from 'gobject-ts/inject'
import { fromJson } from 'gobject-ts/json'
import { describe, expect, test } from 'vitest'

const base = () => GObject.with({ properties: { count: param.int(), other: param.int() } })

class Private extends base() {
  #n = 0
  peek = () => this.#n
  get count() {
    return this.#n
  }
  set count(value) {
    this.#n = value
  }
  get doubled() {
    return this.#n * 2
  }
  clear() {
    this.#n = 0
  }
  plus(another) {
    return this.#n + another.#n
  }
  static of(object) {
    return object.#n
  }
}

const publicAccessors = () =>
  class extends base() {
    get count() {
      return this.n
    }
    set count(value) {
      this.n = value
    }
    get doubled() {
      return this.n * 2
    }
    clear() {
      this.n = 0
    }
    plus(another) {
      return this.n + another.n
    }
    static of(object) {
      return object.n
    }
  }
class Defined extends publicAccessors() {
  n = 0
  peek = () => this.n
}
class Assigned extends publicAccessors() {
  constructor(props) {
    super(props)
    this.n = 0
    this.peek = () => this.n
  }
}
class Undeclared extends publicAccessors() {
  peek = () => this.n
}
class CallsEarly extends publicAccessors() {
  early = this.doubled
  n = 0
  peek = () => this.n
}
class Inherits extends Private {}

describe.each(
  [Private, Defined, Assigned, Undeclared, CallsEarly, Inherits].map((each) => [each.name, each]),
)("the constructor's value in %s", (_, Class) => {
  test('never overwrites what a method wrote', async () => {
    const object = new Class({ count: 5 })
    object.clear()
    expect(object.count).toBe(0)
    await Promise.resolve()
    expect(object.count).toBe(0)
  })

  test('is there for an accessor, a static method and a method of another object', () => {
    expect(new Class({ count: 5 }).doubled).toBe(10)
    expect(Class.of(new Class({ count: 6 }))).toBe(6)
    expect(new Class({ count: 1 }).plus(new Class({ count: 2 }))).toBe(3)
  })

  test('is there when createObject, a load or the container returns', () => {
    const container = new Container()
    container.registerTransient(Class, () => new Class({ count: 3 }))
    const made = [
      createObject(Class.gtype, { count: 1 }),
      fromJson(Class, '{"count":2}'),
      container.resolve(Class),
    ]
    expect(made.map((each) => each.peek())).toEqual([1, 2, 3])
  })

  test('is there after a microtask, in each of many objects', async () => {
    const counts = Array.from({ length: 3000 }, (_, index) => index + 1)
    const objects = counts.map((count) => new Class({ count }))
    await Promise.resolve()
    expect(objects.map((each) => each.peek())).toEqual(counts)
  })
})

test('a method that an initializer calls before the field exists does not lose the value', () => {
  class Early extends base() {
    label = this.describe()
    #n = 0
    get count() {
      return this.#n
    }
    set count(value) {
      this.#n = value
    }
    describe() {
      return 'early'
    }
  }
  expect(new Early({ count: 5 }).count).toBe(5)
})

test('a setter that skips a missing field in silence gets the value again', () => {
  class Careful extends base() {
    store = new Map()
    get count() {
      return this.store?.get('count') ?? 0
    }
    set count(value) {
      this.store?.set('count', value)
    }
  }
  expect(new Careful({ count: 5 }).count).toBe(5)
})

test('a field that only the setter makes is plain data afterwards', async () => {
  const object = new Undeclared({ count: 5 })
  await Promise.resolve()
  expect(Object.getOwnPropertyDescriptor(object, 'n')).toMatchObject({
    value: 5,
    writable: true,
    enumerable: true,
  })
})

test("a late setter's error reaches the object's next use, once, and no other object's", async () => {
  class Picky extends Private {
    #limit = 3
    get count() {
      return super.count
    }
    set count(value) {
      if (value > this.#limit) throw new RangeError('too many')
      super.count = value
    }
  }
  expect(() => new Picky({ count: 4 }).clear()).toThrow('too many')
  expect(() => createObject(Picky.gtype, { count: 4 })).toThrow('too many')
  const [first, second] = [new Picky({ count: 4 }), new Picky({ count: 4 })]
  expect(new Picky({ count: 1 }).doubled).toBe(2)
  await Promise.resolve()
  for (const object of [first, second]) {
    expect(() => object.count).toThrow('too many')
    expect(object.count).toBe(0)
  }
})

test('methods keep their names and lengths', () => {
  const object = new Private({ count: 1 })
  expect([object.plus.name, object.plus.length]).toEqual(['plus', 1])
})

test('a method that reads the field of its argument finds the value there', () => {
  class Amount extends GObject.with({ properties: { n: param.int() } }) {
    #n = 0
    get n() {
      return this.#n
    }
    set n(n) {
      this.#n = n
    }
  }
  class Nested extends GObject.with({ properties: { n: param.int() } }) {
    inner = new Amount({ n: 1 })
    #n = 0
    get n() {
      return this.#n
    }
    set n(n) {
      this.#n = n
    }
    static peek(other) {
      return other.#n
    }
  }
  const nested = new Nested({ n: 5 })
  expect(Nested.peek(nested)).toBe(5)
})
