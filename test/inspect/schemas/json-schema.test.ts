import fc from 'fast-check'
import { GInterface, GObject, ListStore, param } from 'gobject-ts'
import { toJsonSchema } from 'gobject-ts/inspect'
import { deserialize, Serializable, serialize } from 'gobject-ts/json'
import { expect, test } from 'vitest'
import { compile, holder, judges } from './support.js'

abstract class Drawn extends GInterface.with({ properties: { lineWidth: param.int({ min: 0, max: 5 }) } }) {}
class Shape extends GObject.with({ implements: [Drawn] }) {
  static {
    this.register('Shape', { abstract: true })
  }
}
class Circle extends Shape.with({ properties: { radius: param.double({ min: 0 }) } }) {
  static {
    this.register('Círculo$')
  }
}
class Group extends Shape.with({
  properties: {
    lineWidth: param.override(Shape.findProperty('lineWidth'), { default: 2, nick: 'Width' }),
    parts: ListStore.param(Drawn, { readOnly: true }),
    next: param.object(() => Group),
    main: param.object(Shape),
    area: param.double({ readOnly: true }),
    secret: param.string({ writeOnly: true, blurb: 'Never written' }),
  },
}) {
  static {
    this.register('Group')
  }
}
class Unnamed extends Circle {}

const { group } = fc.letrec((tie) => ({
  circle: fc.record(
    { $type: fc.constant('Círculo$'), radius: fc.nat(9), line_width: fc.nat(5) },
    { requiredKeys: ['$type'] },
  ),
  shape: fc.oneof(
    { maxDepth: 2 },
    tie('circle'),
    tie('group').map((each) => ({ ...each, $type: 'Group' })),
  ),
  group: fc.record(
    {
      'line-width': fc.nat(5),
      parts: fc.array(tie('shape'), { maxLength: 2 }),
      next: fc.option(tie('group'), { maxDepth: 2, freq: 2 }),
      Main: tie('shape'),
    },
    { requiredKeys: [] },
  ),
}))
const containers = (value) =>
  value && typeof value === 'object' ? [value, ...Object.values(value).flatMap(containers)] : []
const mutation = fc.tuple(
  fc.nat(),
  fc.constantFrom('$type', 'line-width', 'radius', 'parts', 'next', 'NEXT', 'area', 'secret', 'other'),
  fc.constantFrom(
    undefined,
    null,
    -1,
    1,
    6,
    'Group',
    'Shape',
    'Círculo$',
    Unnamed.gtype.name,
    'gint',
    [],
    {},
    [{}],
  ),
)

test.each([
  {},
  { strict: true },
  { typeTags: true },
  { typeTags: true, strict: true },
  { typeTags: [Circle, Unnamed] },
])('the schema and the loader agree on trees and their mutations, options %#', (options) => {
  for (const Root of [Group, Drawn]) {
    const judge = judges(Root, options)
    const seen = new Set()
    const agree = (original, [place, name, value]) => {
      const document = structuredClone(original)
      const before = judge(document)
      const all = containers(document)
      const target = all[place % all.length]
      target[Array.isArray(target) ? 0 : name] = value
      for (const { schema, loader } of [before, judge(document)]) {
        expect(schema).toBe(loader)
        seen.add(loader)
      }
    }
    fc.assert(fc.property(group, mutation, agree), { numRuns: 1000 })
    expect(seen).toContain(false)
    if (Root === Group) expect(seen).toContain(true)
  }
})

test('whatever is written validates, under any options', () => {
  const validate = compile(Group, { typeTags: true })
  const options = fc.record({ camelCase: fc.boolean(), allValues: fc.boolean() })
  fc.assert(
    fc.property(group, options, (document, writing) => {
      const object = deserialize(Group, document, { typeTags: true })
      expect(validate(serialize(object, { ...writing, typeTags: true }))).toBe(true)
    }),
  )
})

test.each([false, true])(
  'a name is known in just the spellings that the loader knows, camelCase %s',
  (camelCase) => {
    const names = ['pageCount', 'x', 'a-b-c', 'a-bc', 'utf8Name', 'line-2', 'URLPath', 'p2p', 'odd--one']
    const Class = GObject.with({
      properties: Object.fromEntries(names.map((name, max) => [name, param.int({ min: max, max })])),
    })
    const judge = judges(Class, { strict: true, camelCase })
    const respell = (name) =>
      fc
        .tuple(
          ...name
            .split('')
            .map((char) =>
              char === '-'
                ? fc.constantFrom('-', '_', '')
                : fc.oneof(
                    { arbitrary: fc.constant(char), weight: 4 },
                    { arbitrary: fc.constant(char.toUpperCase()), weight: 1 },
                  ),
            ),
        )
        .map((chars) => chars.join(''))
    for (const [value, declared] of names.entries()) {
      const { name, key } = Class.findProperty(declared)
      expect(judge({ [key]: value })).toEqual({ schema: true, loader: true })
      const spellings = fc.oneof(...[name, key, name.toUpperCase()].map(respell))
      const agree = (spelling) => {
        const { schema, loader } = judge({ [spelling]: value })
        expect(schema).toBe(loader)
      }
      fc.assert(fc.property(spellings, agree), { numRuns: 400 })
    }
  },
)

test('a name given twice is refused where one spelling is the listed one', () => {
  const judge = judges(Circle)
  expect(judge({ 'line-width': 1, lineWidth: 1 })).toEqual({ schema: false, loader: false })
  expect(judge({ line_width: 1, lineWidth: 1 })).toEqual({ schema: true, loader: false })
})

test('nicks, blurbs, defaults and access become annotations', () => {
  expect(toJsonSchema(Group, { camelCase: true, description: 'Shapes' })).toMatchObject({
    $schema: 'https://json-schema.org/draft/2020-12/schema',
    title: 'Group',
    description: 'Shapes',
    type: 'object',
    properties: {
      lineWidth: { title: 'Width', type: 'integer', minimum: 0, maximum: 5, allOf: [{ default: 2 }] },
      area: { readOnly: true },
      secret: { description: 'Never written', writeOnly: true },
    },
  })
})

test('hooks leave only construct-only members with a rule', () => {
  const properties = { id: param.int({ constructOnly: true }), size: param.int() }
  class Hooked extends GObject.with({ properties, implements: [Serializable] }) {
    override deserializeProperty(_spec, json) {
      return Number(json)
    }
  }
  expect(judges(Hooked)({ size: '3' })).toEqual({ schema: true, loader: true })
  expect(judges(Hooked)({ id: '3' })).toEqual({ schema: false, loader: false })
})

test('a replaced class and its successor keep their own definitions', () => {
  const [Old, New] = [holder(param.int()), holder(param.string())]
  Old.register('Reloaded')
  New.register('Reloaded', { replace: true })
  const judge = judges(GObject.with({ properties: { a: param.object(Old), b: param.object(New) } }))
  expect(judge({ a: { value: 1 }, b: { value: '' } })).toEqual({ schema: true, loader: true })
  expect(judge({ b: { value: 1 } })).toEqual({ schema: false, loader: false })
})

test('a list held by param.object is an array of objects', () => {
  const judge = judges(holder(param.object(ListStore, { createDefault: () => new ListStore(Circle) })))
  expect(judge({ value: [{ radius: 1 }] })).toEqual({ schema: true, loader: true })
  expect(judge({ value: {} })).toEqual({ schema: false, loader: false })
})

test('a wrong argument is named', () => {
  expect(() => toJsonSchema(new Circle() as never)).toThrow('expects a GObject class')
  expect(() => toJsonSchema(ListStore)).toThrow("the class of a list's items")
  expect(() => toJsonSchema(Circle, { strct: true } as never)).toThrow('Did you mean "strict"')
  expect(() => toJsonSchema(Circle, { typeTags: ['Circle'] } as never)).toThrow('an array of classes')
})
