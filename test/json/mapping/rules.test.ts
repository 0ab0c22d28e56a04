import { GObject, ListStore, param, RuleError, transaction } from 'gobject-ts'
import { deserialize, fromJson, Serializable, serialize, toJson } from 'gobject-ts/json'
import { expect, test } from 'vitest'
import { thrownBy } from '../../robustness/support.js'

class Range extends GObject.with({
  properties: { low: param.int(), high: param.int({ default: 10 }) },
  rules: { ordered: ({ low, high }) => low <= high || 'low must not pass high' },
}) {}

class Chart extends GObject.with({
  properties: {
    title: param.string(),
    selected: param.int({ default: -1 }),
    bands: ListStore.param(Range, { readOnly: true }),
    axis: param.object(Range, { readOnly: true, createDefault: () => new Range() }),
    limit: param.int({ default: 100 }),
  },
  rules: {
    selects: ({ selected, bands }) => selected < bands.nItems || 'no such band',
    fits: ({ axis, limit }) => axis.high <= limit || 'the axis is too long',
  },
}) {}

function watchedChart() {
  const chart = deserialize(Chart, { selected: 0, bands: [{ low: 1 }] })
  const heard = []
  for (const object of [chart, chart.axis, chart.bands]) object.connect('notify', () => heard.push('notify'))
  chart.bands.connect('items-changed', () => heard.push('items-changed'))
  return { chart, heard, before: toJson(chart), band: chart.bands.first }
}

test.each(['{"low":20,"high":30}', '{"high":30,"low":20}'])('%s loads wherever it stands', (range) => {
  for (const target of [Range, new Range()])
    expect(toJson(fromJson(target, range))).toBe('{"low":20,"high":30}')
  for (const target of [Chart, new Chart()]) {
    const chart = fromJson(target, `{"axis":${range},"bands":[${range}]}`)
    expect([chart.axis.low, chart.bands.first.low]).toEqual([20, 20])
  }
})

test('a rule is judged on the loaded list and child, not on those before', () => {
  const json = { selected: 1, bands: [{}, {}], axis: { high: 2 }, limit: 3 }
  for (const target of [Chart, new Chart()]) expect(serialize(deserialize(target, json))).toEqual(json)
})

test.each([
  [{ title: 'new', bands: [{}, { low: 11 }] }, '$.bands[1]', 'ordered'],
  [{ title: 'new', bands: [{}], axis: { low: 11 } }, '$.axis', 'ordered'],
  [{ axis: { high: 101 } }, '$', 'fits'],
  [{ selected: 1 }, '$', 'selects'],
])('%j is refused at %s, changes nothing and is heard by nobody', (json, path, rule) => {
  const { chart, heard, before } = watchedChart()
  for (const target of [Chart, chart]) {
    const error = thrownBy(() => fromJson(target, JSON.stringify(json)))
    expect(error).toMatchObject({ name: 'JsonError', code: 'broken-rule', path, line: 1, cause: { rule } })
  }
  expect([toJson(chart), heard]).toEqual([before, []])
})

test('a rule that gives no verdict is named alike whether or not a list is loaded with it', () => {
  class Sheet extends GObject.with({
    properties: { size: param.int(), bands: ListStore.param(Range) },
    rules: { small: ({ size }) => (size < 5 ? true : undefined) },
  }) {}
  for (const json of [{ size: 9 }, { size: 9, bands: [{}] }])
    expect(() => deserialize(new Sheet(), json)).toThrow('returned undefined and not true or a reason')
})

test('a list that breaks a rule gets its very items back', () => {
  const { chart, heard, band } = watchedChart()
  expect(() => deserialize(chart, { bands: [] })).toThrow('$: Chart breaks its rule "selects": no such band')
  expect(chart.bands.toArray()).toHaveLength(1)
  expect(chart.bands.first).toBe(band)
  expect(heard).toEqual(['items-changed', 'items-changed'])
})

test('every object that breaks a rule is a problem', () => {
  const error = thrownBy(() => deserialize(new Chart(), { axis: { low: 200, high: 101 } }))
  expect(error).toMatchObject({ problems: [{ path: [] }, { path: ['axis'] }] })
})

test('a reset is judged with the members that are given', () => {
  const range = new Range({ low: 20, high: 30 })
  expect(() => deserialize(range, { low: 15 }, { reset: true })).toThrow('low must not pass high')
  expect(toJson(deserialize(range, { high: 5 }, { reset: true }))).toBe('{"high":5}')
})

test('members that hooks read are judged together', () => {
  class Hooked extends Range.with({ implements: [Serializable] }) {}
  expect(deserialize(Hooked, { low: 20, high: 30 }).low).toBe(20)
  const error = thrownBy(() => deserialize(new ListStore(Hooked), [{}, { low: 20 }]))
  expect(error).toMatchObject({ code: 'broken-rule', path: '$[1]' })
})

test('a setter that throws takes the whole load back', () => {
  class Touchy extends GObject.with({ properties: { first: param.int(), second: param.int() } }) {
    override get second() {
      return 0
    }
    override set second(value) {
      if (value === 2) throw new Error('refused')
    }
  }
  const touchy = new Touchy()
  expect(() => deserialize(touchy, { first: 1, second: 2 })).toThrow('refused')
  expect(touchy.first).toBe(0)
})

test('a rule that a handler breaks afterwards is no fault of the JSON', () => {
  const [range, other] = [new Range(), new Range()]
  range.connect('notify::low', () => (other.low = 99))
  expect(thrownBy(() => deserialize(range, { low: 1 }))).toBeInstanceOf(RuleError)
  expect(range.low).toBe(1)
})

test('a load goes back with an outer transaction, and leaves it the rule that it broke', () => {
  const range = new Range()
  const loadMidway = (high) =>
    transaction(() => {
      range.low = 50
      deserialize(range, { low: 60 })
      range.high = high
    })
  expect(thrownBy(() => loadMidway(20))).toBeInstanceOf(RuleError)
  expect(toJson(range)).toBe('{}')
  loadMidway(70)
  expect(toJson(range)).toBe('{"low":60,"high":70}')
})

test('a load gives the property and reason that a rule names, without a write-only value', () => {
  class Account extends GObject.with({
    properties: { pin: param.string({ writeOnly: true }) },
    rules: { strong: ({ pin }) => pin !== '1234' || { property: 'pin', reason: `${pin} is too easy` } },
  }) {}
  for (const target of [Account, new Account()]) {
    expect(thrownBy(() => deserialize(target, { pin: '1234' }))).toMatchObject({
      message: '$: Account breaks its rule "strong": … is too easy',
      cause: { property: 'pin', reason: '… is too easy' },
    })
  }
})
