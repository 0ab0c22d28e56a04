import { readdirSync, readFileSync } from 'node:fs'
import fc from 'fast-check'
import { ListStore } from 'gobject-ts'
import { deserialize, fromJson, JsonError, serialize, toJson } from 'gobject-ts/json'
import { expect, test } from 'vitest'
import { Appendix, Book, Chapter, fullBook } from '../models.js'

const text = fc.string({ unit: 'binary' })
const finite = fc.double({ noNaN: true, noDefaultInfinity: true })
const int64 = fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n)
const uint64 = fc.bigInt(0n, 2n ** 64n - 1n)
const data = fc.jsonValue({ maxDepth: 3 })
const chapter = fc.oneof(
  fc.record({ title: text, pageCount: fc.nat() }).map((props) => new Chapter(props)),
  fc.string({ unit: 'binary', minLength: 1, maxLength: 1 }).map((letter) => new Appendix({ letter })),
)
const book = fc
  .record(
    {
      isbn: text,
      subtitle: fc.option(text),
      inPrint: fc.boolean(),
      price: finite,
      weight: fc.float({ noNaN: true, noDefaultInfinity: true }),
      copiesSold: uint64,
      balance: int64,
      genre: fc.constantFrom('fiction', 'poetry', '1'),
      cover: fc.constantFrom(0, 1, 7),
      rights: fc.integer().map((bits) => bits & 0x80000003),
      published: fc.date({ noInvalidDate: true }),
      keywords: fc.array(text),
      preface: fc.option(chapter),
      chapters: fc.array(chapter).map((items) => new ListStore(Chapter, items)),
      hints: fc.dictionary(text, data),
      record: fc.tuple(
        int64,
        fc.dictionary(fc.integer().map(String), fc.boolean()),
        fc.tuple(uint64, text),
        fc.option(fc.array(finite)),
      ),
      extra: data,
    },
    { requiredKeys: [] },
  )
  .map((props) => new Book(props))
const options = fc.record({ camelCase: fc.boolean(), nicks: fc.boolean(), allValues: fc.boolean() })

test('any object comes back equal, as a value and as text, under any options', () => {
  const roundTrip = fc.property(book, options, fc.boolean(), (original, chosen, pretty) => {
    const typeTags = true
    expect(deserialize(Book, serialize(original, { ...chosen, typeTags }), { typeTags })).toEqual(original)
    expect(fromJson(Book, toJson(original, { ...chosen, typeTags, pretty }), { typeTags })).toEqual(original)
  })
  fc.assert(roundTrip, { seed: 6, numRuns: 400 })
})

test('any JSON either loads or leaves the object as it was, with a JsonError', () => {
  const names = fc.constantFrom(...Book.listProperties().map(({ name }) => name), '$type')
  const loading = fc.property(fc.dictionary(names, data, { maxKeys: 3 }), (json) => {
    const target = fullBook()
    let outcome = { isJsonError: true, book: fullBook() }
    try {
      deserialize(target, json, { typeTags: true })
    } catch (error) {
      outcome = { isJsonError: error instanceof JsonError, book: target }
    }
    expect(outcome).toEqual({ isJsonError: true, book: fullBook() })
  })
  fc.assert(loading, { seed: 6, numRuns: 500 })
})

// These files are what released versions wrote. Add to them; never change one.
const samples = new URL('../samples/', import.meta.url)
const books = readdirSync(samples)
  .filter((name) => name !== 'references.json')
  .filter((name) => !/^(days|everyday-kinds|identifiers|member-|snake-case|version|read-only)/.test(name))
test.each(books)('the stored file %s still loads, whole', (name) => {
  const expected = fullBook()
  if (name.includes('tags')) expected.chapters.append(new Appendix({ letter: '😀' }))
  expect(fromJson(Book, readFileSync(new URL(name, samples)), { typeTags: true })).toStrictEqual(expected)
})
