import {
  computed,
  createObject,
  GInterface,
  GObject,
  param,
  RuleError,
  transaction,
  untracked,
} from 'gobject-ts'
import { describe, expect, test } from 'vitest'
import { expectRefusal, watch } from '../../types/support.js'

const base = () =>
  GObject.with({
    properties: { low: param.int(), high: param.int({ default: 10 }), name: param.string() },
    rules: { ordered: ({ low, high }) => low <= high || 'low must not pass high' },
  })
class Plain extends base() {}
class Private extends base() {
  #low = 0
  #high = 10
  get low() {
    return this.#low
  }
  set low(value) {
    this.#low = value
  }
  get high() {
    return this.#high
  }
  set high(value) {
    this.#high = value
  }
}
class Super extends base() {
  get low() {
    return super.low
  }
  set low(value) {
    super.low = value
  }
}
class Dial extends GObject.with({ properties: { value: param.int() } }) {}

describe.each([Plain, Private, Super].map((Range) => [Range.name, Range]))('a rule of %s', (name, Range) => {
  const expectBroken = (action) =>
    expectRefusal(action, 'broken-rule', `${name} breaks its rule "ordered": low must not pass high`)

  test('holds after the constructor, whatever the order of the keys', () => {
    expect(new Range({ low: 20, high: 30 }).low).toBe(20)
    expect(new Range({ high: -1, low: -2 }).high).toBe(-1)
    expectBroken(() => new Range({ low: 9, high: 1 }))
    expectBroken(() => new Range({ low: 11 }))
    expectBroken(() => createObject(Range.gtype, { high: -1 }))
  })

  test('refuses every way of writing, changes nothing and is heard by nobody', () => {
    const [range, dial] = [new Range(), new Dial()]
    dial.bindProperty('value', range, 'low')
    const heard = watch(range)
    for (const write of [
      () => (range.low = 11),
      () => range.setProperty('high', -1),
      () => range.set({ name: 'x', low: 11 }),
      () => (dial.value = 11),
      () => range.withFrozenNotify(() => (range.low = 11)),
      () => transaction(() => void (range.low = 11)),
    ])
      expect(expectBroken(write)).toMatchObject({ rule: 'ordered', reason: 'low must not pass high' })
    expect([range.toJSON(), heard]).toEqual([{ low: 0, high: 10, name: '' }, []])
    range.low = 5
    expect(heard).toEqual(['low'])
  })

  test('waits for the end of set() and of a transaction', () => {
    const range = new Range()
    range.set({ low: 20, high: 30 })
    transaction(() => {
      range.low = 50
      range.high = 60
    })
    expect([range.low, range.high]).toEqual([50, 60])
  })
})

test('a subclass and an implementer inherit rules and add their own', () => {
  abstract class Named extends GInterface.with({
    properties: { title: param.string({ default: 'a' }) },
    rules: { titled: ({ title }) => title !== '' },
  }) {}
  class Narrow extends Plain.with({
    implements: [Named],
    rules: { narrow: ({ low, high }) => high - low <= 10 },
  }) {}
  const broken = (props) => expectRefusal(() => new Narrow().set(props), 'broken-rule')
  expect([{ low: 11 }, { low: -1 }, { title: '' }].map((props) => broken(props).rule)).toEqual([
    'ordered',
    'narrow',
    'titled',
  ])
  expect(broken({ low: -1 })).toBeInstanceOf(RuleError)
  expect(new Plain({ low: -1 }).low).toBe(-1)
})

test('a rule is a function, and cannot replace an inherited one', () => {
  expectRefusal(() => GObject.with({ rules: { a: true } }), 'invalid-argument', 'The rule "a"')
  expectRefusal(() => Plain.with({ rules: { ordered: () => true } }), 'invalid-definition', 'inherited')
})

test('a setter may mend a rule, and what it wrote goes back if it does not', () => {
  class Pushing extends base() {
    get low() {
      return super.low
    }
    set low(value) {
      super.low = value
      this.high = Math.min(20, Math.max(this.high, value))
    }
  }
  const range = new Pushing()
  range.low = 15
  expectRefusal(() => (range.low = 25), 'broken-rule')
  expect([range.low, range.high]).toEqual([15, 15])
})

test('a rule that throws refuses the change', () => {
  class Fragile extends Dial.with({ rules: { fragile: ({ value }) => value === 0 || JSON.parse('{') } }) {}
  const fragile = new Fragile()
  expect(() => (fragile.value = 1)).toThrow(SyntaxError)
  expect(fragile.value).toBe(0)
})

test("a rule on a getter that needs the class's fields is checked at the first use", () => {
  class Scaled extends Dial.with({
    properties: { scaled: param.int({ dependsOn: ['value'] }) },
    rules: { small: ({ scaled }) => scaled < 100 },
  }) {
    #factor = 10
    get scaled() {
      return this.value * this.#factor
    }
  }
  expect(new Scaled({ value: 9 }).scaled).toBe(90)
  expectRefusal(() => createObject(Scaled.gtype, { value: 10 }), 'broken-rule')
})

test.each([
  [() => false, /"sound"$/],
  [() => {}, /which returned undefined and not true or a reason$/],
  [async () => true, /which returned .*Promise.* and not true or a reason$/],
])('a rule that gives no verdict refuses, and the error says what it gave', (sound, message) => {
  class Checked extends GObject.with({ rules: { sound } }) {}
  expect(expectRefusal(() => new Checked(), 'broken-rule', message).reason).toBe('')
})

describe('a rule that reads more than its values', () => {
  test.each([
    ['by a link back', ({ part }) => part.whole.size <= 5],
    ['untracked', ({ part }) => untracked(() => part.whole.size) <= 5],
    ['through a computed value', ({ part }) => part.double.get() <= 10],
    ['through a getter of the class', ({ half }) => half <= 2.5],
  ])('%s sees the new value, at the first write and at later ones', (_, fits) => {
    class Part extends GObject {}
    class Whole extends GObject.with({
      properties: { size: param.int(), part: param.object(Part), half: param.double({ computed: true }) },
      rules: { fits: (values) => !values.part || fits(values) },
    }) {
      get half() {
        return this.size / 2
      }
    }
    const whole = new Whole()
    const double = computed(() => whole.size * 2)
    whole.part = Object.assign(new Part(), { whole, double })
    expect(() => (whole.size = 6)).toThrow(RuleError)
    expect(() => whole.set({ size: 7 })).toThrow(RuleError)
    whole.size = 5
    expect({ size: whole.size, double: double.get() }).toEqual({ size: 5, double: 10 })
  })

  test('only for some values is judged on the new state too', () => {
    const limits = {}
    class Tank extends GObject.with({
      properties: { level: param.int() },
      rules: { fits: ({ level }) => level < 5 || limits.tank.level < 9 },
    }) {}
    const tank = (limits.tank = new Tank())
    tank.level = 4
    expect(() => (tank.level = 9)).toThrow(RuleError)
    tank.level = 8
    expect(tank.level).toBe(8)
  })
})

test('a rule gets new values at each write, once, and may keep them', () => {
  const seen = []
  class Counter extends GObject.with({
    properties: { count: param.int() },
    rules: { small: (values) => seen.push(values) > 0 && values.count < 3 },
  }) {}
  const counter = new Counter()
  counter.count = 1
  counter.count = 1
  counter.set({ count: 2 })
  expect(() => (counter.count = 3)).toThrow(RuleError)
  expect(seen).toEqual([{ count: 0 }, { count: 1 }, { count: 2 }, { count: 3 }])
})
