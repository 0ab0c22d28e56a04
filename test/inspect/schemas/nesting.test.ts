import { Ajv } from 'ajv'
import { Ajv2020 } from 'ajv/dist/2020.js'
import { GObject, param } from 'gobject-ts'
import { toStandardSchema } from 'gobject-ts/inspect'
import { describe, expect, test } from 'vitest'

class Page extends GObject.with({ properties: { wordCount: param.int({ min: 0 }) } }) {}
class Book extends GObject.with({
  properties: { firstPage: param.object(Page), sequel: param.object(GObject) },
}) {
  static {
    this.register('Book')
  }
}

describe.each([
  ['draft-2020-12', Ajv2020],
  ['draft-07', Ajv],
])('%s', (target, Validator) => {
  const schemaOf = (Class, options) =>
    toStandardSchema(Class, options)['~standard'].jsonSchema.input({ target })

  test.each([{}, { $id: 'https://example.com/outer' }])('schemas keep their own rules inside %j', (outer) => {
    const properties = {
      a: schemaOf(Page),
      b: schemaOf(Page),
      loose: schemaOf(Book, { typeTags: [Book] }),
      strict: { type: 'array', items: schemaOf(Book, { strict: true }) },
    }
    const validate = new Validator({ strict: true }).compile({ ...outer, type: 'object', properties })
    const verdicts = (page) =>
      [
        { a: page },
        { b: page },
        { loose: { sequel: { $type: 'Book', firstPage: page } } },
        { strict: [{ first_page: page }] },
      ].map((each) => validate(each))
    expect(verdicts({ wordCount: 1 })).toEqual([true, true, true, true])
    expect(verdicts({ wordCount: -1 })).toEqual([false, false, false, false])
    expect(verdicts({ other: 1 })).toEqual([true, true, true, false])
  })

  test('a schema is the same each time, and one validator compiles it again', () => {
    expect(schemaOf(Book)).toEqual(schemaOf(Book))
    const ajv = new Validator({ strict: true })
    const schemas = [schemaOf(Book), schemaOf(Book), { allOf: [schemaOf(Book)] }, schemaOf(Book)]
    for (const validate of schemas.map((schema) => ajv.compile(schema)))
      expect([1, -1].map((wordCount) => validate({ firstPage: { wordCount } }))).toEqual([true, false])
  })
})
