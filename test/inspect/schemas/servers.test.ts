// Validators that change the document: what they pass on must load as the original does.
import { Ajv2020 } from 'ajv/dist/2020.js'
import Fastify from 'fastify'
import { GObject, ListStore, param } from 'gobject-ts'
import { toJsonSchema, toStandardSchema } from 'gobject-ts/inspect'
import { deserialize, serialize } from 'gobject-ts/json'
import { describe, expect, onTestFinished, test } from 'vitest'

class City extends GObject.with({ properties: { zipCode: param.string(), size: param.int({ min: 0 }) } }) {
  static {
    this.register('City')
  }
}
class Capital extends City.with({
  properties: { size: param.override(City.findProperty('size'), { default: 9 }) },
}) {
  static {
    this.register('Capital')
  }
}
class Address extends GObject.with({
  properties: { city: param.object(City), streetName: param.string() },
}) {}
class User extends GObject.with({
  properties: {
    firstName: param.string({ default: 'Anon' }),
    age: param.int({ nullable: true, default: 3 }),
    note: param.string({ nullable: true }),
    marks: param.array(param.int({ nullable: true }), { nullable: true }),
    initial: param.unichar(),
    address: param.object(Address),
    home: param.object(City, { readOnly: true, createDefault: () => new City({ size: 7 }) }),
    visited: ListStore.param(City),
  },
}) {}

const valid = [
  {},
  { firstName: 'Ada' },
  { 'first-name': 'Ada' },
  { first_name: 'Ada', initial: '5' },
  { age: null, note: null, marks: null, address: null },
  { age: 0, note: '', marks: [null, 0] },
  { address: { streetName: 'High', city: { zipCode: '1' } }, home: {}, visited: [{ Size: 2 }] },
]
const invalid = [{ address: { city: { size: -1 } } }, { firstName: 'a', 'first-name': 'b' }]

describe.each([
  [{}, []],
  [{ camelCase: true, strict: true }, []],
  [{ typeTags: [Capital] }, [{ address: { city: { $type: 'Capital' } } }]],
  [{ references: true }, [{ visited: [{ $id: 1, size: 2 }, { $ref: 1 }] }]],
])('options %#', (options, more) => {
  const documents = [...valid, ...more]
  const loaded = (document) => serialize(deserialize(User, document, options), options)

  test('Ajv with useDefaults leaves a document its meaning', () => {
    const validate = new Ajv2020({ strict: true, useDefaults: true }).compile(toJsonSchema(User, options))
    for (const document of documents) {
      const filled = structuredClone(document)
      expect([validate(filled), loaded(filled)]).toEqual([true, loaded(document)])
    }
    expect(invalid.map((document) => validate(structuredClone(document)))).toEqual([false, false])
  })

  test('Fastify leaves a body its meaning', async () => {
    const app = Fastify()
    onTestFinished(() => app.close())
    for (const url of ['/a', '/b']) {
      const body = toStandardSchema(User, options)['~standard'].jsonSchema.input({ target: 'draft-07' })
      app.post(url, { schema: { body } }, async (request) => loaded(request.body))
    }
    const post = (payload) => app.inject({ method: 'POST', url: '/b', payload })
    for (const document of documents) expect((await post(document)).json()).toEqual(loaded(document))
    for (const document of invalid) expect((await post(document)).statusCode).toBe(400)
  })
})

test('a versioned top of several classes fills in no default of the wrong class', () => {
  const schema = toJsonSchema(City, { version: 1, typeTags: [Capital] })
  const document = { $type: 'Capital' }
  expect(new Ajv2020({ strict: true, useDefaults: true }).compile(schema)(document)).toBe(true)
  expect(document).toEqual({ $type: 'Capital' })
})
