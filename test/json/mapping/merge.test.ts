import { GObject, ListStore, param } from 'gobject-ts'
import { observeChanges, UndoHistory } from 'gobject-ts/graph'
import { deserialize, fromJson, serialize, toJson } from 'gobject-ts/json'
import { expect, test } from 'vitest'
import { thrownBy } from '../../robustness/support.js'
import { Framed, Item, randomGraph, shapeOf } from './graphs.js'

const byId = { merge: { key: 'id' }, reset: true }
const faithful = { references: true, typeTags: true, reset: true }

function watched(ids) {
  const rows = ids.map((id) => new Item({ id }))
  const list = new ListStore(Item, rows)
  const heard = []
  list.connect('items-changed', (_list, ...change) => heard.push(change))
  for (const row of rows) row.connect('notify', (_row, { name }) => heard.push(`${row.id}.${name}`))
  return { list, rows, heard }
}

test('rows are kept by position, and only what differs notifies', () => {
  const { list, rows, heard } = watched([1, 2])
  deserialize(list, [{ id: 1 }, { id: 5 }, { id: 3 }], { merge: true })
  expect(rows.map((row) => list.indexOf(row))).toEqual([0, 1])
  expect(heard).toEqual([[2, 0, 1], '5.id'])
})

test('rows are kept by key, and the list announces only those that come, go or move', () => {
  const { list, rows, heard } = watched([0, 1, 2, 3, 4, 5])
  deserialize(list, [{ id: 5 }, {}, { id: 1 }, { id: 9 }, { id: 3 }, { id: 4 }], byId)
  expect(rows.map((row) => list.indexOf(row))).toEqual([1, 2, -1, 4, 5, 0])
  expect(heard).toEqual([
    [0, 0, 1],
    [3, 1, 1],
    [6, 1, 0],
  ])
})

test('children, arrays and records are kept where the class is the same', () => {
  const [next, friend, named, framed] = [new Item(), new Item(), new Item(), new Framed()]
  const item = new Item({ next, friends: [friend, framed], named: { a: named } })
  deserialize(
    item,
    { next: { size: 1 }, friends: [{ size: 2 }, {}], named: { b: {}, a: { size: 3 } } },
    { merge: true },
  )
  expect([next.size, friend.size, named.size]).toEqual([1, 2, 3])
  expect([item.next === next, item.friends[0] === friend, item.named.a === named]).toEqual([true, true, true])
  expect(item.friends[1]).not.toBeInstanceOf(Framed)
})

test('a row that is also selected is not overwritten by another selection', () => {
  const row = new Item({ id: 1 })
  const item = new Item({ next: row })
  item.children.append(row)
  deserialize(item, serialize(item), { merge: true })
  expect(item.next).toBe(row)
  deserialize(item, { next: { id: 2 }, children: [{ id: 1 }] }, { merge: true })
  expect([item.children.first === row, row.id, item.next.id]).toEqual([true, 1, 2])
})

test('a shared default is not written into, a construct-only difference replaces, and equal data is silent', () => {
  const fallback = new Item()
  class Holder extends GObject.with({
    properties: {
      item: param.object(Item, { default: fallback }),
      code: param.int({ constructOnly: true }),
      data: param.pointer(),
    },
  }) {}
  const [kept, replaced] = [new Holder({ data: { a: [1] } }), new Holder()]
  const list = new ListStore(Holder, [kept, replaced])
  const heard = []
  kept.connect('notify', (_holder, { name }) => heard.push(name))
  deserialize(list, [{ item: { size: 1 }, data: { a: [1] } }, { code: 2 }], { merge: true })
  expect([fallback.size, kept.item.size, heard, list.indexOf(replaced)]).toEqual([0, 1, ['item'], -1])
})

test.each([
  [[{ id: 1, size: 1 }, { id: 1 }], '$[1].id', 'The key 1 is given twice, first at $[0]'],
  [[{ id: 1, children: [{}, {}] }], '$[0].children[1].id', 'The key 0 is given twice'],
  [
    [
      { id: 1, size: 1 },
      { id: 2, size: 'big' },
    ],
    '$[1].size',
    'big',
  ],
  [
    [
      { id: 2, size: 1 },
      { id: 1, size: 100 },
    ],
    '$[1]',
    'small',
  ],
])('%j is refused at %s, and nobody hears it', (json, path, message) => {
  const { list, heard } = watched([1, 2])
  const before = toJson(list)
  expect(thrownBy(() => deserialize(list, json, byId))).toMatchObject({
    path,
    message: expect.stringContaining(message),
  })
  expect([toJson(list), heard]).toEqual([before, []])
})

test('a misspelled key or option is refused', () => {
  const { list } = watched([1])
  expect(() => deserialize(list, [], { merge: { key: 'sise' } })).toThrow('Did you mean "size"?')
  expect(() => deserialize(list, [], { merge: { key: 'next' } })).toThrow('cannot be the key')
  for (const merge of ['id', {}, null, { kye: 'id' }])
    expect(() => deserialize(list, [], { merge })).toThrow('"merge"')
})

test.each([true, { key: 'id' }])('merge: %j gives the saved shape, as one step to undo', (merge) => {
  for (let seed = 1; seed <= 120; seed++) {
    const [graph, wanted] = [randomGraph(seed), randomGraph(seed + 1000)]
    const [before, text] = [shapeOf(graph), toJson(wanted, faithful)]
    const history = new UndoHistory(graph)
    fromJson(graph, text, { ...faithful, merge })
    expect(shapeOf(graph), `seed ${seed}`).toEqual(shapeOf(wanted))
    history.undo()
    expect([shapeOf(graph), history.canUndo]).toEqual([before, false])
  }
})

test.each([true, { key: 'id' }])('merge: %j of the present state changes nothing', (merge) => {
  for (let seed = 1; seed <= 120; seed++) {
    const graph = randomGraph(seed)
    let count = 0
    observeChanges(graph, (changes) => (count += changes.length))
    fromJson(graph, toJson(graph, faithful), { ...faithful, merge })
    expect(count, `seed ${seed}`).toBe(0)
  }
})

test('a long list too announces only the rows that go', () => {
  const ids = Array.from({ length: 24_000 }, (_, id) => id)
  const { list, heard } = watched(ids)
  const rows = ids.filter((id) => id % 2 === 0).map((id) => ({ id }))
  deserialize(list, rows, byId)
  expect(heard).toEqual(rows.map((_, index) => [index + 1, 1, 0]))
}, 60_000)

test("a row that the JSON leaves as it is keeps those values, whatever a list's handler writes meanwhile", () => {
  class Row extends GObject.with({ properties: { id: param.int(), rank: param.int() } }) {}
  const list = new ListStore(Row, [new Row({ id: 1, rank: 5 })])
  list.connect('items-changed', () => list.toArray().forEach((row) => (row.rank = 9)))
  fromJson(list, '[{"id":1,"rank":5},{"id":2,"rank":6}]', { merge: { key: 'id' } })
  expect(list.first.rank).toBe(5)
})

test("a list's handler that runs after the values are in has its way with changed and unchanged rows alike", () => {
  class Row extends GObject.with({ properties: { rank: param.int() } }) {}
  class Table extends GObject.with({
    properties: { rows: ListStore.param(Row) },
    rules: { any: () => true },
  }) {}
  const table = deserialize(Table, { rows: [{ rank: 5 }, { rank: 6 }] })
  table.rows.connect('items-changed', () => table.rows.toArray().forEach((row, at) => (row.rank = at + 1)))
  deserialize(table, { rows: [{ rank: 5 }, { rank: 7 }, {}] }, { merge: true })
  expect(serialize(table.rows)).toEqual([{ rank: 1 }, { rank: 2 }, { rank: 3 }])
})

test('with `reset`, a row that has all given values still loses the others', () => {
  class Row extends GObject.with({ properties: { a: param.int(), id: param.int(), z: param.int() } }) {}
  const list = new ListStore(Row, [new Row({ a: 1, id: 1 }), new Row({ id: 2, z: 1 })])
  fromJson(list, '[{"id":1},{"id":2}]', byId)
  expect(serialize(list)).toEqual([{ id: 1 }, { id: 2 }])
})
