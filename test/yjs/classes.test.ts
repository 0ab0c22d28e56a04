import { GInterface, GObject, ListStore, param } from 'gobject-ts'
import { describe, expect, test } from 'vitest'
import { Bug, Note, Project, task, Task, titles } from './models.js'
import { expectMerged, join, orders, peerOf, share, sync } from './peers.js'

/** Peers whose root is a list of `Class`, and a function that merges them. */
function listsOf(Class, rows = []) {
  const make = () => new ListStore(Class)
  const [a, b] = share(new ListStore(Class, rows), make)
  return { a: a.model, b: b.model, peers: [a, b], merge: () => expectMerged([a, b], make()) }
}

describe('subclasses', () => {
  test('a registered subclass arrives as itself, in a list and in a property', () => {
    const [a, b] = share(new Project())
    a.model.todo.append(new Bug({ title: 'a', severity: 3 }))
    a.model.pinned = new Bug()
    expectMerged([a, b])
    expect([b.model.todo.first.constructor, b.model.pinned.constructor]).toEqual([Bug, Bug])
    expect(b.model.todo.first.severity).toBe(3)
  })

  test('a peer that has only received a subclass can edit its unregistered child', () => {
    class Limit extends GObject.with({
      properties: { most: param.int() },
      rules: { positive: ({ most }) => most >= 0 },
    }) {}
    class Limited extends Task.with({
      properties: { limit: param.object(Limit, { createDefault: () => new Limit() }) },
    }) {
      static {
        this.register('SharedLimited')
      }
    }
    const { a, b, merge } = listsOf(Task, [new Limited()])
    b.first.limit.most = 60
    merge()
    expect(a.first.limit.most).toBe(60)
  })

  test("a subclass keeps its own default, and a value that is its parent's default", () => {
    class Epic extends Task.with({
      properties: { points: param.override(Task.findProperty('points'), { default: 40 }) },
    }) {
      static {
        this.register('SharedEpic')
      }
    }
    const { b, merge } = listsOf(Task, [new Epic(), new Epic({ points: 0 })])
    merge()
    expect(b.toArray().map(({ points }) => points)).toEqual([40, 0])
  })

  test('a list of an interface takes the classes that implement it', () => {
    class Named extends GInterface.with({ properties: { name: param.string() } }) {}
    class Robot extends GObject.with({ implements: [Named] }) {
      static {
        this.register('SharedRobot')
      }
    }
    const { b } = listsOf(Named, [new Robot({ name: 'R2' })])
    expect({ Class: b.first.constructor, name: b.first.name }).toEqual({ Class: Robot, name: 'R2' })
  })

  test('a subclass that a property declares needs no name, also where another class is declared', () => {
    class Chore extends Task {}
    class Home extends GObject.with({
      properties: { chores: ListStore.param(Chore), tasks: ListStore.param(Task) },
    }) {}
    const [a, b] = share(new Home({ chores: new ListStore(Chore, [new Chore()]) }))
    a.model.tasks.append(new Chore())
    expectMerged([a, b])
    expect(b.model.tasks.first).toBeInstanceOf(Chore)
  })
})

describe('access', () => {
  class Order extends GObject.with({
    properties: {
      customer: param.string({ required: true, minLength: 1 }),
      number: param.int({ constructOnly: true }),
      isPaid: param.boolean({ readOnly: true }),
      isShipped: param.boolean(),
    },
    rules: { paidFirst: ({ isPaid, isShipped }) => !isShipped || isPaid },
  }) {
    pay() {
      this.setOwnProperty('isPaid', true)
    }
    renumber(number) {
      this.setOwnProperty('number', number)
    }
  }

  test('required, construct-only and read-only state arrives with a new object', () => {
    const order = new Order({ customer: 'Ann', number: 7 })
    order.pay()
    order.isShipped = true
    const { b, merge } = listsOf(Order, [order])
    merge()
    expect(b.first.toJSON()).toEqual({ customer: 'Ann', number: 7, isPaid: true, isShipped: true })
  })

  test("a class's later writes of read-only and construct-only state reach the same object", () => {
    const { a, b, merge } = listsOf(Order, [new Order({ customer: 'Ann', number: 7 })])
    const received = b.first
    a.first.pay()
    a.first.renumber(8)
    merge()
    expect(b.first).toBe(received)
    expect(received.toJSON()).toMatchObject({ number: 8, isPaid: true })
  })

  test("a root's required and construct-only state gives way to the document's", () => {
    const first = peerOf(new Order({ customer: 'Ann', number: 7 }))
    const { model } = join(first, new Order({ customer: 'Nobody', number: 1 }))
    expect(model.toJSON()).toMatchObject({ customer: 'Ann', number: 7 })
  })

  test('a required value that equals the zero of its kind arrives', () => {
    class Count extends GObject.with({ properties: { value: param.int({ required: true }) } }) {}
    const { b, merge } = listsOf(Count, [new Count({ value: 0 })])
    merge()
    expect(b.first.value).toBe(0)
  })

  test('a required child and a required reference to a later row reach the constructor', () => {
    const seen = []
    class Pin extends GObject.with({
      properties: {
        note: param.object(Note, { required: true, constructOnly: true }),
        target: param.ref(Task, { required: true }),
      },
    }) {
      constructor(props) {
        super(props)
        seen.push(`${this.note.text} ${this.target.title}`)
      }
    }
    class Board extends GObject.with({
      properties: { pins: ListStore.param(Pin), tasks: ListStore.param(Task) },
    }) {}
    const board = new Board()
    board.tasks.append(task('a'))
    board.pins.append(new Pin({ note: new Note({ text: 'See' }), target: board.tasks.first }))
    const { model } = join(peerOf(board))
    expect(seen).toEqual(['See a', 'See a'])
    expect(model.pins.first.target).toBe(model.tasks.first)
  })
})

describe('constructors and accessors', () => {
  test("values reach a class's own setters, and its getters are what is sent", () => {
    class Timer extends GObject.with({ properties: { seconds: param.double({ min: 0 }) } }) {
      #milliseconds = 0
      override get seconds() {
        return this.#milliseconds / 1000
      }
      override set seconds(value) {
        this.#milliseconds = value * 1000
      }
      get milliseconds() {
        return this.#milliseconds
      }
      tick() {
        this.#milliseconds += 500
        this.notify('seconds')
      }
    }
    const { a, b, merge } = listsOf(Timer, [new Timer({ seconds: 2 })])
    expect(b.first.milliseconds).toBe(2000)
    b.first.seconds = 3
    b.first.tick()
    merge()
    expect(a.first.milliseconds).toBe(3500)
  })

  test('a getter without a setter, and one with dependsOn, follow what is shared', () => {
    class Square extends GObject.with({
      properties: {
        side: param.int(),
        area: param.int({ dependsOn: ['side'] }),
        girth: param.int({ readOnly: true }),
      },
    }) {
      override get area() {
        return this.side ** 2
      }
      override get girth() {
        return this.side * 4
      }
    }
    const { a, b, merge } = listsOf(Square, [new Square({ side: 2 })])
    a.first.side = 3
    merge()
    expect(b.first.toJSON()).toEqual({ side: 3, area: 9, girth: 12 })
  })

  test('a setter that counts its calls in another property does not count twice', () => {
    class Page extends GObject.with({ properties: { edits: param.int(), text: param.string() } }) {
      #text = ''
      override get text() {
        return this.#text
      }
      override set text(text) {
        this.#text = text
        this.edits++
      }
    }
    const { a, b, merge } = listsOf(Page, [new Page()])
    a.first.text = 'one'
    a.first.text = 'two'
    merge()
    expect(b.first.toJSON()).toEqual({ edits: 2, text: 'two' })
  })

  test('a constructor that takes no properties gets them afterwards', () => {
    class Point extends GObject.with({ properties: { left: param.int(), top: param.int() } }) {
      constructor() {
        super({ left: 5, top: 5 })
      }
    }
    const point = new Point()
    point.set({ left: 9, top: 0 })
    const { b, merge } = listsOf(Point, [point])
    merge()
    expect(b.first.toJSON()).toEqual({ left: 9, top: 0 })
  })

  class Checklist extends GObject.with({
    properties: { serial: param.int({ readOnly: true }), items: ListStore.param(Task) },
  }) {
    static made = 0
    changes = 0
    constructor(props) {
      super(props)
      this.setOwnProperty('serial', ++Checklist.made)
      this.items.append(task('x'))
      this.items.connect('items-changed', () => this.changes++)
    }
  }

  test("what a receiver's constructor adds gives way to the document", () => {
    const [kept, emptied] = [new Checklist(), new Checklist()]
    emptied.items.removeAll()
    const { b, merge } = listsOf(Checklist, [kept, emptied])
    merge()
    expect(b.toArray().map(({ serial, items }) => [serial, titles(items)])).toEqual([
      [kept.serial, 'x'],
      [emptied.serial, ''],
    ])
  })

  test("the handlers that a constructor puts on its list hear a peer's rows", () => {
    const { a, b, merge } = listsOf(Checklist, [new Checklist()])
    b.first.changes = 0
    a.first.items.append(task('y'))
    merge()
    expect(b.first.changes).toBe(1)
  })
})

describe('createDefault', () => {
  let serial = 0
  class Player extends GObject.with({
    properties: {
      key: param.int({ createDefault: () => ++serial }),
      cover: param.object(Note, { readOnly: true, createDefault: () => new Note({ stars: 3 }) }),
      spare: param.object(Note, { createDefault: () => new Note() }),
      queue: ListStore.param(Task, { readOnly: true }),
    },
  }) {
    heard = []
    constructor(props) {
      super(props)
      this.cover.connect('notify::text', ({ text }) => this.heard.push(text))
    }
  }

  test("a made value is the sender's, on a row and on the root", () => {
    const player = new Player()
    expect(listsOf(Player, [player]).b.first.key).toBe(player.key)
    expect(join(peerOf(player)).model.key).toBe(player.key)
  })

  test("a read-only child is filled in place, so its constructor's handlers work", () => {
    const player = new Player()
    player.cover.stars = 0
    player.queue.append(task('a'))
    const { a, b, merge } = listsOf(Player, [player])
    a.first.cover.text = 'Blue'
    merge()
    const { heard, cover, queue } = b.first
    expect({ heard, stars: cover.stars, queue: titles(queue) }).toEqual({
      heard: ['Blue'],
      stars: 0,
      queue: 'a',
    })
  })

  test('a made child that was set to null or replaced stays so', () => {
    const players = [new Player({ spare: null }), new Player({ spare: new Note({ text: 'Own' }) })]
    const { b, merge } = listsOf(Player, players)
    merge()
    expect(b.toArray().map(({ spare }) => spare?.text)).toEqual([undefined, 'Own'])
  })

  test.each(orders)('peers that start apart edit one child of the root: $order', ({ arrange }) => {
    const [a, b] = arrange([peerOf(new Player()), peerOf(new Player())])
    const { cover } = b.model
    a.model.cover.text = 'Blue'
    a.model.spare.text = 'Red'
    b.model.cover.stars = 5
    b.model.spare.stars = 1
    expectMerged([a, b])
    expect(b.model.cover).toBe(cover)
    expect([cover.toJSON(), b.model.spare.toJSON()]).toEqual([
      { text: 'Blue', stars: 5 },
      { text: 'Red', stars: 1 },
    ])
  })

  test("a peer that starts empty does not write its made values over a stored document's", () => {
    const stored = peerOf(new Player())
    stored.model.cover.stars = 5
    const { key } = stored.model
    const early = peerOf(new Player())
    expectMerged([stored, early])
    expect({ key: early.model.key, stars: early.model.cover.stars }).toEqual({ key, stars: 5 })
  })

  test('an object that is the default of all instances is never written into', () => {
    const none = new Note({ text: 'None' })
    class Card extends GObject.with({ properties: { note: param.object(Note, { default: none }) } }) {}
    const { a, b, peers } = listsOf(Card, [new Card(), new Card({ note: new Note({ text: 'Own' }) })])
    a.last.note.stars = 2
    sync(...peers)
    expect(b.toArray().map(({ note }) => note.text)).toEqual(['None', 'Own'])
    expect(none.toJSON()).toEqual({ text: 'None', stars: 0 })
  })
})
