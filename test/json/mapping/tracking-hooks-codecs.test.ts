// Where loading meets tracking, constructors, codecs, hooks and rules.
import { defineBoxed, effect, GObject, ListStore, param } from 'gobject-ts'
import {
  deserialize,
  fromJson,
  JsonParser,
  registerJsonCodec,
  Serializable,
  serialize,
  toJson,
} from 'gobject-ts/json'
import { describe, expect, test } from 'vitest'
import { codeOf, thrownBy } from '../../robustness/support.js'

class Task extends GObject.with({ properties: { id: param.int(), title: param.string() } }) {}
class Plan extends GObject.with({
  properties: {
    current: param.object(Task),
    picked: param.array(param.object(Task)),
    tasks: ListStore.param(Task),
  },
}) {}
const idsOf = (list) => list.toArray().map(({ id }) => id)
const planOf = (...ids) => deserialize(Plan, { tasks: ids.map((id) => ({ id })) })

describe.each([{}, { references: true }, { merge: true }])('with %o', (options) => {
  test.each([fromJson, (target, text, given) => deserialize(target, JSON.parse(text), given)])(
    'an effect does not depend on what a load reads: %#',
    (load) => {
      const [feed, plan] = [new Task({ title: '{"tasks":[{"id":1}]}' }), new Plan()]
      effect(() => void load(plan, feed.title, options))
      plan.tasks.append(new Task({ id: 2 }))
      expect(idsOf(plan.tasks)).toEqual([1, 2])
      feed.title = '{"tasks":[]}'
      expect(idsOf(plan.tasks)).toEqual([])
    },
  )

  test('a codec may only load, and a plain value may be infinite', () => {
    const Link = defineBoxed(`LoadOnly${Object.keys(options).join()}`, {
      is: (value) => value instanceof URL,
    })
    registerJsonCodec(Link, {
      serialize() {
        throw new Error('only loads')
      },
      deserialize: (json) => new URL(json),
    })
    class Site extends GObject.with({
      properties: { link: param.boxed(Link), limit: param.double(), range: param.variant('ad') },
    }) {}
    for (const target of [Site, new Site()]) {
      const json = { link: 'https://example.org/', limit: Infinity, range: [-Infinity] }
      const { link, limit, range } = deserialize(target, json, { ...options, reset: true })
      expect({ link: link.href, limit, range }).toEqual(json)
    }
  })

  test('reset leaves lists and owned children as a fresh load does', () => {
    class Page extends GObject.with({
      properties: { zoom: param.int(), notes: ListStore.param(Task, { readOnly: true }) },
    }) {}
    class Part extends GObject.with({ properties: { whole: param.object(GObject, { transient: true }) } }) {}
    class Doc extends GObject.with({
      properties: {
        rows: ListStore.param(Task, { readOnly: true }),
        parts: ListStore.param(Part),
        page: param.object(Page, { readOnly: true, createDefault: () => new Page({ zoom: 5 }) }),
      },
    }) {
      constructor(props) {
        super(props)
        this.parts.append(new Part({ whole: this }))
        this.page.notes.append(new Task({ id: 9 }))
      }
    }
    for (const text of ['{}', '{"page":{}}']) {
      const doc = deserialize(Doc, { rows: [{ id: 1 }], parts: [{}, {}], page: { zoom: 1, notes: [] } })
      const { rows, page } = doc
      fromJson(doc, text, { ...options, reset: true })
      expect(toJson(doc)).toBe(toJson(fromJson(Doc, text)))
      expect(doc.rows).toBe(rows)
      expect(doc.page).toBe(page)
      expect(doc.parts.first.whole).toBe(doc)
    }
  })

  test('what a constructor appends to a list is not added to the saved rows', () => {
    class Seeded extends Plan.with({
      properties: { inner: param.object(Plan, { createDefault: () => new Plan() }) },
    }) {
      constructor(props) {
        super(props)
        for (const { tasks } of [this, this.inner]) tasks.append(new Task({ id: 1 }))
      }
    }
    let plan = new Seeded()
    plan.tasks.first.id = 2
    for (let round = 0; round < 2; round++) plan = fromJson(Seeded, toJson(plan), options)
    expect({ own: idsOf(plan.tasks), inner: idsOf(plan.inner.tasks) }).toEqual({ own: [2], inner: [1] })
    expect(idsOf(fromJson(Seeded, '{}', options).tasks)).toEqual([1])
  })

  test('a live object is taken as it is', () => {
    const task = new Task({ id: 7 })
    for (const target of [Plan, planOf(1, 2)]) {
      const plan = deserialize(target, { current: task, picked: [task], tasks: [{ id: 3 }, task] }, options)
      for (const held of [plan.current, plan.picked[0], plan.tasks.getItem(1)]) expect(held).toBe(task)
      expect(deserialize(target, { tasks: new ListStore(Task, [task]) }, options).tasks.first).toBe(task)
      expect(codeOf(() => deserialize(target, { current: new Plan() }, options))).toBe('invalid-value')
    }
    expect(deserialize(Task, task, options)).toBe(task)
    expect(serialize(deserialize(new Task({ title: 'old' }), task, options))).toEqual({ id: 7 })
  })

  test('problems lists each rule that is broken', () => {
    class Box extends GObject.with({
      properties: { width: param.int(), height: param.int() },
      rules: { narrow: ({ width }) => width < 9, fine: () => true, low: ({ height }) => height < 9 },
    }) {}
    for (const target of [Box, new Box()]) {
      const { problems } = thrownBy(() => deserialize(target, { width: 9, height: 9 }, options))
      expect(problems.map(({ message }) => message.split('"')[1])).toEqual(['narrow', 'low'])
    }
  })

  test.each([
    '{"pin":"hunter2"}',
    '{"pin":hunter2}',
    '{"expires":"hunter2"}',
    '{"codes":{"hunter2":"hunter2"}}',
    '{"owner":{"id":"hunter2"}}',
    '{"owner":"hunter2"}',
  ])('no error quotes the write-only value in %s', (text) => {
    const writeOnly = true
    class Login extends GObject.with({
      properties: {
        pin: param.int({ writeOnly }),
        expires: param.date({ writeOnly, nullable: true }),
        codes: param.record(param.int(), { writeOnly }),
        owner: param.object(Task, { writeOnly }),
      },
    }) {}
    for (const target of [Login, new Login()]) {
      const { message, problems, cause } = thrownBy(() => fromJson(target, text, options))
      expect(message).toContain('write-only')
      expect(JSON.stringify([message, problems, String(cause)])).not.toContain('hunter2')
    }
  })

  class Tree extends GObject.with({
    properties: { depth: param.int(), next: param.object(() => Tree), children: ListStore.param(() => Tree) },
  }) {}
  class HookedTree extends GObject.with({
    properties: {
      depth: param.int(),
      next: param.object(() => HookedTree),
      children: ListStore.param(() => HookedTree, { readOnly: true }),
    },
    rules: { deep: ({ depth }) => depth >= 0 },
    implements: [Serializable],
  }) {}

  test.each([
    ['lists', 511, '{"children":[', ']}', (node) => node.children.first],
    ['properties', 1023, '{"next":', '}', (node) => node.next],
  ])('%s nest up to the limit, and past it the error has a code', (_, most, open, close, below) => {
    const textOf = (levels) => `${open.repeat(levels)}{"depth":1}${close.repeat(levels)}`
    for (const Class of [Tree, HookedTree]) {
      let node = fromJson(fromJson(Class, textOf(most), options), textOf(most), options)
      for (let level = 0; level < most; level++) node = below(node)
      expect(node.depth).toBe(1)
      expect(codeOf(() => deserialize(Class, JSON.parse(textOf(most + 1)), options))).toBe('json-limit')
    }
  })
})

test('an effect does not depend on the parser that it loads', () => {
  const parser = new JsonParser()
  parser.connect('parse-end', () => parser.root)
  effect(() => void parser.load('[1]'))
  parser.load('[2]')
  expect(parser.root).toEqual([2])
})

describe.each([true, { key: 'id' }])('merge: %o', (merge) => {
  test.each([
    { current: { id: 2 } },
    { current: { id: 1, title: 'new' } },
    { picked: [{ id: 1, title: 'new' }] },
  ])('%j writes into no row', (json) => {
    const plan = planOf(1, 2)
    plan.set({ current: plan.tasks.first, picked: [plan.tasks.first] })
    deserialize(plan, json, { merge })
    expect(serialize(plan.tasks)).toEqual([{ id: 1 }, { id: 2 }])
    expect(serialize(plan)).toMatchObject(json)
  })

  test('a row of a transient list is not written into either', () => {
    class Search extends Plan.with({ properties: { hits: ListStore.param(Task, { transient: true }) } }) {}
    const search = new Search({ current: new Task({ id: 1, title: 'old' }) })
    search.hits.append(search.current)
    deserialize(search, { current: { id: 1, title: 'new' } }, { merge })
    expect({ row: search.hits.first.title, current: search.current.title }).toEqual({
      row: 'old',
      current: 'new',
    })
  })

  test('a property keeps the row that it points at if the JSON agrees with it', () => {
    const plan = planOf(1, 2)
    const row = (plan.current = plan.tasks.first)
    expect(deserialize(plan, { current: { id: 1 } }, { merge }).current).toBe(row)
    const edited = { id: 1, title: 'new' }
    expect(deserialize(plan, { current: edited, tasks: [edited] }, { merge }).current).toBe(row)
    expect(row.title).toBe('new')
  })
})

test('a merge does not write into a row that stands live in the JSON', () => {
  const plan = planOf(1)
  deserialize(plan, { tasks: [{ id: 2 }, plan.tasks.first] }, { merge: true })
  expect(idsOf(plan.tasks)).toEqual([2, 1])
})

test('a merge matches rows by the key that a hook gives', () => {
  class Row extends Task.with({ implements: [Serializable] }) {
    deserializeProperty(pspec, json, standard) {
      return pspec.name === 'id' ? Number(json.slice(2)) : standard()
    }
  }
  const row = new Row({ id: 2 })
  const rows = new ListStore(Row, [new Row({ id: 1 }), row])
  deserialize(rows, [{ id: 'r-2', title: 'kept' }, { id: 'r-3' }], { merge: { key: 'id' } })
  expect({ position: rows.indexOf(row), title: row.title, ids: idsOf(rows) }).toEqual({
    position: 0,
    title: 'kept',
    ids: [2, 3],
  })
})
