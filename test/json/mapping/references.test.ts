import { readFileSync } from 'node:fs'
import { GObject, ListStore, param, SKIP } from 'gobject-ts'
import { deserialize, fromJson, Serializable, serialize, toJson } from 'gobject-ts/json'
import { expect, test } from 'vitest'
import { thrownBy } from '../../robustness/support.js'
import { Framed, Item, randomGraph, shapeOf } from './graphs.js'

const references = { references: true }
const faithful = { references: true, typeTags: true }

class Style extends GObject.with({ properties: { size: param.int() } }) {}
class Row extends GObject.with({
  properties: {
    name: param.string(),
    next: param.object(() => Row),
    board: param.object(() => Board, { required: true, constructOnly: true }),
  },
}) {}
class Board extends GObject.with({
  properties: {
    selected: param.object(Row),
    rows: ListStore.param(Row, { readOnly: true }),
    shown: ListStore.param(Row),
    style: param.object(Style, { readOnly: true, createDefault: () => new Style() }),
    styles: param.record(param.object(Style)),
    notes: param.pointer(),
  },
}) {}
const sample = readFileSync(new URL('../samples/references.json', import.meta.url), 'utf8').trim()

test('the stored file still loads, whole, and is written the same', () => {
  for (const target of [Board, new Board()]) {
    const board = fromJson(target, sample, { references: true, strict: true })
    const [a, b] = board.rows
    const pairs = [
      [board.selected, a],
      [a.next, b],
      [b.next, a],
      [b.board, board],
      [board.shown, board.rows],
      [board.styles.$ref, board.style],
    ]
    for (const [found, wanted] of pairs) expect(found).toBe(wanted)
    expect(board.notes).toEqual({ $ref: 1, $id: 1 })
    expect(toJson(board, references)).toBe(sample)
  }
})

test('a save and load gives the same shape', () => {
  for (let seed = 1; seed <= 120; seed++) {
    const graph = randomGraph(seed)
    const text = toJson(graph, faithful)
    expect(shapeOf(fromJson(Item, text, faithful)), text).toEqual(shapeOf(graph))
    expect(shapeOf(fromJson(new Item(), text, faithful)), text).toEqual(shapeOf(graph))
  }
})

test('a tree is written as without the option', () => {
  const tree = new Item({ next: new Framed({ size: 1 }), friends: [new Item()] })
  expect(toJson(tree, faithful)).toBe(toJson(tree, { typeTags: true }))
})

test.each([
  [{ selected: { $ref: 9 } }, '$.selected', 'No object has the id 9'],
  [{ styles: { a: { $id: 'x' }, b: { $id: 'x' } } }, '$.styles.b.$id', 'given twice, first at $.styles.a'],
  [{ style: { $id: 1, size: 5 }, selected: { $ref: 1 } }, '$.selected', 'is the Style at $.style'],
  [{ $id: 1, rows: [{ $ref: 1 }] }, '$.rows[0]', 'Expected a Row'],
  [{ style: { $id: {} } }, '$.style.$id', 'An id is an integer or a string'],
  [{ style: { $id: 1 }, styles: { a: { $ref: 1, size: 2 } } }, '$.styles.a', 'takes no other members'],
  [{ styles: { a: { $id: 1 } }, style: { $ref: 1 } }, '$.style', 'holds a child of its own'],
  [{ $ref: 1 }, '$', ''],
])('%j is refused at %s and changes nothing', (json, path, message) => {
  const board = fromJson(Board, sample, references)
  for (const target of [Board, board]) {
    for (const merge of [false, true]) {
      const error = thrownBy(() => fromJson(target, JSON.stringify(json), { references: true, merge }))
      expect(error).toMatchObject({
        name: 'JsonError',
        path,
        line: 1,
        message: expect.stringContaining(message),
      })
      expect(error.problems).toHaveLength(1)
    }
  }
  expect(toJson(board, references)).toBe(sample)
})

class Link extends GObject.with({
  properties: { next: param.object(() => Link, { constructOnly: true }) },
}) {}

test('objects that need each other to be constructed are refused', () => {
  const json = [
    { $id: 1, next: { $ref: 2 } },
    { $id: 2, next: { $ref: 1 } },
  ]
  expect(() => deserialize(new ListStore(Link), json, references)).toThrow(
    '$[1]: This Link cannot be constructed before the Link at $[0]',
  )
})

test('a save refuses an owned child that its holder could not make', () => {
  const framed = new Framed()
  framed.frame.next = framed
  expect(() => toJson(framed.frame, faithful)).toThrow(
    '$.next.frame: GraphFramed.frame could not be read back',
  )
})

test('50,000 rows that each need the next are saved and loaded', () => {
  const links = [new Link()]
  while (links.length < 50_000) links.push(new Link({ next: links.at(-1) }))
  const loaded = fromJson(
    new ListStore(Link),
    toJson(new ListStore(Link, links.reverse()), references),
    references,
  ).toArray()
  expect(loaded).toHaveLength(50_000)
  expect(loaded.every((link, at) => link.next === (loaded[at + 1] ?? null))).toBe(true)
})

test('a row is written in its list, though a property comes to it first', () => {
  const [root, page, row] = [new Item(), new Item(), new Item({ size: 1 })]
  page.children.append(row)
  root.set({ next: row, friends: [page] })
  expect(serialize(root, references)).toMatchObject({
    next: { $ref: 1 },
    friends: [{ children: [{ $id: 1, size: 1 }] }],
  })
})

test('a list at the root can be referred to, also with a version', () => {
  const list = new ListStore(Item)
  list.append(new Item({ shown: list }))
  for (const options of [references, { references: true, version: 2 }]) {
    const loaded = fromJson(new ListStore(Item), toJson(list, options), options)
    expect(loaded.first.shown).toBe(loaded)
  }
})

test('a constructor gets the list that its rows go into', () => {
  class Watched extends Board {
    given = this.shown
  }
  const board = deserialize(Watched, { $id: 1, shown: [{ board: { $ref: 1 } }] }, references)
  expect(board.given.first.board).toBe(board)
})

test('a value that stands twice in plain JSON gives two objects', () => {
  const row = { size: 1 }
  const { friends } = deserialize(Item, { friends: [row, row] }, references)
  expect(friends[0]).not.toBe(friends[1])
})

test('hooks see real objects, and what they skip is no home', () => {
  const seen = []
  class Hooked extends GObject.with({
    properties: { secret: param.object(Style), first: param.object(Style), all: ListStore.param(Style) },
    implements: [Serializable],
  }) {
    serializeProperty(pspec, _value, standard) {
      return pspec.name === 'secret' ? SKIP : standard()
    }
    deserializeProperty(pspec, _json, standard) {
      if (pspec.name === 'first') seen.push(standard().size)
      return standard()
    }
  }
  const style = new Style({ size: 4 })
  const text = toJson(
    new Hooked({ secret: style, first: style, all: new ListStore(Style, [style]) }),
    references,
  )
  expect(text).toBe('{"first":{"$ref":1},"all":[{"$id":1,"size":4}]}')
  const loaded = fromJson(Hooked, text, references)
  expect(loaded.first).toBe(loaded.all.first)
  expect(seen).toEqual([4])
})

test('a required member is judged against the read-only list, in one construction', () => {
  let constructions = 0
  class Picker extends GObject.with({
    properties: {
      selected: param.object(Style, { required: true }),
      styles: ListStore.param(Style, { readOnly: true }),
    },
    rules: { listed: ({ selected, styles }) => styles.toArray().some(({ size }) => size === selected.size) },
  }) {
    serial = ++constructions
  }
  expect(deserialize(Picker, { selected: { size: 1 }, styles: [{ size: 1 }] }).serial).toBe(1)
  const picker = deserialize(Picker, { selected: { $ref: 1 }, styles: [{ $id: 1 }] }, references)
  expect(picker.selected).toBe(picker.styles.first)
  for (const options of [{}, references]) {
    const error = thrownBy(() => deserialize(new ListStore(Picker), [{ selected: {}, styles: [] }], options))
    expect(error).toMatchObject({ code: 'broken-rule', path: '$[0]' })
  }
})

test('a hook may wrap what it is given, but not drop an object that others refer to', () => {
  let isDropping = false
  class Wrapped extends GObject.with({
    properties: { first: param.object(Style), second: param.object(Style) },
    implements: [Serializable],
  }) {
    serializeProperty(pspec, _value, standard) {
      const inner = standard()
      return isDropping && pspec.name === 'first' ? {} : { inner }
    }
    deserializeProperty(_pspec, json, standard) {
      return standard(json.inner)
    }
  }
  const style = new Style({ size: 4 })
  const wrapped = new Wrapped({ first: style, second: style })
  for (const target of [Wrapped, new Wrapped()]) {
    const loaded = fromJson(target, toJson(wrapped, references), references)
    expect([loaded.first === loaded.second, loaded.first.size]).toEqual([true, 4])
  }
  isDropping = true
  expect(() => toJson(wrapped, references)).toThrow('A hook leaves out a Style')
})

test('a place that a hook skips is no home for a shared object', () => {
  class Sheet extends GObject.with({
    properties: { recent: param.object(Style), board: param.object(Board) },
    implements: [Serializable],
  }) {
    serializeProperty(pspec, _value, standard) {
      return pspec.name === 'recent' ? SKIP : standard()
    }
  }
  const style = new Style({ size: 3 })
  const sheet = new Sheet({ recent: style, board: new Board({ styles: { a: style, b: style } }) })
  const { a, b } = fromJson(Sheet, toJson(sheet, references), references).board.styles
  expect([a.size, a === b]).toEqual([3, true])
})

test('a parent that cannot be made is the only problem, although its own child is referred to', () => {
  class Broken extends Board {
    constructor(props) {
      super(props)
      throw new Error('no board')
    }
  }
  const json = { style: { $id: 1 }, styles: { a: { $ref: 1 } } }
  const { problems } = thrownBy(() => deserialize(Broken, json, references))
  expect(problems.map(({ message }) => message)).toEqual([expect.stringContaining('no board')])
})
