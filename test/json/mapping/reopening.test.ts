import { GObject, ListStore, param, SKIP, transaction } from 'gobject-ts'
import { fromJson, Serializable, serialize, toJson } from 'gobject-ts/json'
import { expect, test } from 'vitest'
import { thrownBy } from '../../robustness/support.js'

const refusal = (path, advice) => ({ code: 'unserializable', path, message: expect.stringContaining(advice) })

let made = 0

class Order extends GObject.with({
  properties: { paid: param.boolean({ readOnly: true }), shipped: param.boolean() },
  rules: { paidFirst: ({ shipped, paid }) => !shipped || paid },
}) {
  constructor(props) {
    super(props)
    made++
  }
  pay() {
    this.setOwnProperty('paid', true)
    return this
  }
}

const shipped = () => Object.assign(new Order().pay(), { shipped: true })

test('a save is refused if a rule needs read-only state, and trusted is the way out', () => {
  const order = shipped()
  const advice = 'Order.paid is read-only: save and load with trusted: true'
  expect(thrownBy(() => serialize(order))).toMatchObject(refusal('$', advice))
  expect(thrownBy(() => toJson({ all: [1, new ListStore(Order, [new Order(), order])] }))).toMatchObject(
    refusal('$.all[1][1]', advice),
  )
  expect(toJson(order, { trusted: true })).toBe('{"paid":true,"shipped":true}')
})

test('a save inside a transaction is refused alike, and the transaction goes on', () => {
  const order = shipped()
  expect(transaction(() => thrownBy(() => toJson(order)))).toMatchObject(refusal('$', 'trusted: true'))
})

test('a save whose rules hold without the dropped state constructs nothing', () => {
  const order = new Order().pay()
  const before = made
  expect(toJson(order)).toBe('{"paid":true}')
  expect(made).toBe(before)
})

test('a save is allowed where the constructor makes the dropped state again', () => {
  class Prepaid extends Order {
    constructor({ shipped = false } = {}) {
      super({})
      this.pay().shipped = shipped
    }
  }
  expect(fromJson(Prepaid, toJson(new Prepaid({ shipped: true }))).shipped).toBe(true)
})

test.each([
  ['transient', ({ open, token }) => !open || token !== null],
  ['transient', ({ open, token }) => !open || token.length > 0],
  ['writeOnly', ({ open, token }) => !open || token !== null],
])('a save is refused if a rule needs a %s value', (option, rule) => {
  class Door extends GObject.with({
    properties: { open: param.boolean(), token: param.string({ nullable: true, [option]: true }) },
    rules: { rule },
  }) {}
  const error = thrownBy(() => toJson(new Door({ open: true, token: 'hunter2' })))
  expect(error).toMatchObject(refusal('$', `.token is ${option.replace('O', '-o')}`))
  expect(toJson(new Door({ token: 'hunter2' }))).toBe('{}')
})

test('a save is refused if a rule needs one object in two places, and references is the way out', () => {
  class Task extends GObject {}
  class Board extends GObject.with({
    properties: { tasks: ListStore.param(Task), current: param.object(Task) },
    rules: { listed: ({ tasks, current }) => current === null || tasks.toArray().includes(current) },
  }) {}
  const board = new Board()
  board.tasks.append(new Task())
  board.current = board.tasks.first
  expect(thrownBy(() => toJson(board))).toMatchObject(refusal('$', 'references: true'))
  const loaded = fromJson(Board, toJson(board, { references: true }), { references: true })
  expect(loaded.current).toBe(loaded.tasks.first)
})

test('a save is refused if a rule needs the dropped state of a row, also through a getter', () => {
  class Batch extends GObject.with({
    properties: {
      orders: ListStore.param(Order),
      closed: param.boolean(),
      settled: param.boolean({ computed: true }),
    },
    rules: { settledFirst: ({ closed, settled }) => !closed || settled },
  }) {
    get settled() {
      return this.orders.toArray().every(({ paid }) => paid)
    }
  }
  const batch = new Batch()
  batch.orders.append(new Order().pay())
  batch.closed = true
  expect(thrownBy(() => toJson(batch))).toMatchObject(refusal('$', 'Order.paid is read-only'))
})

test('a save is refused if a rule needs a subclass, or a value that a hook skips', () => {
  class Shape extends GObject {}
  class Circle extends Shape {}
  class Frame extends GObject.with({
    properties: { shape: param.object(Shape), low: param.int(), high: param.int() },
    rules: {
      round: ({ shape }) => shape === null || shape instanceof Circle,
      ordered: ({ low, high }) => low <= high,
    },
  }) {}
  class Skipping extends Frame.with({ implements: [Serializable] }) {
    serializeProperty(pspec, _value, standard) {
      return pspec.name === 'high' ? SKIP : standard()
    }
  }
  expect(thrownBy(() => toJson(new Frame({ shape: new Circle() })))).toMatchObject(refusal('$', 'typeTags'))
  expect(thrownBy(() => toJson(new Skipping({ low: 1, high: 2 })))).toMatchObject(
    refusal('$', 'hooks of Skipping'),
  )
})

test('a required write-only property refuses a save, unless the parent makes the object', () => {
  class Login extends GObject.with({
    properties: { password: param.string({ required: true, writeOnly: true }) },
  }) {}
  const createDefault = () => new Login({ password: 'hunter2' })
  class App extends GObject.with({
    properties: { login: param.object(Login, { readOnly: true, createDefault }) },
  }) {}
  expect(thrownBy(() => toJson([createDefault()]))).toMatchObject(
    refusal('$[0]', 'Login.password is required'),
  )
  expect(toJson(fromJson(App, toJson(new App())))).toBe('{"login":{}}')
})

test('a save leaves no trace of the objects that it constructs to try the file', () => {
  const all = new ListStore(Order)
  class Listed extends Order {
    constructor({ shipped = false } = {}) {
      super({})
      this.pay().shipped = shipped
      all.append(this)
    }
  }
  expect(toJson(new Listed({ shipped: true }))).toBe('{"paid":true,"shipped":true}')
  expect(all.nItems).toBe(1)
})

test('a save leaves the objects of a singleton in place', () => {
  const desks = []
  class Desk extends GObject.with({
    properties: { orders: ListStore.param(Order), current: param.object(Order) },
    rules: { few: ({ orders }) => orders.nItems < 9 },
  }) {
    constructor() {
      if (desks[0]) return desks[0]
      super()
      desks.push(this)
    }
  }
  const [desk, order] = [new Desk(), new Order()]
  desk.orders.append((desk.current = order))
  toJson(desk)
  expect(desk.current).toBe(order)
  expect(desk.orders.first).toBe(order)
})
