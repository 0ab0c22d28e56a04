import { Ajv } from 'ajv'
import { Ajv2020 } from 'ajv/dist/2020.js'
import { GObject, ListStore, param } from 'gobject-ts'
import { toJsonSchema, toStandardSchema } from 'gobject-ts/inspect'
import { serialize } from 'gobject-ts/json'
import { describe, expect, test } from 'vitest'
import { Item, randomGraph } from '../../json/mapping/graphs.js'
import { judges } from './support.js'

class Part extends GObject.with({ properties: { partName: param.string(), next: param.object(GObject) } }) {
  static {
    this.register('DocumentPart')
  }
}
class Gear extends Part.with({ properties: { teeth: param.int({ required: true }) } }) {
  static {
    this.register('DocumentGear')
  }
}
class Machine extends GObject.with({
  properties: {
    chosen: param.object(Part),
    frame: param.object(Part, { readOnly: true, createDefault: () => new Part() }),
    parts: ListStore.param(Part),
    spares: ListStore.param(Part),
    view: param.object(ListStore),
    byName: param.record(param.object(Part)),
    row: param.array(param.object(Part)),
    notes: param.record(param.string()),
  },
}) {
  static {
    this.register('DocumentMachine')
  }
}
const typeTags = [Part, Gear, Machine]
const both = (verdict) => ({ schema: verdict, loader: verdict })

describe.each([false, true])('with strict: %s', (strict) => {
  test.each([
    [{ $version: 2 }, true],
    [{ $version: 2, $type: 'DocumentGear', teeth: 1 }, true],
    [{ $version: 2, next: { $type: 'DocumentPart', $version: 2 } }, !strict],
    [{ $type: 'DocumentGear', teeth: 1 }, false],
    [{}, false],
    [{ $version: 3 }, false],
    [{ $version: '2' }, false],
  ])('the schema and the loader of version 2 agree on %j', (document, verdict) => {
    expect(judges(Part, { strict, typeTags, version: 2 })(document)).toEqual(both(verdict))
  })

  test('version 1 may be left out', () => {
    const verdicts = [{}, { $version: 1 }, { $version: 2 }].map(judges(Part, { strict, version: 1 }))
    expect(verdicts).toEqual([true, true, false].map(both))
  })

  const judge = judges(Machine, { strict, typeTags, references: true })
  test.each([
    [{ chosen: { $ref: 1 }, parts: [{ $id: 1 }] }, true],
    [{ chosen: { $id: 'a', partName: 'x' }, byName: { $ref: { $ref: 'a' } }, row: [{ $ref: 'a' }] }, true],
    [{ $id: 0, chosen: { next: { $ref: 0 } } }, true],
    [{ frame: { $id: 1 }, chosen: { $ref: 1 } }, true],
    [{ parts: { $id: 1, $items: [{}] }, view: { $ref: 1 } }, true],
    [{ notes: { $ref: 'data', $id: 'data' } }, true],
    [{ $ref: 1 }, false],
    [{ chosen: { $id: 1.5 } }, false],
    [{ chosen: { $id: null } }, false],
    [{ chosen: { $ref: true } }, false],
    [{ chosen: { $ref: 1, partName: 'x' }, parts: [{ $id: 1 }] }, false],
    [{ parts: { $id: 1 } }, false],
    [{ parts: { $items: [] } }, true],
    [{ parts: { $id: 1, $items: [{ partName: 1 }] } }, false],
  ])('the schema and the loader of references agree on %j', (document, verdict) => {
    expect(judge(document)).toEqual(both(verdict))
  })

  test('a saved graph is valid in each draft, also nested, and validates into the same shape', () => {
    const options = { strict, typeTags, references: true, version: 2 }
    const gear = new Gear({ teeth: 9 })
    const machine = new Machine({ chosen: gear, byName: { gear }, row: [gear, gear] })
    machine.parts.append(gear)
    machine.parts.append(machine.frame!)
    machine.view = machine.parts
    gear.next = machine
    const json = serialize(machine, options)
    const { jsonSchema, validate } = toStandardSchema(Machine, options)['~standard']
    for (const [target, Validator] of [
      ['draft-07', Ajv],
      ['draft-2020-12', Ajv2020],
    ] as const) {
      const schema = jsonSchema.input({ target })
      const nested = new Validator({ strict: true }).compile({ type: 'array', items: schema })
      expect([nested([json]), nested([{ ...json, chosen: { $ref: [] } }])]).toEqual([true, false])
    }
    const result = validate(json)
    if (result.issues) expect.unreachable(result.issues[0]!.message)
    expect(result.value.chosen!.next).toBe(result.value)
    expect(result.value.view).toBe(result.value.parts)
    expect(serialize(result.value, options)).toEqual(json)
  })
})

test('a member beside $items is refused under strict alone', () => {
  const document = { parts: { $id: 1, $items: [], more: 1 } }
  expect(judges(Machine, { references: true })(document)).toEqual(both(true))
  expect(judges(Machine, { references: true, strict: true })(document)).toEqual(both(false))
})

test('the schema and the loader accept what is written of random graphs', () => {
  const options = { typeTags: true, references: true, version: 2 }
  const judge = judges(Item, options)
  for (let seed = 0; seed < 300; seed++) {
    const json = serialize(randomGraph(seed), {
      ...options,
      camelCase: seed % 2 === 0,
      allValues: seed % 3 === 0,
    })
    expect(judge(json), `seed ${seed}`).toEqual(both(true))
  }
})

test('only the loader knows that a reference dangles', () => {
  expect(judges(Machine, { references: true })({ chosen: { $ref: 7 } })).toEqual({
    schema: true,
    loader: false,
  })
})

test('a Standard Schema migrates an old document, and reports a newer one', () => {
  const options = { version: 2, migrations: { 1: ({ name }) => ({ partName: name }) } }
  const { validate } = toStandardSchema(Part, options)['~standard']
  expect(validate({ name: 'Axle' })).toEqual({ value: new Part({ partName: 'Axle' }) })
  expect(validate({ $version: 3 }).issues).toMatchObject([
    { code: 'unsupported-version', path: ['$version'] },
  ])
  expect(toJsonSchema(Part, options)).toEqual(toJsonSchema(Part, { version: 2 }))
  expect(() => toJsonSchema(Part, { version: 0 })).toThrow('an integer from 1')
})
