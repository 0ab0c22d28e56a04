// The JSON Schemas that the validators of `param.schema` offer.
import { Ajv } from 'ajv'
import { Ajv2020 } from 'ajv/dist/2020.js'
import { GObject, param } from 'gobject-ts'
import { toJsonSchema, toStandardSchema } from 'gobject-ts/inspect'
import * as v from 'valibot'
import { describe, expect, test } from 'vitest'
import { z } from 'zod'
import { holder, judges } from './support.js'

const treeOf = (leaf) => {
  const tree = z.object({ leaf, kids: z.array(z.lazy(() => tree)) })
  return tree
}
const tree = (leaf) => ({ leaf, kids: [{ leaf, kids: [] }] })
const named = (schema) => schema.meta({ id: 'a/b' })

describe.each([
  ['draft-2020-12', Ajv2020],
  ['draft-07', Ajv],
])('%s', (target, Validator) => {
  test.each([
    ['no pointer', (leaf) => z.tuple([leaf]), (leaf) => [leaf]],
    ['a pointer to its top', treeOf, tree],
    ['definitions', (leaf) => z.array(treeOf(leaf)), (leaf) => [tree(leaf)]],
    ['a top that is a pointer', (leaf) => named(treeOf(leaf)), tree],
    ['an id of its own', (leaf) => treeOf(leaf).meta({ $id: `urn:example:${leaf.type}` }), tree],
  ])('two schemas with %s keep their own rules, wherever they stand', (_, wrap, sample) => {
    const [numbers, texts] = [wrap(z.number()), wrap(z.string())]
    class Inner extends GObject.with({ properties: { someTexts: param.record(param.schema(texts)) } }) {}
    class Outer extends GObject.with({
      properties: {
        numbers: param.schema(numbers, { default: sample(0) }),
        texts: param.schema(texts, { default: sample('') }),
        inner: param.object(Inner),
      },
    }) {}
    const { jsonSchema, validate } = toStandardSchema(Outer)['~standard']
    const nested = new Validator({ strict: true }).compile({
      type: 'array',
      items: jsonSchema.input({ target }),
    })
    for (const leaf of [1, 'a']) {
      const value = sample(leaf)
      const documents = [{ numbers: value }, { texts: value }, { inner: { someTexts: { a: value } } }]
      const expected = [leaf === 1, leaf !== 1, leaf !== 1]
      expect(documents.map((each) => nested([each]))).toEqual(expected)
      expect(documents.map((each) => !validate(each).issues)).toEqual(expected)
    }
  })
})

test("the property's labels and default replace the validator's", () => {
  const schema = z.string().max(3).default('z').readonly().meta({ title: 'Theirs', description: 'Kept' })
  expect(toJsonSchema(holder(param.schema(schema, { nick: 'Ours', default: 'a' }))).properties.value).toEqual(
    {
      type: 'string',
      maxLength: 3,
      title: 'Ours',
      description: 'Kept',
      default: 'a',
    },
  )
})

test.each([
  ['offers none', v.string()],
  ['cannot state its type', z.custom((value) => typeof value === 'string')],
])('where a validator %s, only the loader judges', (_, schema) => {
  const judge = judges(holder(param.schema(schema, { default: '' })))
  expect(['a', 1, null].map((value) => judge({ value }))).toEqual([
    { schema: true, loader: true },
    { schema: true, loader: false },
    { schema: false, loader: false },
  ])
})
