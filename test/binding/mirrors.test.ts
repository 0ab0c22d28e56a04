import { batch, BindingGroup, bindMany, bindPath, effect, GObject, param, transaction } from 'gobject-ts'
import { UndoHistory } from 'gobject-ts/graph'
import { fromJson } from 'gobject-ts/json'
import { describe, expect, test } from 'vitest'
import { expectRefusal } from '../types/support.js'

class Free extends GObject.with({
  properties: { low: param.int(), high: param.int({ default: 10 }) },
}) {}
class Range extends Free.with({ rules: { ordered: ({ low, high }) => low <= high } }) {}
class Derived extends Free.with({
  properties: { from: param.int({ computed: true }), to: param.int({ computed: true }) },
}) {
  get from() {
    return this.low
  }
  get to() {
    return this.high
  }
}
class Holder extends GObject.with({ properties: { range: param.object(Derived) } }) {}

const ends = ({ low, high }) => [low, high]
function mirror(source, target = new Range(), options = {}, names = ['low', 'high']) {
  source.bindProperty(names[0], target, 'low', options)
  source.bindProperty(names[1], target, 'high', options)
  return target
}
const both = { bidirectional: true }
const reconciled = { bidirectional: true, reconcile: true }

const links = {
  'one-way bindings': (source) => mirror(source),
  'two-way bindings': (source) => mirror(source, new Range(), both),
  'reconciling bindings': (source) => mirror(source, new Range(), reconciled),
  'computed properties': (source) => mirror(source, new Range(), {}, ['from', 'to']),
  'a plain and a computed property': (source) => mirror(source, new Range(), {}, ['low', 'to']),
  'a chain of mirrors': (source) => mirror(mirror(mirror(source))),
  'a two-way chain': (source) => mirror(mirror(source, new Range(), both), new Range(), both),
  'a reconciling chain': (source) => mirror(mirror(source, new Free(), reconciled), new Range(), reconciled),
  'an object without rules': (source) => mirror(mirror(source, new Free())),
  'an object that a computed property feeds later': (source) => {
    const between = new Free()
    const target = mirror(between)
    mirror(source, between, {}, ['from', 'high'])
    return target
  },
  'a group': (source) => {
    const [group, target] = [new BindingGroup(), new Range()]
    for (const name of ['low', 'high']) group.bind(name, target, name)
    group.source = source
    return target
  },
  'bindMany and bindPath': (source) => {
    const target = new Range()
    bindMany([[source, 'low']], target, 'low', (low) => low)
    bindPath(new Holder({ range: source }), 'range.to', target, 'high')
    return target
  },
}
const writes = {
  set: (source, values) => source.set(values),
  'a batch': (source, values) => batch(() => Object.assign(source, values)),
  'a transaction': (source, values) => transaction(() => Object.assign(source, values)),
  'a freeze': (source, values) => source.withFrozenNotify(() => Object.assign(source, values)),
  'a load': (source, values) => fromJson(source, JSON.stringify(values)),
  'an effect': (source, values) => effect(() => source.set(values))(),
}
const orders = [(low, high) => ({ low, high }), (low, high) => ({ high, low })]

describe.each(Object.entries(links))('a mirror with a rule, through %s,', (name, link) => {
  test.each(Object.entries(writes))('follows %s up and down, in either order', (_, write) => {
    for (const order of orders) {
      const source = new Derived()
      const target = link(source)
      for (const goal of [
        [50, 60],
        [1, 2],
      ]) {
        write(source, order(...goal))
        expect({ source: ends(source), target: ends(target) }).toEqual({ source: goal, target: goal })
      }
    }
  })

  test.each(Object.entries(writes))('takes nothing of %s that breaks the rule', (_, write) => {
    for (const order of orders) {
      const source = new Derived()
      const target = link(source)
      expectRefusal(() => write(source, order(70, 60)), 'broken-rule')
      expect(ends(target)).toEqual([0, 10])
      expect(ends(source)).toEqual(name.includes('reconciling') ? [0, 10] : [70, 60])
    }
  })

  test('follows an undo and a redo', () => {
    for (const order of orders) {
      const source = new Derived()
      const [target, history] = [link(source), new UndoHistory(source)]
      source.set(order(50, 60))
      history.undo()
      expect(ends(target)).toEqual([0, 10])
      history.redo()
      expect(ends(target)).toEqual([50, 60])
    }
  })
})

test('two objects with the rule follow each other, and each listener hears once of a valid state', () => {
  const source = new Range()
  const target = mirror(source, new Range(), both)
  const heard = []
  for (const each of [source, target]) each.connect('notify', () => heard.push(each.low <= each.high))
  source.set({ high: 60, low: 50 })
  expect([ends(target), heard]).toEqual([
    [50, 60],
    [true, true, true, true],
  ])
  target.set({ low: 1, high: 2 })
  expect(ends(source)).toEqual([1, 2])
})

test('one write that reaches both ends moves them together', () => {
  const [source, target] = [new Free(), new Range()]
  source.bindProperty('low', target, 'low')
  source.bindProperty('low', target, 'high', { transformTo: (low) => low + 10 })
  source.low = 50
  expect(ends(target)).toEqual([50, 60])
})

test('a batch over two sources moves both ends together', () => {
  const [first, second, target] = [new Free(), new Free(), new Range()]
  first.bindProperty('low', target, 'low')
  second.bindProperty('high', target, 'high')
  batch(() => ((first.low = 50), (second.high = 60)))
  expect(ends(target)).toEqual([50, 60])
})

test("swapping a group's source or a path's link moves both ends together", () => {
  const [group, grouped, holder, linked] = [new BindingGroup(), new Range(), new Holder(), new Range()]
  for (const name of ['low', 'high']) {
    group.bind(name, grouped, name)
    bindPath(holder, `range.${name}`, linked, name)
  }
  group.source = holder.range = new Derived({ low: 50, high: 60 })
  expect({ grouped: ends(grouped), linked: ends(linked) }).toEqual({ grouped: [50, 60], linked: [50, 60] })
  expectRefusal(() => (group.source = new Free({ low: 1, high: 0 })), 'broken-rule')
  expect(ends(grouped)).toEqual([50, 60])
})

test.each([50, 5])('values that were refused together follow once low is mended to %i', (low) => {
  for (const order of orders) {
    const source = new Free()
    const target = mirror(source)
    expectRefusal(() => source.set(order(70, 60)), 'broken-rule')
    source.low = low
    expect(ends(target)).toEqual([low, 60])
  }
})

test('a value that was refused alone does not come back', () => {
  const source = new Free()
  const target = mirror(source)
  expectRefusal(() => (source.low = 50), 'broken-rule')
  source.high = 60
  expect(ends(target)).toEqual([0, 60])
})

test("a handler's own write throws to that handler", () => {
  const [trigger, source] = [new Free(), new Free()]
  const target = mirror(source)
  const caught = []
  trigger.connect('notify::low', () => {
    for (const write of [() => (source.low = 50), () => source.set({ low: 70, high: 60 })]) {
      try {
        write()
      } catch (error) {
        caught.push(error.code)
      }
    }
  })
  trigger.set({ low: 1, high: 2 })
  expect({ caught, target: ends(target) }).toEqual({
    caught: ['broken-rule', 'broken-rule'],
    target: [0, 10],
  })
})

test('a value that waits gives way to a newer one', () => {
  const source = new Free()
  const target = mirror(source)
  source.connect('notify::high', () => (source.low = 0))
  source.set({ high: 20, low: 50 })
  expect(ends(target)).toEqual([0, 20])
})

test('bindings that are made in a transaction copy their first values together', () => {
  const source = new Free({ low: 50, high: 60 })
  expect(ends(transaction(() => mirror(source)))).toEqual([50, 60])
})

test('a binding whose first value is refused is not made', () => {
  const [source, target] = [new Derived({ low: 50 }), new Range()]
  effect(() => void expectRefusal(() => source.bindProperty('from', target, 'low'), 'broken-rule'))()
  source.low = 5
  expect(target.low).toBe(0)
})

test('a ring of mirrors that refuse one another comes to an end', () => {
  const [first, second] = [new Range(), new Range()]
  const source = new Free()
  mirror(source, first)
  mirror(first, second, { transformTo: (value) => value * 2 })
  mirror(second, first, { transformTo: (value) => value / 2 })
  source.set({ high: 60, low: 50 })
  expectRefusal(() => source.set({ low: 90, high: 80 }), 'broken-rule')
  expect({ first: ends(first), second: ends(second) }).toEqual({ first: [50, 60], second: [100, 120] })
})

test('a value that a check refuses takes those that came with it back', () => {
  class Capped extends GObject.with({
    properties: { low: param.int(), high: param.int({ default: 10, check: (high) => high < 100 }) },
    rules: { ordered: ({ low, high }) => low <= high },
  }) {}
  for (const order of orders) {
    const source = new Free()
    const target = mirror(source, new Capped())
    expectRefusal(() => source.set(order(5, 200)), 'invalid-value')
    expect(ends(target)).toEqual([0, 10])
  }
})

test("what a mirror's handler throws undoes nothing", () => {
  const source = new Free()
  const target = mirror(source)
  target.connect('notify::low', () => {
    throw new Error('handler')
  })
  expect(() => source.set({ high: 60, low: 50 })).toThrow('handler')
  expect(ends(target)).toEqual([50, 60])
})
