// Of an update that arrives early, Yjs applies the deletions at once and holds the rest.
import { GObject, ListStore, param } from 'gobject-ts'
import { describe, expect, test } from 'vitest'
import * as Y from 'yjs'
import { move, Note, projectOf, Range, row, task, titles } from './models.js'
import { expectAlike, expectMerged, join, newDoc, peerOf, sentBy, share, stateOf } from './peers.js'

const deliver = ({ doc }, update) => Y.applyUpdate(doc, update, 'network')

const permutations = (items) =>
  items.length < 2
    ? [items]
    : items.flatMap((item, at) => permutations(items.toSpliced(at, 1)).map((rest) => [item, ...rest]))

describe('an update that arrives before the one that it follows', () => {
  /** Delivers the second edit, calls `meanwhile`, and delivers the first. */
  function overtake([a, b], second, meanwhile, fresh) {
    const [earlier] = sentBy(a, () => (a.model.name = 'Earlier'))
    deliver(b, sentBy(a, () => second(a.model))[0])
    meanwhile(b.model, b.link)
    deliver(b, earlier)
    expectMerged([a, b], fresh)
  }

  test('a value that it overwrites does not pass through the default', () => {
    const project = projectOf('a')
    project.todo.first.points = 3
    const peers = share(project)
    const heard = []
    peers[1].model.todo.first.watch('points', (points) => heard.push(points))
    overtake(
      peers,
      ({ todo }) => (todo.first.points = 4),
      (_, { problems }) => expect(problems).toEqual([]),
    )
    expect(heard).toEqual([4])
  })

  test('a row that it moves is not lost meanwhile, and keeps its identity', () => {
    const peers = share(projectOf('ab'))
    const moved = peers[1].model.todo.first
    overtake(
      peers,
      ({ todo, done }) => move('a', todo, done),
      ({ todo, done }) => expect(todo.nItems + done.nItems).toBe(2),
    )
    expect(peers[1].model.done.first).toBe(moved)
  })

  class Order extends GObject.with({
    properties: { customer: param.string({ required: true, minLength: 1 }) },
  }) {}
  class Shop extends GObject.with({
    properties: { name: param.string(), orders: ListStore.param(Order), range: param.object(Range) },
  }) {}
  const shop = () =>
    new Shop({
      orders: new ListStore(Order, [new Order({ customer: 'Ann' })]),
      range: new Range({ low: 20, high: 30 }),
    })

  test('a required value that it overwrites stays meanwhile', () => {
    overtake(
      share(shop()),
      ({ orders }) => (orders.first.customer = 'Bob'),
      ({ orders }) => expect(orders.first.customer).toBe('Ann'),
    )
  })

  test('a rule holds meanwhile', () => {
    overtake(
      share(shop()),
      ({ range }) => (range.high = 40),
      ({ range }) => expect(range.toJSON()).toMatchObject({ low: 20, high: 30 }),
    )
  })

  test('edits that the receiver makes meanwhile stay', () => {
    const peers = share(projectOf('abc'))
    overtake(
      peers,
      ({ todo }) => move('a', todo, todo),
      ({ todo }) => {
        row(todo, 'a').points = 6
        todo.insert(todo.indexOf(row(todo, 'c')), task('x'))
      },
    )
    const { todo } = peers[0].model
    expect({ todo: titles(todo), points: todo.last.points }).toEqual({ todo: 'bxca', points: 6 })
  })

  test('a peer that opens the document meanwhile catches up too', () => {
    const [a, b] = share(shop())
    const [earlier, later] = sentBy(a, () => {
      a.model.name = 'Earlier'
      a.model.orders.first.customer = 'Bob'
    })
    deliver(b, later)
    const late = join(b)
    deliver(late, earlier)
    expectAlike([a, late])
    expect(late.model.orders.first.customer).toBe('Bob')
  })

  test('a document that holds only such an update is not taken for one with other content', () => {
    const doc = newDoc()
    const [first, second] = sentBy({ doc }, () => {
      peerOf(projectOf('a'), doc).model.todo.append(task('b'))
    })
    const early = peerOf(projectOf(''), newDoc(second))
    deliver(early, first)
    expect({ todo: titles(early.model.todo), problems: early.link.problems }).toEqual({
      todo: 'ab',
      problems: [],
    })
  })
})

test("an edit of a third peer's row that arrives before the row waits for it", () => {
  const [a, b, c] = share(projectOf('a'))
  const [added] = sentBy(a, () => a.model.todo.append(task('x')))
  deliver(b, added)
  const edits = sentBy(b, () => {
    b.model.todo.last.points = 9
    b.model.pinned = b.model.todo.last
  })
  for (const update of [...edits, added]) deliver(c, update)
  expect(c.model.pinned).toBe(c.model.todo.last)
  expect(c.model.pinned.toJSON()).toMatchObject({ title: 'x', points: 9 })
  expectMerged([a, b, c])
})

test('five updates of two peers give one model in every order, each delivered twice', () => {
  const [a, b, start] = share(projectOf('ab'))
  const updates = []
  const edit = (from, to, action) => {
    const [update] = sentBy(from, () => action(from.model))
    updates.push(update)
    deliver(to, update)
  }
  edit(a, b, ({ todo }) => todo.append(task('x', { note: new Note({ text: 'Soon' }) })))
  edit(b, a, ({ todo }) => move('x', todo, todo.first.subtasks))
  edit(a, b, ({ todo }) => todo.first.subtasks.first.set({ title: 'y', points: 2 }))
  edit(b, a, ({ todo, done }) => move('a', todo, done))
  edit(a, b, ({ todo }) => todo.remove(0))
  for (const order of permutations([0, 1, 2, 3, 4])) {
    const peer = join(start)
    for (const at of order) for (const update of [updates[at], updates[at]]) deliver(peer, update)
    expect({ order, state: stateOf(peer.model), problems: peer.link.problems }).toEqual({
      order,
      state: stateOf(a.model),
      problems: [],
    })
  }
})

test('updates that a server has merged, or stored in the second encoding, open alike', () => {
  const doc = newDoc()
  const project = projectOf('abc')
  const updates = sentBy({ doc }, () => {
    peerOf(project, doc)
    move('a', project.todo, project.done)
    project.todo.remove(0)
  })
  const second = peerOf(projectOf(''))
  Y.applyUpdateV2(second.doc, Y.encodeStateAsUpdateV2(doc))
  const merged = peerOf(projectOf(''), newDoc(Y.mergeUpdates(updates)))
  for (const { model } of [second, merged]) expect(stateOf(model)).toEqual(stateOf(project))
})
