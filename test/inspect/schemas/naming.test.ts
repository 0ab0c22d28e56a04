import { GObject, ListStore, param } from 'gobject-ts'
import { toJsonSchema, toStandardSchema } from 'gobject-ts/inspect'
import { expect, test } from 'vitest'
import { judges } from './support.js'

class Owner extends GObject.with({
  properties: { id: param.string({ identifier: true, json: { name: '_id' } }) },
}) {}
class Settings extends GObject.with({
  properties: {
    schema: param.string({ json: { name: '$schema' } }),
    tabSize: param.int({ required: true, json: { name: 'editor.tabSize' } }),
    lineCount: param.int(),
    updated: param.date({ default: new Date(5000), json: { unit: 'seconds' } }),
    seen: param.array(param.date(), { json: { unit: 'milliseconds' } }),
    owners: ListStore.param(Owner),
    owner: param.ref(Owner),
  },
}) {}

test('a schema lists the names and the defaults that a save writes', () => {
  expect(toJsonSchema(Settings, { snakeCase: true })).toMatchObject({
    properties: { $schema: {}, 'editor.tabSize': {}, line_count: {}, updated: { default: 5 } },
    required: ['editor.tabSize'],
  })
})

test.each([
  [{ $schema: 'a', line_count: 1, updated: 1.5, seen: [1] }, true],
  [{ updated: '2020-01-02T03:04:05Z', lineCount: 1 }, true],
  [{ owners: [{ _id: 'a' }], owner: { _id: 'a' } }, true],
  [{ owners: [{ _id: 'a' }], owner: { id: 'a' } }, false],
  [{ tabSize: 1 }, false],
  [{ 'editor.tabSize': undefined }, false],
  [{ updated: 1e14 }, false],
  [{ seen: [true] }, false],
])('the schema and the loader agree on names and units: %j', (members, isValid) => {
  const judge = judges(Settings, { strict: true, snakeCase: true })
  expect(judge({ 'editor.tabSize': 2, ...members })).toEqual({ schema: isValid, loader: isValid })
})

test.each([false, true])('they agree on a member that names the class (a property: %s)', (hasProperty) => {
  const properties = hasProperty ? { cellType: param.string() } : {}
  class Cell extends GObject.with({ properties }) {}
  class Code extends Cell.with({ properties: { count: param.int() } }) {}
  class Book extends GObject.with({ properties: { cells: ListStore.param(Cell) } }) {}
  const judge = judges(Book, { strict: true, typeTags: { member: 'cell_type', classes: { code: Code } } })
  const cases = [
    [{}, true],
    [{ cell_type: 'code', count: 1 }, true],
    [{ cell_type: 'code', count: 'x' }, false],
    [{ count: 1 }, false],
    [{ cell_type: 'other' }, hasProperty],
  ]
  for (const [cell, isValid] of cases)
    expect({ cell, ...judge({ cells: [cell] }) }).toEqual({ cell, schema: isValid, loader: isValid })
})

test('a Standard Schema follows the tags, and hands bad values to onInvalid', () => {
  class Shape extends GObject {}
  class Circle extends Shape.with({ properties: { radius: param.int() } }) {}
  const heard: unknown[] = []
  const schema = toStandardSchema(Shape, {
    typeTags: { member: 'type', classes: { circle: Circle } },
    onInvalid: ({ path }) => heard.push(path),
  })
  expect(schema['~standard'].validate({ type: 'circle', radius: 'x' })).toEqual({ value: expect.any(Circle) })
  expect(heard).toEqual([['radius']])
})
