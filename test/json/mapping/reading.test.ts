import { GObject, ListStore, param } from 'gobject-ts'
import { deserialize, fromJson, toJson } from 'gobject-ts/json'
import { describe, expect, test } from 'vitest'
import { thrownBy } from '../../signals/fixtures.js'
import { Book, Chapter, fullBook, Link } from '../models.js'

test.each(['page-count', 'pageCount', 'page_count'])('%s is read', (name) => {
  expect(deserialize(Chapter, { [name]: 3 }).pageCount).toBe(3)
})

test.each([
  ['cover', 7, 7],
  ['cover', 'POP_UP', 7],
  ['cover', '3d', 7],
  ['cover', 'hard-back', 1],
  ['genre', '1', '1'],
  ['rights', 3, 3],
  ['rights', 'READ | copy|sell', 0x80000003],
  ['rights', '', 0],
  ['price', 2n ** 70n, 2 ** 70],
  ['balance', 5, 5n],
  ['isbn', '1', '1'],
])('%s reads %s', (key, json, value) => {
  expect(deserialize(Book, { [key]: json })[key]).toBe(value)
})

test.each([
  ['{"chapters":[{},{},{"page-count":4294967303}]}', '$.chapters[2].page-count', 'got 4294967303'],
  ['{"chapters":[null]}', '$.chapters[0]', 'Chapter expects an object, got null'],
  ['{"chapters":null}', '$.chapters', 'expects an array'],
  ['{"preface":{"title":5}}', '$.preface.title', 'expects a string, got 5'],
  ['{"copies-sold":-1}', '$.copies-sold', 'got -1n'],
  ['{"copies-sold":18446744073709551616}', '$.copies-sold', 'got 18446744073709551616n'],
  ['{"in-print":1}', '$.in-print', 'a boolean'],
  ['{"cover":3}', '$.cover', 'one of'],
  ['{"rights":"read | steal"}', '$.rights', 'got "steal"'],
  ['{"keywords":["a",1]}', '$.keywords[1]', 'a string'],
  ['{"published":"soon"}', '$.published', 'a value of type Day'],
  ['{"record":[1]}', '$.record', 'a variant of type'],
  ['{"kind":"Nothing"}', '$.kind', 'a GType'],
  ['{"inPrint":true,"in-print":false}', '$.in-print', 'given twice'],
  ['[]', '$', 'Book expects an object'],
])('%s throws with its path', (text, path, cause) => {
  const error = thrownBy(() => fromJson(Book, text))
  expect(error).toMatchObject({
    code: 'invalid-value',
    path,
    line: 1,
    message: expect.stringContaining(cause),
  })
})

test('an error from text gives the line, and lists every problem', () => {
  const error = thrownBy(() => fromJson(Book, '{\r\n  "price": "low",\r\n  "preface": {"title": 1}\r\n}'))
  expect(error.message).toMatch(
    /^line 2, column \d+, \$\.price: Book.price expects a number, got "low" \(and 1 more\)$/,
  )
  expect(error.problems.map(({ path }) => path)).toEqual([['price'], ['preface', 'title']])
})

test('a number that may have lost digits is no 64-bit integer', () => {
  expect(() => deserialize(Book, { balance: 2 ** 60 })).toThrow('may have been rounded')
})

test('unknown and read-only members are skipped, or refused under strict', () => {
  const json = { prise: 1, loans: 2 }
  expect(deserialize(Book, json)).toEqual(new Book())
  const { problems } = thrownBy(() => deserialize(Book, json, { strict: true }))
  expect(problems.map(({ message }) => message)).toEqual([
    'Book has no property "prise". Did you mean "price"?',
    'Book.loans is read-only',
  ])
})

test('__proto__ is an ordinary key', () => {
  const text = '{"chapters":[],"hints":{"__proto__":{"a":1}},"extra":{"__proto__":{"b":2}}}'
  const book = fromJson(Book, text.replace('{', '{"__proto__":{"price":1},"constructor":1,'))
  expect([book.price, book.hints.a, book.extra.b]).toEqual([0, undefined, undefined])
  expect(toJson(book)).toBe(text)
})

test('the object shares nothing with the value that it came from', () => {
  const json = { extra: { list: [1] } }
  const book = deserialize(Book, json)
  json.extra.list.push(2)
  expect(book.extra).toEqual({ list: [1] })
})

test('a value that contains itself is refused at the depth limit', () => {
  const json = {}
  json.next = json
  expect(thrownBy(() => deserialize(Link, json)).code).toBe('json-limit')
  expect(thrownBy(() => deserialize(Book, { extra: json })).code).toBe('json-limit')
})

test('a read-only list is filled, and so is a store that a plain object property makes', () => {
  class Shelf extends GObject.with({
    properties: {
      fixed: ListStore.param(Chapter, { readOnly: true }),
      plain: param.object(ListStore, { createDefault: () => new ListStore(Chapter) }),
      vague: param.object(ListStore),
    },
  }) {}
  const text = '{"fixed":[{"title":"a"}],"plain":[{"title":"b"}]}'
  expect(toJson(fromJson(Shelf, text, { strict: true }))).toBe(text)
  expect(() => deserialize(Shelf, { vague: [] })).toThrow('ListStore.param()')
})

describe('loading into an existing object', () => {
  function observed(book) {
    const log = []
    book.connect('notify', (_, { key }) => log.push([key, book.price, book.chapters.nItems]))
    return log
  }

  test('notifies once per changed property, when all is in place', () => {
    const book = new Book({ genre: 'poetry', weight: 2 })
    const { chapters } = book
    const log = observed(book)
    expect(deserialize(book, { price: 3, genre: 'poetry', chapters: [{}], cover: 1 })).toBe(book)
    expect(log).toEqual([
      ['cover', 3, 1],
      ['price', 3, 1],
    ])
    expect(book.chapters).toBe(chapters)
    expect(book.weight).toBe(2)
  })

  test.each([{ cover: 99 }, { isbn: 'other' }, { preface: { title: 1 } }, { $type: 'Chapter' }])(
    'changes nothing with %o',
    (bad) => {
      const book = fullBook()
      const log = observed(book)
      expect(thrownBy(() => deserialize(book, { price: 3, chapters: [], ...bad })).name).toBe('JsonError')
      expect([book, log]).toEqual([fullBook(), []])
    },
  )

  test('accepts a construct-only member that is unchanged', () => {
    const Framed = GObject.with({ properties: { page: param.object(Chapter, { constructOnly: true }) } })
    const framed = new Framed({ page: new Chapter({ title: 'a' }) })
    expect(fromJson(framed, toJson(framed)).page.title).toBe('a')
    expect(thrownBy(() => deserialize(framed, { page: {} })).code).toBe('construct-only')
  })

  test('with reset, restores what was saved', () => {
    const book = new Book({ price: 1 })
    const { chapters } = book
    const saved = toJson(book)
    book.set({ price: 2, weight: 3 })
    chapters.append(new Chapter())
    expect(fromJson(book, saved, { reset: true })).toEqual(new Book({ price: 1 }))
    chapters.append(new Chapter())
    expect(deserialize(book, {}, { reset: true }).chapters).toBe(chapters)
    expect(chapters.nItems).toBe(0)
  })

  test('refills a ListStore, all or nothing', () => {
    const store = new ListStore(Chapter, [new Chapter({ title: 'old' })])
    expect(() => fromJson(store, '[{}, 5]')).toThrow('$[1]')
    expect(store.first.title).toBe('old')
    expect(
      fromJson(store, '[{"title":"new"},{}]')
        .toArray()
        .map(({ title }) => title),
    ).toEqual(['new', ''])
  })
})

test.each([
  [param.flags({ A: 1, TOP: 2 ** 31 }), 'A | -2147483648 | junk'],
  [param.flags({ A: 1 }, { lax: true }), '-2|junk'],
  [param.variant('{ds}'), { x: 'a' }],
  [param.variant('a{ds}'), { '1': 'a', '1.0': 'b' }],
])('a value that is junk in part is refused whole: %#', (value, json) => {
  const Holder = GObject.with({ properties: { value } })
  expect(thrownBy(() => deserialize(Holder, { value: json })).path).toBe('$.value')
})

test('the problems of a read-only list are listed beside the others', () => {
  const Shelf = GObject.with({
    properties: { size: param.int(), all: ListStore.param(Chapter, { readOnly: true }) },
  })
  expect(thrownBy(() => deserialize(Shelf, { size: 'x', all: [{ title: 1 }] })).problems).toHaveLength(2)
})

test('a list that could not be read back is not written', () => {
  const Holder = GObject.with({ properties: { any: param.object(GObject) } })
  expect(() => toJson(new Holder({ any: new ListStore(Chapter) }))).toThrow(
    '$.any: A list in place of a GObject',
  )
})

test('a member that is given twice is refused in any order of the members', () => {
  class Size extends GObject.with({ properties: { minWidth: param.int(), maxWidth: param.int() } }) {}
  for (const json of [
    { minWidth: 1, 'min-width': 2 },
    { minWidth: 1, maxWidth: 2, min_width: 3 },
    { maxWidth: 1, minWidth: 2, 'max-width': 3 },
    { 'Min Width': 1, 'MIN WIDTH': 2 },
    { minWidth: '1', 'min-width': 2 },
  ])
    expect(() => deserialize(Size, json, { lenient: true })).toThrow('is given twice')
})
