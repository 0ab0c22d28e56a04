import { readFileSync } from 'node:fs'
import { GObject, GType, ListStore, param, ParamSpec } from 'gobject-ts'
import { deserialize, fromJson, serialize, toJson } from 'gobject-ts/json'
import { describe, expect, test } from 'vitest'

const sample = (name) => readFileSync(new URL(`../samples/${name}.json`, import.meta.url), 'utf8')
const model = (properties) => class Model extends GObject.with({ properties }) {}
const named = (name, options = {}) => param.string({ json: { name }, ...options })

describe('snakeCase', () => {
  const Book = model({ pageCount: param.int(), line_2: param.string() })

  test('writes and reads the frozen sample', () => {
    expect(toJson(new Book({ pageCount: 3, line2: 'b' }), { snakeCase: true })).toBe(sample('snake-case'))
    expect(fromJson(Book, sample('snake-case'))).toMatchObject({ pageCount: 3, line2: 'b' })
  })

  test('is refused beside camelCase', () => {
    expect(() => toJson(new Book(), { snakeCase: true, camelCase: true })).toThrow('not both')
  })

  test('spells a missing member, and leaves the keys of a record alone', () => {
    const Cell = model({ cellType: param.string({ required: true }), meta: param.record(param.int()) })
    const format = { snakeCase: true, strict: true }
    expect(() => deserialize(Cell, {}, format)).toThrow('$.cell_type')
    const cell = new Cell({ cellType: 'a', meta: { fooBar: 1 } })
    expect(serialize(cell, format)).toEqual({ cell_type: 'a', meta: { fooBar: 1 } })
  })

  test('a save still refuses two objects with one id', () => {
    const Row = model({ rowId: param.int({ identifier: true }) })
    const rows = new ListStore(Row, [new Row({ rowId: 1 }), new Row({ rowId: 1 })])
    expect(() => toJson(rows, { snakeCase: true })).toThrow('1 is there twice')
  })
})

describe('the property option json', () => {
  const Settings = model({
    schema: named('$schema'),
    tabSize: param.int({ json: { name: 'editor.tabSize' } }),
    created: param.date({ nullable: true, json: { unit: 'seconds' } }),
    updated: param.date({ nullable: true, json: { unit: 'milliseconds' } }),
    seen: param.array(param.date(), { json: { unit: 'seconds' } }),
  })
  const values = {
    schema: 's.json',
    tabSize: 2,
    created: new Date(1_700_000_000_250),
    updated: new Date(1_700_000_000_000),
    seen: [new Date(1000), new Date(2000)],
  }

  test.each([{}, { camelCase: true }, { snakeCase: true }, { references: true }])(
    'writes and reads the frozen sample with %o',
    (options) => {
      expect(toJson(new Settings(values), options)).toBe(sample('member-names'))
      expect(fromJson(Settings, sample('member-names'), { ...options, strict: true })).toMatchObject(values)
    },
  )

  test("the property's own name is an unknown member", () => {
    const unknown: unknown[] = []
    const onUnknown = (...heard) => void unknown.push(heard)
    const settings = fromJson(Settings, '{"tabSize":4,"editor.tabsize":5}', { onUnknown })
    expect(settings.tabSize).toBe(0)
    expect(unknown).toMatchObject([{ 0: '$.tabSize' }, ['$["editor.tabsize"]', 'editor.tabSize']])
  })

  test('lenient reads the name in any case, and a count in quotes', () => {
    const settings = fromJson(Settings, '{"Editor.TabSize":4,"created":"2"}', { lenient: true })
    expect([settings.tabSize, settings.created]).toEqual([4, new Date(2000)])
  })

  test('two properties may swap names, and options still take the names of properties', () => {
    const Row = model({ a: named('b'), b: named('a') })
    expect(serialize(new Row({ a: '1', b: '2' }), { only: ['a'] })).toEqual({ b: '1' })
    const row = new Row({ a: '1' })
    const rows = new ListStore(Row, [row])
    deserialize(rows, [{ b: '0' }, { b: '1', a: '3' }], { merge: { key: 'a' } })
    expect([rows.indexOf(row), row.b]).toEqual([1, '3'])
  })

  test('an identifier is found by its name', () => {
    const User = model({ id: named('_id', { identifier: true }), name: param.string() })
    const Team = model({ users: ListStore.param(User), lead: param.ref(User) })
    const team = deserialize(Team, { lead: { _id: 'u' }, users: [{ _id: 'u' }] })
    deserialize(team, { users: [{ _id: 'u', name: 'Ann' }] }, { merge: 'upsert' })
    expect(team.lead.name).toBe('Ann')
    expect(serialize(team)).toEqual({ users: [{ _id: 'u', name: 'Ann' }], lead: 'u' })
  })

  test('an override keeps the option', () => {
    const tabSize = param.override(Settings.findProperty('tabSize'), { default: 4 })
    class Wide extends Settings.with({ properties: { tabSize } }) {}
    expect(toJson(new Wide({ tabSize: 8 }))).toBe('{"editor.tabSize":8}')
  })

  test.each([0, -1, 1001, -1_700_000_000_001, 8.64e15 - 1])('%d ms comes back from seconds', (time) => {
    const text = toJson(new Settings({ created: new Date(time) }), { allValues: true })
    expect(fromJson(Settings, text).created.getTime()).toBe(time)
  })

  test('a date with a unit is also read from text, and from nothing else', () => {
    expect(deserialize(Settings, { created: '1970-01-01T00:00:01Z' }).created).toEqual(new Date(1000))
    for (const created of [true, '12', 1e14])
      expect(() => deserialize(Settings, { created })).toThrow('a number of seconds since 1970')
  })

  test.each([
    [{ a: named('x'), b: named('x') }, /\.a and .*\.b are both "x"/],
    [{ a: named('page_count'), pageCount: param.int() }, '.pageCount are both "page_count"'],
    [{ a: named('$type') }, 'a name other than'],
    [{ a: named(3) }, 'a name other than'],
    [{ a: param.int({ json: { unit: 'seconds' } }) }, 'only for a param.date'],
    [{ a: param.date({ nullable: true, json: { unit: 'days' } }) }, '"seconds" or "milliseconds"'],
    [{ a: param.int({ json: { nmae: 'b' } }) }, 'Did you mean "name"'],
    [{ a: param.array(named('b')) }, 'names an element'],
  ])('a bad declaration is refused: %#', (properties, message) => {
    const Model = model(properties)
    expect(() => toJson(new Model())).toThrow(message)
    expect(() => fromJson(Model, '{}')).toThrow(message)
  })

  test('$ref can be a name, except with references', () => {
    const Link = model({ target: named('$ref') })
    const link = fromJson(Link, '{"$ref":"#/a"}')
    expect(toJson(link)).toBe('{"$ref":"#/a"}')
    expect(() => toJson(link, { references: true })).toThrow('"references" needs for itself')
    expect(() => fromJson(Link, '{}', { references: true })).toThrow('"references" needs for itself')
  })

  test("a kind of the user's keeps its own option called json", () => {
    class Text extends ParamSpec<string> {
      constructor(options) {
        super(GType.STRING, options, { json: 'any' })
      }
      get expectation() {
        return 'text'
      }
      holds(value) {
        return typeof value === 'string'
      }
      zero() {
        return ''
      }
    }
    const Model = model({ a: new Text({ json: true }), b: new Text({ json: { name: 'c' } }) })
    class Sub extends Model.with({ properties: { b: param.override(Model.findProperty('b')) } }) {}
    expect(toJson(new Sub({ a: '1', b: '2' }))).toBe('{"a":"1","b":"2"}')
  })
})

describe('typeTags with a member', () => {
  class Node extends GObject.with({ properties: { x: param.int() } }) {}
  class Text extends Node.with({ properties: { text: param.string() } }) {}
  class Link extends Node.with({ properties: { url: param.string() } }) {}
  class Board extends GObject.with({ properties: { nodes: ListStore.param(Node), type: param.string() } }) {}
  const typeTags = { member: 'type', classes: { text: Text, link: Link } }

  test.each([{}, { references: true }])('writes and reads the frozen sample with %o', (options) => {
    const board = fromJson(Board, sample('member-tags'), { ...options, typeTags, strict: true })
    expect(board.nodes.toArray().map((node) => node.constructor)).toEqual([Text, Link, Node])
    expect(toJson(board, { ...options, typeTags })).toBe(sample('member-tags'))
  })

  test('a listed class has its tag also where it is the declared one', () => {
    expect(toJson(new ListStore(Text, [new Text()]), { typeTags })).toBe('[{"type":"text"}]')
    expect(() => deserialize(Text, { type: 'link' }, { typeTags })).toThrow('is "text", got "link"')
  })

  test('an unknown tag and an unlisted subclass are refused', () => {
    expect(() => deserialize(Node, { type: 'file' }, { typeTags })).toThrow('"text" or "link", got "file"')
    expect(() => deserialize(Node, { type: 'constructor' }, { typeTags })).toThrow('got "constructor"')
    class File extends Node {}
    expect(() => toJson(new ListStore(Node, [new File()]), { typeTags })).toThrow('not among the classes')
  })

  test('lenient reads the member and the tag in any case', () => {
    expect(deserialize(Node, { TYPE: 'Text' }, { typeTags, lenient: true })).toBeInstanceOf(Text)
  })

  test('a merge keeps a row of the same class, and replaces another', () => {
    const [text, link] = [new Text(), new Link()]
    const nodes = new ListStore(Node, [text, link])
    deserialize(nodes, [{ type: 'text', text: 'a' }, { type: 'text' }], { typeTags, merge: true })
    expect([nodes.indexOf(text), text.text, nodes.last?.constructor]).toEqual([0, 'a', Text])
  })

  test('a tag may be an integer', () => {
    const format = { typeTags: { member: 'kind', classes: { 1: Text } } }
    expect(toJson(deserialize(Node, { kind: 1 }, format), format)).toBe('{"kind":1}')
  })

  test('trusted brings back a read-only child of another class', () => {
    class Frame extends GObject.with({
      properties: { node: param.object(Node, { readOnly: true, createDefault: () => new Text() }) },
    }) {}
    for (const references of [false, true]) {
      const frame = deserialize(Frame, { node: { type: 'link' } }, { typeTags, trusted: true, references })
      expect(frame.node).toBeInstanceOf(Link)
    }
  })

  test('the check that a save opens again reads the tags', () => {
    class Page extends GObject.with({
      properties: { node: param.object(Node), seen: param.boolean({ transient: true }) },
      rules: { isText: ({ node, seen }) => node instanceof Text || seen },
    }) {}
    expect(toJson(new Page({ node: new Text(), seen: true }), { typeTags })).toBe('{"node":{"type":"text"}}')
    expect(() => toJson(new Page({ node: new Link(), seen: true }), { typeTags })).toThrow('would not open')
  })

  describe('and a property of that name', () => {
    class Cell extends GObject.with({ properties: { cellType: param.string() } }) {}
    class Prose extends Cell {}
    const format = { typeTags: { member: 'cell_type', classes: { markdown: Prose, raw: Prose } } }

    test.each([
      ['markdown', Prose],
      ['raw', Prose],
      ['other', Cell],
    ])('the property keeps the tag %s', (tag, Class) => {
      const cell = deserialize(Cell, { cell_type: tag }, format)
      expect([cell.constructor, cell.cellType]).toEqual([Class, tag])
      expect(serialize(cell, format)).toEqual({ cell_type: tag })
    })

    test('the class gives the tag while the property has its default', () => {
      expect(serialize(new Prose(), format)).toEqual({ cell_type: 'markdown' })
    })

    test('a value that contradicts the class is refused', () => {
      expect(() => toJson(new Prose({ cellType: 'code' }), format)).toThrow('Prose.cellType is "code"')
      expect(() => toJson(new Cell({ cellType: 'raw' }), format)).toThrow('the tag of Prose')
    })

    test('strict takes the tag of a read-only property', () => {
      const Fixed = model({ type: param.string({ readOnly: true, default: 'a' }) })
      const options = { typeTags: { member: 'type', classes: { a: Fixed } }, strict: true }
      expect(toJson(fromJson(Fixed, '{"type":"a"}', options), options)).toBe('{"type":"a"}')
    })
  })
})
