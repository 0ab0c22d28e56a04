// What is saved opens again with the same values, or the save is refused.
import { GObject, ListSelection, ListStore, param, RuleError } from 'gobject-ts'
import { clone, UndoHistory } from 'gobject-ts/graph'
import { fromJson, Serializable, toJson } from 'gobject-ts/json'
import { describe, expect, test } from 'vitest'
import { expectRefusal } from '../../types/support.js'

class Range extends GObject.with({
  properties: { id: param.string({ constructOnly: true }), low: param.int(), high: param.int() },
  rules: { ordered: ({ low, high }) => low <= high },
}) {}

describe.each([{}, { references: true }, { merge: true }])('with %o', (options) => {
  const load = (objectClass, text) => fromJson(new ListStore(objectClass), `[${text}]`, options).first

  test('a class whose constructor takes no values gets them afterwards, at each load', () => {
    class Preset extends Range {
      constructor() {
        super({ id: 'new', high: 1 })
      }
    }
    expect(load(Preset, '{}').toJSON()).toEqual({ id: 'new', low: 0, high: 1 })
    for (const low of [5, 6])
      expect(load(Preset, `{"id":"a","low":${low},"high":9}`).toJSON()).toEqual({ id: 'a', low, high: 9 })
    expectRefusal(() => load(Preset, '{"low":5}'), 'broken-rule')
  })

  test('a constructor that reads its values has the last word on them', () => {
    class Capped extends Range {
      constructor(props = {}) {
        props.high = Math.min(props.high, 3)
        super({ ...props, id: 'own' })
      }
    }
    for (const high of [8, 9])
      expect(load(Capped, `{"id":"a","high":${high}}`).toJSON()).toEqual({ id: 'own', low: 0, high: 3 })
  })

  test('a constructor that picks or deletes values keeps the others out', () => {
    class Picking extends Range {
      constructor({ low }: { low?: number } = {}) {
        super({ low })
      }
    }
    class Deleting extends Range {
      constructor(props = {}) {
        delete props.high
        super(props)
      }
    }
    expect([load(Picking, '{"high":9}').high, load(Deleting, '{"high":9}').high]).toEqual([0, 0])
  })
})

test('a rule that a change of a list has broken stops the save, which could not be opened', () => {
  class Shelf extends GObject.with({
    properties: { ranges: ListStore.param(Range) },
    rules: { fits: ({ ranges }) => ranges.nItems < 2 || 'too many' },
  }) {}
  const shelf = new Shelf()
  shelf.ranges.append(new Range())
  expect(toJson({ shelf })).toBe('{"shelf":{"ranges":[{}]}}')
  shelf.ranges.append(new Range())
  const error = expectRefusal(() => toJson({ shelf }), 'unserializable', /\$\.shelf.*"fits": too many/)
  expect(error.cause).toBeInstanceOf(RuleError)
})

test.each([
  ['GListSelection', () => new ListSelection(new ListStore(Range))],
  ['GUndoHistory', () => new UndoHistory(new Range())],
])('a %s is saved or cloned only as a transient property', (name, create) => {
  const holding = (options) =>
    new (GObject.with({ properties: { tool: param.object(GObject, options) } }))({ tool: create() })
  expectRefusal(() => toJson(holding({})), 'unserializable', new RegExp(`${name}.*transient`))
  expectRefusal(() => clone(holding({})), 'invalid-argument', new RegExp(`${name}.*transient`))
  expect(toJson(holding({ transient: true }))).toBe('{}')
})

test('a class with hooks gets a construct-only member through its constructor', () => {
  class Hooked extends Range.with({ implements: [Serializable] }) {}
  expect(fromJson(Hooked, toJson(new Hooked({ id: 'a' }))).id).toBe('a')
})
