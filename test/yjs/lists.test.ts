import { GObject, ListStore, param, removeWhere, transaction } from 'gobject-ts'
import { describe, expect, test } from 'vitest'
import { move, Note, Project, projectOf, row, task, Task, titles } from './models.js'
import { expectMerged, join, orders, peerOf, send, sentBy, share } from './peers.js'

const tasks = (letters) => letters.split('').map((title) => task(title))
const sorted = (text) => text.split('').sort().join('')
const everyTitle = (list) =>
  list
    .toArray()
    .map(({ title, subtasks }) => title + everyTitle(subtasks))
    .join('')

describe('one editor', () => {
  test.each([
    ['append', (todo) => todo.append(task('x')), 'abcdx'],
    ['insert at the start', (todo) => todo.insert(0, task('x')), 'xabcd'],
    ['splice', (todo) => todo.splice(1, 2, tasks('xyz')), 'axyzd'],
    ['removeAll', (todo) => todo.removeAll(), ''],
    ['removeWhere', (todo) => removeWhere(todo, ({ title }) => 'ac'.includes(title)), 'bd'],
    ['sort', (todo) => todo.sort((x, y) => y.title.localeCompare(x.title)), 'dcba'],
    ['a move', (todo) => move('a', todo, todo, 2), 'bcad'],
    [
      'splices that undo each other in part',
      (todo) => transaction(() => [todo.splice(1, 0, tasks('xy')), todo.splice(2, 2), todo.remove(0)]),
      'xcd',
    ],
  ])('%s arrives, and the rows that stay are the same objects', (_, edit, expected) => {
    const [a, b] = share(projectOf('abcd'))
    const before = b.model.todo.toArray()
    edit(a.model.todo)
    expectMerged([a, b])
    expect(titles(b.model.todo)).toBe(expected)
    const kept = before.filter((each) => b.model.todo.indexOf(each) >= 0)
    expect(kept.map(({ title }) => title).join('')).toBe(sorted(expected.replace(/[xyz]/g, '')))
  })

  test('the receiver hears only the rows that come or go', () => {
    const [a, b] = share(projectOf('abcdef'))
    const heard = { removed: 0, added: 0 }
    b.model.todo.connect('items-changed', (_list, _position, removed, added) => {
      heard.removed += removed
      heard.added += added
    })
    a.model.todo.remove(0)
    a.model.todo.append(task('x'))
    send(a, b)
    expect(heard).toEqual({ removed: 1, added: 1 })
  })

  test('a row that moves to another list keeps its identity and its transient state', () => {
    const [a, b] = share(projectOf('ab'))
    const moved = b.model.todo.first
    moved.isOpen = true
    move('a', a.model.todo, a.model.done)
    expectMerged([a, b])
    expect(b.model.done.first).toBe(moved)
    expect(moved.isOpen).toBe(true)
  })

  test('a row that returns brings what was done to it while it was away', () => {
    const [a, b] = share(projectOf('ab'))
    const away = a.model.todo.first
    away.subtasks.splice(0, 0, tasks('xy'))
    away.points = 3
    a.model.todo.remove(0)
    send(a, b)
    away.set({ points: 0, note: new Note({ text: 'Back' }) })
    away.subtasks.splice(0, 1, tasks('z'))
    a.model.done.append(away)
    expectMerged([a, b])
    const { points, note, subtasks } = b.model.done.first
    expect({ points, note: note.text, subtasks: titles(subtasks) }).toEqual({
      points: 0,
      note: 'Back',
      subtasks: 'zy',
    })
  })

  test.each([
    ['at the end', (list) => list.nItems],
    ['at the start', () => 0],
    ['after the first row', () => 1],
    ['before the last row', (list) => list.nItems - 1],
  ])('500 inserts %s keep their order, and the last is still small', (_, place) => {
    const [a, b] = share(projectOf('ab'))
    const { todo } = a.model
    const sent = sentBy(a, () => {
      for (let count = 0; count < 500; count++) todo.insert(place(todo), task(String(count)))
    })
    expectMerged([a, b])
    expect(sent.at(-1).length).toBeLessThan(200)
  })

  test('inserts that always halve the last gap keep their order', () => {
    const [a, b] = share(projectOf('ab'))
    const { todo } = a.model
    for (let count = 0; count < 300; count++) todo.insert(todo.nItems >> 1, task(String(count)))
    expectMerged([a, b])
    expect(b.model.todo.nItems).toBe(302)
  })

  test('a ListStore can be the root', () => {
    const make = () => new ListStore(Task)
    const [a, b] = share(new ListStore(Task, tasks('ab')), make)
    a.model.insert(0, task('x'))
    b.model.remove(1)
    b.model.first.points = 2
    expectMerged([a, b], make())
    expect({ titles: titles(a.model), points: a.model.last.points }).toEqual({ titles: 'xa', points: 2 })
  })

  test('lists in an array and a record are shared', () => {
    class Board extends GObject.with({
      properties: { lanes: param.array(ListStore.param(Task)), bins: param.record(ListStore.param(Task)) },
    }) {}
    const list = (letters) => new ListStore(Task, tasks(letters))
    const [a, b] = share(new Board({ lanes: [list('a'), list('')], bins: { old: list('b') } }))
    b.model.lanes[1].append(task('x'))
    move('b', b.model.bins.old, b.model.lanes[0])
    expectMerged([a, b])
    expect([...a.model.lanes, a.model.bins.old].map(titles)).toEqual(['ab', 'x', ''])
  })
})

describe('a replaced list', () => {
  test('its rows arrive, later edits of it too, and none of the old list', () => {
    const [a, b] = share(projectOf('ab'))
    const [old, kept] = [a.model.todo, b.model.todo.last]
    a.model.todo = new ListStore(Task, [task('x'), old.last])
    send(a, b)
    a.model.todo.append(task('y'))
    expect(sentBy(a, () => old.append(task('z')))).toEqual([])
    b.model.todo.remove(0)
    expectMerged([a, b])
    expect(titles(b.model.todo)).toBe('by')
    expect(b.model.todo.first).toBe(kept)
  })

  test('two lists can change places', () => {
    const [a, b] = share(projectOf('ab'))
    a.model.done.append(task('x'))
    a.model.set({ todo: a.model.done, done: a.model.todo })
    send(a, b)
    b.model.todo.append(task('y'))
    expectMerged([a, b])
    expect({ todo: titles(a.model.todo), done: titles(a.model.done) }).toEqual({ todo: 'xy', done: 'ab' })
  })

  test('one list in two properties is one list for every peer', () => {
    const [a, b] = share(projectOf('ab'))
    a.model.done = a.model.todo
    expectMerged([a, b])
    expect(b.model.done).toBe(b.model.todo)
  })
})

describe('an object in several places', () => {
  test('it is one object for every peer, and leaves one place at a time', () => {
    const [a, b] = share(projectOf('ab'))
    const shared = a.model.todo.first
    a.model.done.append(shared)
    a.model.pinned = shared
    expectMerged([a, b])
    expect(b.model.done.first).toBe(b.model.todo.first)
    expect(b.model.pinned).toBe(b.model.todo.first)
    b.model.todo.remove(0)
    b.model.pinned = null
    b.model.done.first.points = 4
    expectMerged([a, b])
    expect({ todo: titles(a.model.todo), done: titles(a.model.done), points: shared.points }).toEqual({
      todo: 'b',
      done: 'a',
      points: 4,
    })
  })

  test.each([
    { position: 0, left: 'baca' },
    { position: 2, left: 'abca' },
    { position: 4, left: 'abac' },
  ])('it can be in one list three times, and leave position $position', ({ position, left }) => {
    const [x, y, z] = tasks('abc')
    const [a, b] = share(new Project({ todo: new ListStore(Task, [x, y, x, z, x]) }))
    expect(titles(b.model.todo)).toBe('abaca')
    b.model.todo.remove(position)
    expectMerged([a, b])
    expect(titles(a.model.todo)).toBe(left)
  })

  test('children in arrays and records keep their identity when the value is rewritten', () => {
    class Wall extends GObject.with({
      properties: { row: param.array(param.object(Note)), named: param.record(param.object(Note)) },
    }) {}
    const [one, two] = [new Note({ text: 'one' }), new Note({ text: 'two' })]
    const [a, b] = share(new Wall({ row: [one, null, two] }))
    const received = b.model.row[2]
    a.model.set({ row: [one], named: Object.fromEntries([['__proto__', two]]) })
    received.stars = 5
    expectMerged([a, b])
    expect(Object.values(b.model.named)[0]).toBe(received)
    expect(two.stars).toBe(5)
  })
})

describe('cycles and depth', () => {
  class Link extends GObject.with({
    properties: { value: param.int(), next: param.object(() => Link), links: ListStore.param(() => Link) },
  }) {}

  test('a cycle arrives as a cycle, also through the root', () => {
    const [root, child] = [new Link(), new Link({ value: 1 })]
    root.next = child
    child.next = root
    child.links.append(child)
    const [a, b] = share(root)
    expectMerged([a, b])
    expect(b.model.next.next).toBe(b.model)
    expect(b.model.next.links.first).toBe(b.model.next)
  })

  test('a cycle that is cut off stays away, and comes back whole', () => {
    const [x, y] = [new Link({ value: 1 }), new Link({ value: 2 })]
    x.links.append(y)
    y.links.append(x)
    const [a, b] = share(new Link({ links: new ListStore(Link, [x]) }))
    a.model.links.removeAll()
    expectMerged([a, b])
    expect(b.model.links.nItems).toBe(0)
    a.model.next = y
    expectMerged([a, b])
    expect(b.model.next.links.first.links.first).toBe(b.model.next)
  })

  test.each([
    ['properties', (value, next) => new Link({ value, next }), (link) => link.next],
    [
      'lists',
      (value, next) => new Link({ value, links: new ListStore(Link, next ? [next] : []) }),
      (link) => link.links.first,
    ],
  ])('a chain of 10,000 %s is sent, opened, edited and removed', (_, wrap, inner) => {
    const last = wrap(0, null)
    let chain = last
    for (let value = 1; value < 10_000; value++) chain = wrap(value, chain)
    const [a, b] = share(new Link())
    a.model.next = chain
    send(a, b)
    last.value = -1
    send(a, b)
    for (const { model } of [b, join(a)]) {
      const values = []
      for (let link = model.next; link; link = inner(link)) values.push(link.value)
      expect({ length: values.length, last: values.at(-1) }).toEqual({ length: 10_000, last: -1 })
    }
    b.model.next = null
    expectMerged([a, b])
    expect(a.model.next).toBe(null)
  })

  test('a chain of 10,000 required children opens', () => {
    class End extends GObject {}
    class Step extends End.with({ properties: { next: param.object(End, { required: true }) } }) {
      static {
        this.register('SharedStep')
      }
    }
    let chain = new End()
    for (let count = 0; count < 10_000; count++) chain = new Step({ next: chain })
    const { model } = join(peerOf(new ListStore(End, [chain])), new ListStore(End))
    let length = 0
    for (let step = model.first; step instanceof Step; step = step.next) length++
    expect(length).toBe(10_000)
  })
})

describe.each(orders)('concurrent edits, $order', ({ arrange }) => {
  function merged(letters, ...edits) {
    const peers = arrange(share(projectOf(letters)))
    edits.forEach((edit, index) => edit(peers[index].model))
    expectMerged(peers)
    return Object.assign(peers[0].model, { peers })
  }

  test('inserts at one place all stay, and a later row fits between them', () => {
    const insert = (title) => (project) => project.todo.insert(1, task(title))
    const { todo, peers } = merged('ab', insert('x'), insert('y'), insert('z'))
    expect(titles(todo)).toMatch(/^a[xyz]{3}b$/)
    const before = titles(todo)
    todo.insert(2, task('-'))
    todo.insert(4, task('+'))
    expectMerged(peers)
    expect(titles(todo)).toBe(`${before.slice(0, 2)}-${before[2]}+${before.slice(3)}`)
  })

  test('an insert stays in its place when its neighbours are removed', () => {
    const { todo } = merged(
      'abcd',
      ({ todo }) => todo.insert(2, task('x')),
      ({ todo }) => todo.splice(1, 2),
    )
    expect(titles(todo)).toBe('axd')
  })

  test('two removals of one row remove only that row', () => {
    const remove = ({ todo }) => todo.remove(1)
    expect(titles(merged('abc', remove, remove).todo)).toBe('ac')
  })

  test('two moves of one row within a list leave it once, at one of the places', () => {
    const { todo } = merged(
      'abcd',
      ({ todo }) => move('b', todo, todo, 0),
      ({ todo }) => move('b', todo, todo),
    )
    expect(['bacd', 'acdb']).toContain(titles(todo))
  })

  test('moves of one row to three lists leave it in one', () => {
    const { todo, done } = merged(
      'abc',
      ({ todo, done }) => move('a', todo, done),
      ({ todo }) => move('a', todo, row(todo, 'b').subtasks),
      ({ todo }) => move('a', todo, todo),
    )
    expect(sorted(everyTitle(todo) + everyTitle(done))).toBe('abc')
  })

  test('a move in two steps, without a transaction, does not double a row either', () => {
    const { todo, done } = merged(
      'abc',
      ({ todo, done }) => {
        const moved = todo.first
        todo.remove(0)
        done.append(moved)
      },
      ({ todo }) => move('a', todo, todo),
    )
    expect(sorted(titles(todo) + titles(done))).toBe('abc')
  })

  test('a move that adds before it removes does not double a row', () => {
    const { todo, done } = merged(
      'abc',
      ({ todo, done }) => transaction(() => [done.append(todo.first), todo.remove(0)]),
      ({ todo }) => move('a', todo, todo),
    )
    expect(sorted(titles(todo) + titles(done))).toBe('abc')
  })

  test('two sorts neither double nor lose a row', () => {
    const by =
      (order) =>
      ({ todo }) =>
        todo.sort((x, y) => order.indexOf(x.title) - order.indexOf(y.title))
    expect(sorted(titles(merged('abcdef', by('fedcba'), by('cafebd')).todo))).toBe('abcdef')
  })

  test('an edit survives a move', () => {
    const { done } = merged(
      'ab',
      ({ todo, done }) => move('a', todo, done),
      ({ todo }) => (todo.first.points = 8),
      ({ todo }) => todo.first.subtasks.append(task('x')),
    )
    expect({ points: done.first.points, all: everyTitle(done) }).toEqual({ points: 8, all: 'ax' })
  })

  test('an edit does not bring back a row that was removed', () => {
    const { todo } = merged(
      'ab',
      ({ todo }) => todo.remove(0),
      ({ todo }) => (todo.first.points = 8),
    )
    expect(titles(todo)).toBe('b')
  })

  test('a row that was moved out of a removed parent stays, with its values', () => {
    const peers = arrange(share(projectOf('a')))
    const [a, b] = peers.map(({ model }) => model)
    a.todo.first.subtasks.append(task('x', { points: 3, note: new Note({ text: 'Keep' }) }))
    expectMerged(peers)
    a.todo.remove(0)
    move('x', b.todo.first.subtasks, b.done)
    expectMerged(peers)
    const { points, note } = a.done.first
    expect({ todo: titles(a.todo), points, note: note.text }).toEqual({ todo: '', points: 3, note: 'Keep' })
  })

  const into = (title, parent) => (project) => move(title, project.todo, row(project.todo, parent).subtasks)

  test('two rows that are moved into each other both stay, once', () => {
    const { todo } = merged('abc', into('a', 'b'), into('b', 'a'))
    expect(sorted(everyTitle(todo))).toBe('abc')
  })

  test('three rows that are moved into a ring all stay, once', () => {
    const { todo } = merged('abc', into('a', 'b'), into('b', 'c'), into('c', 'a'))
    expect(sorted(everyTitle(todo))).toBe('abc')
  })

  test('after moves into each other, taking the inner row out moves nothing else', () => {
    const { todo, done, peers } = merged('abc', into('a', 'b'), into('b', 'a'))
    const outer = todo.find(({ subtasks }) => subtasks.nItems > 0)
    const inner = outer.subtasks.first
    const before = titles(todo)
    move(inner.title, outer.subtasks, done)
    expectMerged(peers)
    expect({ todo: everyTitle(todo), done: everyTitle(done) }).toEqual({ todo: before, done: inner.title })
  })

  test('after moves into each other, removing the outer row removes both', () => {
    const { todo, peers } = merged('abc', into('a', 'b'), into('b', 'a'))
    removeWhere(todo, ({ subtasks }) => subtasks.nItems > 0)
    expectMerged(peers)
    expect(everyTitle(todo)).toBe('c')
  })

  test('of two replacements of a list, no row is doubled', () => {
    const replace = (title) => (project) =>
      (project.todo = new ListStore(Task, [...project.todo, task(title)]))
    expect(titles(merged('ab', replace('x'), replace('y')).todo)).toMatch(/^ab(x|y|xy|yx)$/)
  })
})

test('a row that goes into a list while another peer replaces that list is no problem for a late joiner', () => {
  class Ruled extends Project.with({ rules: { named: ({ name }) => name !== '?' } }) {}
  const [a, b] = share(new Ruled())
  a.model.todo = new ListStore(Task, tasks('a'))
  b.model.todo.append(task('b'))
  expectMerged([a, b])
  expect(titles(b.model.todo)).toBe('a')
})
