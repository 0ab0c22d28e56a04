import { createObject, GInterface, GObject, param, RuleError, transaction } from 'gobject-ts'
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
