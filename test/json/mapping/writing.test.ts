import { defineBoxed, GObject, ListStore, param, SKIP } from 'gobject-ts'
import { deserialize, fromJson, Serializable, serialize, toJson } from 'gobject-ts/json'
import { describe, expect, test } from 'vitest'
import { thrownBy } from '../../signals/fixtures.js'
import { Appendix, Book, Chapter, Cover, fullBook, Link, Part, Rights } from '../models.js'

test('names are dashed, defaults are left out, and enums and flags are integers', () => {
  const book = new Book({ inPrint: false, cover: Cover.HARD_BACK, rights: 3, genre: 'poetry', password: 'x' })
  expect(toJson(book)).toBe('{"in-print":false,"genre":"poetry","cover":1,"rights":3,"chapters":[]}')
})

test('options give camelCase, nicks and all values', () => {
  expect(serialize(new Chapter(), { camelCase: true, allValues: true })).toEqual({ title: '', pageCount: 0 })
  const book = new Book({ cover: Cover.POP_UP, rights: Rights.READ | Rights.SELL })
  expect(serialize(book, { nicks: true })).toMatchObject({ cover: '3d', rights: 'read | sell' })
})

test('toJson takes plain data and lists with objects inside', () => {
  const chapter = new Chapter({ title: 'A' })
  expect(toJson({ one: chapter, all: [chapter, new ListStore(Chapter, [chapter])] })).toBe(
    '{"one":{"title":"A"},"all":[{"title":"A"},[{"title":"A"}]]}',
  )
})

test('a value that a loose `equals` or a fresh default would lose is written', () => {
  let made = 0
  class Lossy extends GObject.with({
    properties: {
      word: param.string({ default: 'a', equals: (a, b) => a.toLowerCase() === b.toLowerCase() }),
      id: param.int({ createDefault: () => made++ >> 1 }),
      tiny: param.double(),
    },
  }) {}
  expect(serialize(new Lossy({ word: 'A', tiny: 1e-100 }))).toEqual({ word: 'A', id: 0, tiny: 1e-100 })
})

test.each([
  [{ price: Infinity }, '$.price: JSON cannot hold Infinity'],
  [{ hints: { a: [NaN] } }, '$.hints.a[0]: JSON cannot hold NaN'],
  [{ extra: { 'a b': new Map() } }, '$.extra["a b"]: JSON cannot hold an instance of Map'],
  [{ extra: [undefined] }, '$.extra[0]: JSON cannot hold undefined'],
  [{ extra: new Chapter() }, '$.extra: JSON cannot hold an instance of Chapter'],
])('what JSON cannot hold throws with its path: %#', (props, message) => {
  expect(thrownBy(() => toJson(new Book(props)))).toMatchObject({ code: 'unserializable', message })
})

test('a boxed type without a codec names the fix', () => {
  const Blob = defineBoxed('Blob', { is: (value) => value instanceof Uint8Array })
  const File = GObject.with({ properties: { blob: param.boxed(Blob) } })
  expect(() => toJson(new File({ blob: new Uint8Array() }))).toThrow('$.blob: Blob has no JSON form: call')
  expect(() => deserialize(File, { blob: 1 })).toThrow('registerJsonCodec()')
})

test('a cycle throws with its path, and a chain past the limit does not overflow the stack', () => {
  const [a, b] = [new Link(), new Link()]
  ;[a.next, b.next] = [b, a]
  expect(thrownBy(() => toJson(a))).toMatchObject({ code: 'unserializable', path: '$.next.next' })
  const chain = (length) => Array.from({ length }).reduce((next) => new Link({ next }), null)
  expect(toJson(fromJson(Link, toJson(chain(1024))))).toBe(toJson(chain(1024)))
  expect(thrownBy(() => toJson(chain(1025))).code).toBe('json-limit')
})

describe('type tags', () => {
  const book = () => new Book({ preface: new Appendix({ letter: 'B' }) })

  test('keep a subclass, in a property and in a list', () => {
    const original = book()
    original.chapters.splice(0, 0, [new Chapter(), new Appendix()])
    const json = serialize(original, { typeTags: true })
    expect(json).toEqual({
      $type: 'Book',
      preface: { $type: 'Appendix', letter: 66 },
      chapters: [{}, { $type: 'Appendix' }],
    })
    expect(deserialize(Book, json, { typeTags: true })).toStrictEqual(original)
  })

  test('let an interface be read', () => {
    expect(deserialize(Part, { $type: 'Appendix' }, { typeTags: true })).toBeInstanceOf(Appendix)
    expect(thrownBy(() => deserialize(Part, {})).code).toBe('abstract-type')
  })

  test('name only registered descendants of the declared type', () => {
    class Loose extends Chapter {}
    const read = (tag, typeTags) => () => deserialize(Book, { preface: { $type: tag } }, { typeTags })
    expect(read('Book', true)).toThrow('$.preface: "Book" names no subclass of Chapter')
    expect(read(['Appendix'], true)).toThrow('names no subclass')
    expect(read(Loose.gtype.name, true)).toThrow('call register()')
    expect(read('Appendix', [Book])).toThrow('not among the classes')
    expect(read('Appendix', false)).toThrow('needs the option "typeTags"')
    expect(() => toJson(new Book({ preface: new Loose() }), { typeTags: true })).toThrow('call register()')
  })
})

describe('Serializable', () => {
  class Login extends GObject.with({
    properties: { user: param.string(), token: param.string(), minutes: param.int({ max: 90 }) },
    implements: [Serializable],
  }) {
    serializeProperty(pspec, value, standard) {
      return pspec.name === 'token' ? SKIP : pspec.name === 'minutes' ? `${value}m` : standard()
    }
    deserializeProperty(pspec, json, standard) {
      if (pspec.name === 'token') return SKIP
      return pspec.name === 'minutes' ? standard(Number(json.slice(0, -1))) : standard()
    }
  }

  test('decides for each property', () => {
    expect(serialize(new Login({ user: 'u', token: 't', minutes: 5 }))).toEqual({ user: 'u', minutes: '5m' })
    expect(deserialize(Login, { user: 'u', token: 't', minutes: '5m' })).toEqual(
      new Login({ user: 'u', minutes: 5 }),
    )
  })

  test('is validated, and what it throws gets a path', () => {
    expect(() => deserialize(Login, { minutes: '99m' })).toThrow('$.minutes: Login.minutes expects')
    expect(thrownBy(() => deserialize(Login, { minutes: 5 }))).toMatchObject({
      path: '$.minutes',
      cause: expect.any(TypeError),
    })
  })
})

test('wrong arguments are refused', () => {
  expect(() => serialize({})).toThrow('expects a GObject')
  expect(() => toJson(fullBook(), { camelcase: true })).toThrow('Did you mean "camelCase"?')
  expect(() => deserialize(Date, {})).toThrow('a GObject or its class')
  expect(() => deserialize(ListStore, [])).toThrow('new ListStore(ItemClass)')
})
