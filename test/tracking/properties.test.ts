import { batch, effect, GObject, ListStore, param, ParamFlags, transaction } from 'gobject-ts'
import { describeType } from 'gobject-ts/inspect'
import { fromJson, toJson } from 'gobject-ts/json'
import { expect, test } from 'vitest'
import { expectRefusal, watch } from '../types/support.js'

class Line extends GObject.with({ properties: { price: param.double() } }) {}
class Order extends GObject.with({
  properties: { lines: ListStore.param(Line), total: param.double({ computed: true }) },
}) {
  runs = 0
  get total() {
    this.runs++
    return this.lines.toArray().reduce((sum, line) => sum + line.price, 0)
  }
}
class Degrees extends GObject.with({
  properties: { celsius: param.double({ max: 100 }), kelvin: param.double({ computed: true }) },
}) {
  get kelvin() {
    return this.celsius + 273
  }
  set kelvin(value) {
    this.celsius = value - 273
  }
}

function orderOf(...prices) {
  const order = new Order()
  const lines = prices.map((price) => new Line({ price }))
  order.lines.splice(0, 0, lines)
  return { order, lines }
}

test('a computed property follows a list and its items, and forgets those that left', () => {
  const { order, lines } = orderOf(1, 2)
  const label = new Line()
  order.bindProperty('total', label, 'price')
  const heard = watch(order)
  lines[0].price = 10
  order.lines.remove(1)
  lines[1].price = 99
  order.lines.append(new Line())
  expect([label.price, heard]).toEqual([10, ['total', 'total']])
})

test('its getter runs once per change, however often it is read', () => {
  const { order, lines } = orderOf(1, 2)
  watch(order)
  effect(() => order.total + order.total)
  batch(() => lines.forEach((line) => line.price++))
  expect([order.total, order.getProperty('total'), order.runs]).toEqual([5, 5, 2])
})

test('a listener to another property does not run the getter', () => {
  const { order, lines } = orderOf(1)
  order.connect('notify::lines', () => {})
  order.disconnect(order.connect('notify::total', () => {}))
  lines[0].price = 2
  expect(order.runs).toBe(1)
})

test('a read is fresh in a freeze, a batch, a transaction and a handler', () => {
  const { order, lines } = orderOf(0)
  watch(order)
  const seen = []
  const step = () => seen.push((lines[0].price++, order.total))
  lines[0].withFrozenNotify(step)
  batch(step)
  transaction(() => (step(), step()))
  lines[0].connect('notify', () => seen.push(order.total), { once: true })
  lines[0].price++
  order.lines.connect('items-changed', () => seen.push(order.total))
  order.lines.removeAll()
  expect(seen).toEqual([1, 2, 3, 4, 5, 0])
})

test('it is announced after handlers and bindings, and ahead of effects', () => {
  const { order, lines } = orderOf(0, 0)
  const events = []
  effect(() => events.push(`effect ${order.total}`))
  order.watch('total', (total) => events.push(`total ${total}`))
  const source = new Line()
  for (const line of lines) source.bindProperty('price', line, 'price')
  source.connect('notify', () => events.push('handler'))
  source.price = 5
  expect(events).toEqual(['effect 0', 'handler', 'total 10', 'effect 10'])
})

test('without a setter it is read-only, and with one it is written and notifies once', () => {
  expectRefusal(() => (new Order().total = 1), 'read-only')
  expectRefusal(() => new Order({ total: 1 }), 'read-only')
  const degrees = new Degrees({ kelvin: 283 })
  const heard = watch(degrees)
  degrees.kelvin = 293
  degrees.set({ kelvin: 303 })
  expectRefusal(() => degrees.set({ celsius: 1, kelvin: 999 }), 'invalid-value')
  expect([degrees.celsius, heard]).toEqual([30, ['celsius', 'kelvin', 'celsius', 'kelvin']])
  expect(Degrees.findProperty('kelvin').flags & ParamFlags.WRITABLE).not.toBe(0)
})

test('it is neither saved nor loaded, and is described as computed', () => {
  expect(JSON.parse(toJson(new Degrees({ celsius: 1 })))).toEqual({ celsius: 1 })
  expect(fromJson(Degrees, '{"celsius":1,"kelvin":0}').celsius).toBe(1)
  expect(describeType(Degrees).properties[1]).toMatchObject({ computed: true })
})

test('it needs a getter, and takes no option that gives a value', () => {
  const Bare = GObject.with({ properties: { a: param.int({ computed: true }) } })
  expectRefusal(() => new Bare(), 'invalid-definition', 'a getter')
  for (const other of [{ default: 1 }, { dependsOn: [] }, { required: true }])
    expectRefusal(() => param.int({ computed: true, ...other }), 'invalid-definition')
})

test('notify by hand is a change, of an overridden property and of a computed one', () => {
  class Clock extends GObject.with({
    properties: { ticks: param.int({ readOnly: true }), laps: param.int({ computed: true }) },
  }) {
    count = 0
    get ticks() {
      return this.count
    }
    get laps() {
      return this.count * 10
    }
  }
  const clock = new Clock()
  const [seen, heard] = [[], watch(clock)]
  effect(() => seen.push(clock.ticks))
  effect(() => seen.push(clock.laps))
  clock.count++
  clock.notify('ticks')
  clock.notify('laps')
  expect([seen, heard]).toEqual([
    [0, 0, 1, 10],
    ['ticks', 'laps'],
  ])
})

test('dependsOn and vfuncNotify hear a computed property', () => {
  class Taxed extends Order.with({ properties: { gross: param.double({ dependsOn: ['total'] }) } }) {
    get gross() {
      return this.total * 2
    }
  }
  class Logged extends Degrees {
    heard = []
    vfuncNotify({ name }) {
      this.heard.push(name)
    }
  }
  const [taxed, logged, seen] = [new Taxed(), new Logged(), []]
  taxed.watch('gross', (gross) => seen.push(gross))
  taxed.lines.append(new Line({ price: 2 }))
  logged.celsius = 1
  expect([seen, logged.heard]).toEqual([[4], ['celsius', 'kelvin']])
})

test("a listener in a parent's constructor does not spoil a getter that needs fields", async () => {
  class Eager extends Line.with({ properties: { scaled: param.double({ computed: true }) } }) {
    heard = watch(this)
  }
  class Scaled extends Eager {
    #factor = 2
    get scaled() {
      return this.#factor * this.price
    }
  }
  const object = new Scaled({ price: 1 })
  expect(object.scaled).toBe(2)
  await Promise.resolve()
  object.heard.length = 0
  object.price = 2
  expect(object.heard).toEqual(['price', 'scaled'])
})

test('a cycle names its members, and ends when its condition does', () => {
  class Ring extends GObject.with({
    properties: {
      isClosed: param.boolean(),
      a: param.int({ computed: true }),
      b: param.int({ computed: true }),
    },
  }) {
    get a() {
      return this.b + 1
    }
    get b() {
      return this.isClosed ? this.a : 0
    }
  }
  const [ring, seen] = [new Ring(), []]
  effect(() => {
    try {
      seen.push(ring.a)
    } catch (error) {
      seen.push(error.code)
    }
  })
  ring.isClosed = true
  expectRefusal(() => ring.b, 'dependency-cycle', /Ring\.([ab]) → Ring\.[ab] → Ring\.\1/)
  ring.isClosed = false
  expect([seen, ring.b]).toEqual([[1, 'dependency-cycle', 1], 0])
})
