import { GObject, ListStore, param, transaction } from 'gobject-ts'
import { UndoHistory } from 'gobject-ts/graph'
import { deserialize, fromJson, serialize, toJson } from 'gobject-ts/json'
import { expect, test } from 'vitest'
import { Board, keep, Row } from './models.js'

function edited(text, edit, options = {}, type = Board) {
  const object = fromJson(type, text, { ...keep, ...options })
  edit(object)
  return toJson(object, { ...keep, ...options })
}

const ROWS = `{
  "todo": [
    // first
    { "title": "a", "x": 1.0 }, // one
    // second
    { "title": "b" } // two
  ],
  "later": []
}
`

test('an edit back to the default keeps the member, and an edit that is taken back leaves no trace', () => {
  expect(edited('{ "fontSize": 14 /* big */ }', (board) => (board.fontSize = 12))).toBe(
    '{ "fontSize": 12 /* big */ }',
  )
  expect(edited('{ "fontSize": 1.40e1 }', (board) => (board.fontSize++, board.fontSize--))).toBe(
    '{ "fontSize": 1.40e1 }',
  )
  expect(edited('{ "name": "" }', () => {}, { allValues: true })).toBe('{ "name": "" }')
})

test.each([
  ['{"font_size":1}', '{"font_size":1,"tab_size":2}'],
  ['{ "fontSize": 1 }', '{ "fontSize": 1, "tabSize": 2 }'],
  ['{\r\n\t"fontSize" : 1 // c\r\n}', '{\r\n\t"fontSize" : 1, // c\r\n\t"tabSize" : 2\r\n}'],
  ['{\n    "font-size": 1,\n}\n', '{\n    "font-size": 1,\n    "tab-size": 2,\n}\n'],
  ['{\n  // nothing yet\n}\n', '{\n  "tab-size": 2\n  // nothing yet\n}\n'],
  ['{}\n', '{\n  "tab-size": 2\n}\n'],
])('a new member follows the style of %j', (text, expected) => {
  expect(edited(text, (board) => (board.tabSize = 2))).toBe(expected)
})

test('a new row follows its neighbour', () => {
  const text = edited(ROWS, ({ todo }) => todo.append(new Row({ title: 'c', done: true })))
  expect(text).toBe(ROWS.replace('} // two', '}, // two\n    { "title": "c", "done": true }'))
})

test('a row takes its comments along, in its list and to another', () => {
  const first = '\n    // first\n    { "title": "a", "x": 1.0 }'
  const second = '\n    // second\n    { "title": "b" }'
  const move = (to) => (board) => {
    const row = board.todo.first
    board.todo.remove(0)
    board[to].append(row)
  }
  expect(edited(ROWS, move('todo'))).toBe(
    `{\n  "todo": [${second}, // two${first} // one\n  ],\n  "later": []\n}\n`,
  )
  expect(edited(ROWS, move('later'))).toBe(
    `{\n  "todo": [${second} // two\n  ],\n  "later": [${first} // one\n  ]\n}\n`,
  )
})

test('a row that comes back by undo has its text, also after a save without it', () => {
  const board = fromJson(Board, ROWS, keep)
  const history = new UndoHistory(board)
  board.todo.remove(0)
  expect(toJson(board, keep)).not.toContain('first')
  history.undo()
  expect(toJson(board, keep)).toBe(ROWS)
})

test('a row brings its unknown members, but no comments, into a file that has none', () => {
  const { first } = fromJson(Board, '{ "todo": [{ /* c */ "x": 1, }] }', keep).todo
  expect(edited('{"todo":[]}', ({ todo }) => todo.append(first))).toBe('{"todo":[{"x":1}]}')
})

test('the other items of an array or a record keep their text', () => {
  const text =
    '{ "days": ["2020-01-02T05:00:00+02:00" /* a */, "2021-01-01T00:00:00Z"], "sizes": { "__proto__": 1.0, "b": 2 } }'
  const result = edited(text, (board) => {
    board.days = [board.days[0], new Date(0)]
    board.sizes = { ...board.sizes, b: 3 }
  })
  expect(result).toBe(text.replace('2021', '1970').replace('"b": 2', '"b": 3'))
})

test('an enum stays a nick or a number', () => {
  class Theme extends GObject.with({
    properties: { a: param.enum({ Light: 0, Dark: 1 }), b: param.enum({ Light: 0, Dark: 1 }) },
  }) {}
  const text = edited('{"a":"light","b":0}', (theme) => (theme.a = theme.b = 1), {}, Theme)
  expect(text).toBe('{"a":"dark","b":1}')
})

test('"__proto__" stays data in a plain value', () => {
  const board = deserialize(Board, JSON.parse('{"__proto__":{"x":1},"name":"a"}'), keep)
  board.name = 'b'
  expect(JSON.stringify(serialize(board, keep))).toBe('{"__proto__":{"x":1},"name":"b"}')
})

test('a plain value that holds dates and objects loses neither', () => {
  const board = deserialize(Board, { days: [new Date(0)], lead: new Row({ title: 'a' }), x: 1 }, keep)
  expect(serialize(board, keep)).toMatchObject({
    days: ['1970-01-01T00:00:00.000Z'],
    lead: { title: 'a' },
    x: 1,
  })
})

test('a merge without the option is an edit, and one with it gives a new text', () => {
  const board = fromJson(Board, ROWS, keep)
  deserialize(board, { todo: [{ title: 'z' }, {}] }, { merge: true })
  expect(toJson(board, keep)).toBe(ROWS.replace('"a"', '"z"'))
  fromJson(board, '{"todo":[{"title":"y"/**/}]}', { ...keep, merge: true })
  expect(toJson(board, keep)).toBe('{"todo":[{"title":"y"/**/}]}')
})

test('what an existing object holds beyond the file is saved', () => {
  const board = fromJson(new Board({ name: 'mine' }), '{ "x": 1 }', keep)
  expect(toJson(board, keep)).toBe('{ "x": 1, "name": "mine" }')
})

test('a load that fails, or whose transaction does, leaves the old memory', () => {
  const board = fromJson(Board, ROWS, keep)
  const options = { ...keep, merge: true }
  expect(() => fromJson(board, '{ "todo": [{}], "name": 1 }', options)).toThrow('name')
  const attempt = () => {
    fromJson(board, '{ "todo": [{}] }', options)
    throw new Error('stop')
  }
  expect(() => transaction(attempt)).toThrow('stop')
  expect(toJson(board, keep)).toBe(ROWS)
})

test('a member that onInvalid left out stays until its property is edited', () => {
  const options = { onInvalid() {} }
  const text = '{ "tabSize": "wide", "tags": ["a", 1], "name": "a" }'
  expect(edited(text, (board) => (board.name = 'b'), options)).toBe(text.replace('"a" }', '"b" }'))
  expect(edited(text, (board) => (board.tabSize = 2), options)).toBe(text.replace('"wide"', '2'))
})

class User extends GObject.with({
  properties: { id: param.string({ identifier: true, createDefault: () => 'made' }), name: param.string() },
}) {}
class Team extends GObject.with({ properties: { users: ListStore.param(User), boss: param.ref(User) } }) {}

test('a reference follows its target’s id, and an absent id is written once a reference needs it', () => {
  const text = '{ "boss": "a", "users": [{ "id": "a" /* c */ }, { "name": "n" }] }'
  expect(edited(text, () => {}, {}, Team)).toBe(text)
  expect(edited(text, (team) => (team.boss.id = 'b'), {}, Team)).toBe(text.replaceAll('"a"', '"b"'))
  expect(edited(text, (team) => (team.boss = team.users.getItem(1)), {}, Team)).toBe(
    '{ "boss": "made", "users": [{ "id": "a" /* c */ }, { "name": "n", "id": "made" }] }',
  )
})

test('the rows that an upsert keeps are saved', () => {
  const team = fromJson(Team, '{ "users": [{ "id": "a", "x": 1 }] }', keep)
  fromJson(team, '{ "users": [{ "id": "b", "y": 2 }] }', { ...keep, merge: 'upsert' })
  expect(serialize(team, keep)).toEqual({
    users: [
      { id: 'a', x: 1 },
      { id: 'b', y: 2 },
    ],
  })
})

test('"$id"s stay, and a new one takes no number that the file uses', () => {
  const options = { references: true }
  const text = '{ "lead": { "$ref": 7 }, "todo": [{ "$id": 7, "title": "a" }, { "title": "b" }] }'
  expect(edited(text, (board) => (board.lead.title = 'z'), options)).toBe(text.replace('"a"', '"z"'))
  expect(edited(text, (board) => (board.lead = board.todo.getItem(1)), options)).toBe(
    '{ "lead": { "$ref": 8 }, "todo": [{ "$id": 7, "title": "a" }, { "$id": 8, "title": "b" }] }',
  )
})

test('a shared object that a save would put elsewhere stays until an edit, and then keeps its text', () => {
  const options = { references: true }
  const text = '{ "lead": { "$id": "r", "x": 1.0 }, "todo": [{ "$ref": "r" }], "name": "a" }'
  expect(edited(text, () => {}, options)).toBe(text)
  expect(edited(text, (board) => (board.name = 'b'), options)).toBe(
    '{ "lead": { "$ref": "r" }, "todo": [{ "$id": "r", "x": 1.0 }], "name": "b" }',
  )
})

test('a migration changes only the text of what it changes', () => {
  const rename = (data) => {
    data.name = data.label
    delete data.label
  }
  const text = '{\n  "$version": 1,\n  // why\n  "x": 1.0,\n  "label": "a"\n}\n'
  expect(edited(text, () => {}, { version: 2, migrations: { 1: rename } })).toBe(
    text.replace('1,', '2,').replace('label', 'name'),
  )
})

test.each(['[{ "title": "a" } /* c */]', '{ "$version": 1, "$items": [{ "title": "a" } /* c */] }'])(
  'a list with a version keeps the form %s',
  (text) => {
    const options = { ...keep, version: 1 }
    const rows = fromJson(new ListStore(Row), text, options)
    rows.first.title = 'b'
    expect(toJson(rows, options)).toBe(text.replace('"a"', '"b"'))
  },
)

test('objects that were never loaded are saved as without the option', () => {
  const board = new Board({ name: 'a' })
  expect(toJson(board, { ...keep, pretty: true })).toBe(toJson(board, { pretty: true }))
})

test('a spelling that only a lenient load reads does not stand for a value in a strict file', () => {
  const strict = { lenient: false, onInvalid() {} }
  expect(edited('{"tabSize":"2"}', (board) => (board.tabSize = 2), strict)).toBe('{"tabSize":2}')
  const { first } = fromJson(Board, '{"todo":[{"Line Count":"3","done":"True","x":1.0}]}', keep).todo
  expect(edited('{"todo":[]}', ({ todo }) => todo.append(first), strict)).toBe(
    '{"todo":[{"line-count":3,"done":true,"x":1.0}]}',
  )
})

test('a plain value may hold one object twice, and a cycle in an unknown member', () => {
  const row = { title: 'a', x: 1 }
  const loop = {}
  Object.assign(loop, { a: loop, b: loop })
  for (const others of [{}, { loop }]) {
    const board = deserialize(Board, { todo: [row, row], ...others }, keep)
    board.todo.first.title = 'b'
    expect(serialize(board, keep).todo).toEqual([{ title: 'b', x: 1 }, row])
  }
})

test("a record's new order is saved, and its integer keys stay in place", () => {
  const text = '{ "sizes": { "z": 1.0, "7": 7, "a": 2 } }'
  expect(edited(text, (board) => (board.sizes = { a: 2, m: 3, z: 1, 7: 7 }))).toBe(
    '{ "sizes": { "a": 2, "7": 7, "m": 3, "z": 1.0 } }',
  )
  expect(edited(text, (board) => (board.sizes = { a: 2, z: 1, 7: 7 }))).toBe(
    '{ "sizes": { "a": 2, "7": 7, "z": 1.0 } }',
  )
})
