// A peer without the library writes straight into the entries, which src/yjs/layout.ts describes.
import { GObject, ListStore, param } from 'gobject-ts'
import { ObjectGraph } from 'gobject-ts/graph'
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest'
import * as Y from 'yjs'
import { Note, Project, projectOf, Range, row, task, Task, titles, User } from './models.js'
import { expectAlike, expectMerged, join, newDoc, peerOf, share, stateOf, sync } from './peers.js'

let made = 0
class Stranger extends GObject {
  static {
    this.register('SharedStranger')
  }
  constructor(props) {
    super(props)
    made++
  }
}
class Vague extends Task {
  static {
    this.register('SharedVague', { abstract: true })
  }
}

let logged
beforeEach(() => void (logged = vi.spyOn(console, 'error')))
afterEach(() => {
  const calls = logged.mock.calls
  vi.restoreAllMocks()
  if (calls.length > 0) throw new Error(`An error was logged: ${String(calls[0][0])}`)
})

const entriesOf = (doc) => doc.getMap('model/1/1')

/** A peer that has all of `source`, and then makes `write(entries, keyOf)` as one update. */
function rogue(source, write) {
  const doc = newDoc(Y.encodeStateAsUpdate(source.doc))
  const entries = entriesOf(doc)
  const all = [...entries]
  const keyOf = (text) => all.find(([key, json]) => !key.includes('/') && json.includes(`"${text}"`))[0]
  doc.transact(() => write(entries, keyOf))
  return { doc }
}

/** Twice, since a peer may write the last good value back. */
function spread(peers, stray) {
  sync(...peers, stray)
  sync(...peers, stray)
}

function sample() {
  const project = projectOf('ab')
  project.users.append(new User({ id: 'ann' }))
  project.todo.first.note = new Note({ text: 'Soon' })
  const peers = share(project)
  project.name = 'Launch'
  project.todo.first.set({ points: 5, assignee: project.users.first })
  sync(...peers)
  return peers
}

function expectSyncingGoesOn([a, b]) {
  a.model.done.append(task('y'))
  b.model.budget = 77
  sync(a, b)
  expectAlike([a, b])
  expect({ last: b.model.done.last.title, budget: a.model.budget }).toEqual({ last: 'y', budget: 77 })
}

const newRow = (entries, entry) => {
  entries.set('x', entry)
  entries.set('x#', '[["$.todo",[1]]]')
}

const unusable = {
  'text that is no JSON': () => '{oops',
  'empty text': () => '',
  'a bare number': () => 7,
  'a bare null': () => null,
  'a bare object': () => ({ a: 1 }),
  bytes: () => new Uint8Array([34, 34]),
  'a Y.Map': () => new Y.Map([['a', 1]]),
  'a Y.Text': () => new Y.Text('7'),
  'a Y.Array': () => Y.Array.from([1]),
  'a subdocument': () => new Y.Doc(),
  'a boolean': () => 'true',
  'an object with the key __proto__': () => '{"__proto__":{"isPolluted":true}}',
  'arrays 100,000 deep': () => '['.repeat(100_000) + ']'.repeat(100_000),
}

const places = {
  "a root's property": () => '$/name',
  "a row's property": (keyOf) => `${keyOf('a')}/points`,
  'a property that was never written': (keyOf) => `${keyOf('b')}/title`,
  'a reference': (keyOf) => `${keyOf('a')}/assignee`,
  'a child': (keyOf) => `${keyOf('a')}/note`,
  'a list': () => '$/todo',
  "an object's entry": (keyOf) => keyOf('a'),
  "a row's place": (keyOf) => `${keyOf('a')}#`,
  "the root's entry": () => '$',
}

describe('the model stays as it was, with a problem, also for a late joiner', () => {
  function expectHarmless(write) {
    const peers = sample()
    const before = stateOf(peers[0].model)
    spread(peers, rogue(peers[0], write))
    expect(stateOf(peers[0].model)).toEqual(before)
    expect(peers[0].link.problems).not.toEqual([])
    expectAlike(peers)
    expectSyncingGoesOn(peers)
    expect({ made, isPolluted: {}.isPolluted }).toEqual({ made: 0, isPolluted: undefined })
  }

  describe.each(Object.keys(places))('in %s', (place) => {
    test.each(Object.keys(unusable))('%s', (value) => {
      expectHarmless((entries, keyOf) => entries.set(places[place](keyOf), unusable[value]()))
    })
  })

  test.each(['101', '-1', '1.5', '"5"', 'null', '"NaN"', '1e999', '9007199254740993'])(
    'the value %s for an int from 0 to 100',
    (json) => expectHarmless((entries, keyOf) => entries.set(`${keyOf('a')}/points`, json)),
  )

  test.each(['colour', '__proto__', 'constructor', 'is-open', '$values', ''])(
    'the property "%s", which is not shared',
    (name) => expectHarmless((entries, keyOf) => entries.set(`${keyOf('a')}/${name}`, 'true')),
  )

  test.each(['__proto__', 'constructor', '', '/', '#', 'nobody/title', 'nobody#'])('the key "%s"', (key) =>
    expectHarmless((entries) => entries.set(key, '{"isPolluted":true}')),
  )

  test.each([
    ['an unknown class', 'Nowhere'],
    ['a registered class that is no Task', Stranger.gtype.name],
    ['a class of the model that is no Task', '$.users'],
    ['an abstract class', Vague.gtype.name],
    ['the base class', 'GObject'],
    ['a type that is no class', 'gint'],
    ['a class of the library', 'GYjsLink'],
    ['a list', ['$.todo']],
    ['__proto__', '__proto__'],
    ['a path through the prototype', '$.constructor.prototype'],
    ['null', null],
  ])('a new row whose class is %s', (_, name) =>
    expectHarmless((entries) => newRow(entries, JSON.stringify([name, {}]))),
  )

  test('a row without an object', () => expectHarmless((entries) => entries.set('x#', '[["$.todo",[1]]]')))

  test.each([
    ['a child that is missing', 'pinned', undefined],
    ['a child of an inadmissible class', 'pinned', '["SharedStranger",{}]'],
    ['a child of an unknown class', 'pinned', '["Nowhere",{}]'],
    ['a list that is missing', 'todo', undefined],
    ['a list of other items', 'todo', '[["SharedStranger"],{}]'],
    ['an object in place of a list', 'todo', '["$.todo",{}]'],
  ])('%s', (_, property, entry) =>
    expectHarmless((entries) => {
      if (entry) entries.set('x', entry)
      entries.set(`$/${property}`, '"x"')
    }),
  )

  test('a row with a position that is no number', () =>
    expectHarmless((entries, keyOf) => entries.set(`${keyOf('a')}#`, '[["$.todo",["first"]]]')))
})

// Such an entry is well formed, and what it names may be yet to come. Its writer could as well have cleared the place.
describe('the place is empty for every peer, with a problem', () => {
  function afterWriting(write) {
    const peers = sample()
    spread(peers, rogue(peers[0], write))
    expect(peers[0].link.problems).not.toEqual([])
    expectAlike(peers)
    return peers[0].model
  }

  test.each([
    ['a reference to a missing object', 'assignee', () => 'nobody'],
    ['a reference to an object of another class', 'assignee', (keyOf) => keyOf('b')],
    ['a missing object over a child', 'note', () => 'nobody'],
    ['an object of another class over a child', 'note', (keyOf) => keyOf('ann')],
  ])('%s', (_, property, target) => {
    const { todo } = afterWriting((entries, keyOf) =>
      entries.set(`${keyOf('a')}/${property}`, `"${target(keyOf)}"`),
    )
    expect(todo.first[property]).toBeNull()
  })

  test.each([
    ['a list of another class', '[["$.users",[1]]]'],
    ['an object that is no list', '[["$",[1]]]'],
  ])('a row that is moved to %s', (_, json) => {
    const { todo, users } = afterWriting((entries, keyOf) => entries.set(`${keyOf('a')}#`, json))
    expect({ todo: todo.toArray().map(({ title }) => title), users: users.nItems }).toEqual({
      todo: ['b'],
      users: 1,
    })
  })
})

describe('problems', () => {
  const badPoints = (entries, keyOf) => entries.set(`${keyOf('a')}/points`, '101')

  test('one names the object, the property and the value, and a good write ends it', () => {
    const peers = sample()
    spread(peers, rogue(peers[0], badPoints))
    const [{ model, link }] = peers
    expect(link.problems).toEqual([
      {
        code: 'invalid-value',
        message: expect.stringContaining('101'),
        object: model.todo.first,
        property: 'points',
      },
    ])
    model.todo.first.points = 6
    expectMerged(peers)
  })

  test('one ends when its row is removed', () => {
    const peers = sample()
    spread(peers, rogue(peers[0], badPoints))
    peers[0].model.todo.remove(0)
    expectMerged(peers)
  })

  test('the good parts of the same update arrive', () => {
    const peers = sample()
    const stray = rogue(peers[0], (entries, keyOf) => {
      badPoints(entries, keyOf)
      entries.set(`${keyOf('a')}/title`, '"z"')
      newRow(entries, '["$.todo",{"title":"x","points":"many","__proto__":{"isPolluted":true}}]')
    })
    spread(peers, stray)
    expectAlike(peers)
    const { todo } = peers[0].model
    expect({ todo: titles(todo), points: todo.first.points }).toEqual({ todo: 'xzb', points: 0 })
    expect(todo.first.isPolluted).toBe(undefined)
    expect(peers[0].link.problems).toHaveLength(3)
  })

  test('peers that had seen different good values agree', () => {
    const [a, b, c] = sample()
    a.model.todo.first.points = 6
    spread([a, b, c], rogue(a, badPoints))
    expectAlike([a, b, c])
    expect([5, 6]).toContain(a.model.todo.first.points)
  })

  test('a second bad value, after a good one, leaves that good one', () => {
    const peers = sample()
    spread(peers, rogue(peers[0], badPoints))
    peers[1].model.todo.first.points = 6
    sync(...peers)
    spread(peers, rogue(peers[0], badPoints))
    expectAlike(peers)
    expect(peers[0].model.todo.first.points).toBe(6)
  })

  test('rubbish under a graph is harmless too', () => {
    const peers = sample()
    for (const { model } of peers) new ObjectGraph(model)
    const stray = rogue(peers[0], (entries, keyOf) => {
      entries.set(`${keyOf('b')}/assignee`, '"nobody"')
      entries.set('x', '["$.users",{"id":"ann"}]')
      entries.set('x#', '[["$.users",[1]]]')
    })
    spread(peers, stray)
    expect(peers[0].link.problems).not.toEqual([])
    expectSyncingGoesOn(peers)
  })

  test("values that break an object's own rule are never held", () => {
    const peers = share(new Range())
    peers[0].model.low = 3
    sync(...peers)
    spread(
      peers,
      rogue(peers[0], (entries) => {
        entries.set('$', '["$",{"low":50}]')
        entries.set('$/low', '50')
      }),
    )
    for (const { model, link } of peers) {
      expect(model.toJSON()).toMatchObject({ low: 3, high: 10 })
      expect(link.problems).not.toEqual([])
    }
    // The last good value has been written over, so one that opens the document now has only the default.
    const late = join(peers[0])
    expect(late.model.low).toBe(0)
    expect(late.link.problems).not.toEqual([])
  })

  class Order extends GObject.with({ properties: { customer: param.string({ required: true }) } }) {
    constructor(props) {
      super(props)
      if (this.customer === 'Nobody') throw new Error('No such customer')
    }
  }
  class Shop extends GObject.with({
    properties: { orders: ListStore.param(Order), ranges: ListStore.param(Range) },
  }) {}

  test.each([
    ['lacks a required value', 'orders', {}, /customer/],
    ['has a bad required value', 'orders', { customer: 5 }, /customer/],
    ['its constructor refuses', 'orders', { customer: 'Nobody' }, /No such customer/],
    ['breaks its rule', 'ranges', { low: 50 }, /low must not pass high/],
  ])('a new row that %s is left out', (_, list, values, message) => {
    const peers = share(new Shop())
    const stray = rogue(peers[0], (entries) => {
      entries.set('x', JSON.stringify([`$.${list}`, values]))
      entries.set('x#', `[["$.${list}",[1]]]`)
    })
    spread(peers, stray)
    peers[1].model.orders.append(new Order({ customer: 'Ann' }))
    sync(...peers)
    expectAlike(peers)
    const [{ model, link }] = peers
    expect({ orders: model.orders.nItems, ranges: model.ranges.nItems }).toEqual({ orders: 1, ranges: 0 })
    expect(link.problems.map((each) => each.message).join()).toMatch(message)
  })
})

describe('deleted keys', () => {
  test.each(Object.keys(places))('without the entry of %s, all peers agree and go on', (place) => {
    const peers = sample()
    spread(
      peers,
      rogue(peers[0], (entries, keyOf) => entries.delete(places[place](keyOf))),
    )
    expectAlike(peers)
    expectSyncingGoesOn(peers)
  })

  test('after all entries are cleared, all peers agree and go on', () => {
    const peers = sample()
    spread(
      peers,
      rogue(peers[0], (entries) => entries.clear()),
    )
    expectAlike(peers)
    expectSyncingGoesOn(peers)
  })

  test.each([
    ['cleared', (versions) => versions.clear()],
    ['given rubbish', (versions) => versions.set('__proto__', new Y.Map())],
  ])('after the versions are %s, the model stays', (_, spoil) => {
    const peers = sample()
    spread(
      peers,
      rogue(peers[0], ({ doc }) => spoil(doc.getMap('model'))),
    )
    expectSyncingGoesOn(peers)
    expect(titles(peers[0].model.todo)).toBe('ab')
  })
})

describe('what a peer does not understand stays in the document', () => {
  test('a row of an unknown class outlasts edits around it, and opens once the class is there', () => {
    const peers = sample()
    spread(
      peers,
      rogue(peers[0], (entries) => newRow(entries, '["SharedLatecomer",{"title":"x","size":3}]')),
    )
    const { todo } = peers[0].model
    todo.sort((x, y) => y.title.localeCompare(x.title))
    todo.remove(0)
    class Latecomer extends Task.with({ properties: { size: param.int() } }) {
      static {
        this.register('SharedLatecomer')
      }
    }
    const { model, link } = join(peers[0])
    expect(row(model.todo, 'x')).toBeInstanceOf(Latecomer)
    expect({ size: row(model.todo, 'x').size, problems: link.problems }).toEqual({ size: 3, problems: [] })
  })

  test('a property and a value that only a newer program has outlast the writes of an older one', () => {
    const rules = { ordered: ({ low, high }) => low <= high }
    const common = { low: param.int(), high: param.int() }
    const program = (properties) => {
      const Item = GObject.with({ properties: { ...common, ...properties }, rules })
      return { Item, make: () => new ListStore(Item) }
    }
    const older = program({ state: param.enum(['todo', 'done']) })
    const newer = program({ state: param.enum(['todo', 'done', 'dropped']), colour: param.string() })
    const a = peerOf(newer.make())
    a.model.append(new newer.Item({ colour: 'red', state: 'dropped' }))
    const b = join(a, older.make())
    b.model.first.high = 5
    sync(a, b)
    for (const { model, link } of [a, join(b, newer.make())]) {
      expect(model.first.toJSON()).toEqual({ low: 0, high: 5, state: 'dropped', colour: 'red' })
      expect(link.problems).toEqual([])
    }
    expect(b.link.problems).toHaveLength(2)
  })

  test('the document of another kind of model opens with problems, and is not changed', () => {
    const a = peerOf(projectOf('ab'))
    a.model.name = 'Launch'
    const b = join(a, new Note())
    sync(a, b)
    expect(b.link.problems).not.toEqual([])
    expect(stateOf(join(b, new Project()).model)).toEqual(stateOf(a.model))
    expect(titles(a.model.todo)).toBe('ab')
  })
})
