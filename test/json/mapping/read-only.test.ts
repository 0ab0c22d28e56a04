import { readFileSync } from 'node:fs'
import { FilteredList, GObject, ListStore, param, transaction } from 'gobject-ts'
import { deserialize, fromJson, toJson } from 'gobject-ts/json'
import { describe, expect, test } from 'vitest'
import { codeOf } from '../../robustness/support.js'
import { Brush, Drawing, Square } from './read-only-models.js'

const sample = (name) => readFileSync(new URL(`../samples/${name}.json`, import.meta.url), 'utf8')

describe.each([{}, { references: true }, { merge: true }])('with %o', (options) => {
  const trusted = { ...options, trusted: true }

  test.each([
    ['read-only-children', false, ['$.figures', '$.pins', '$.captions', '$.pen.hairs']],
    ['read-only-children-tags', true, ['$.pins', '$.captions', '$.pen']],
    ['read-only-children-tags', false, ['$.figures', '$.pins', '$.captions', '$.pen']],
  ])('a child that cannot be rebuilt is skipped and reported: %s, typeTags %s', (name, typeTags, paths) => {
    for (const target of [Drawing, new Drawing()]) {
      const skipped = []
      const drawing = fromJson(target, sample(name), {
        ...options,
        typeTags,
        onUnknown: (path) => skipped.push(path),
      })
      expect({
        skipped,
        title: drawing.title,
        ruler: drawing.ruler.width,
        layer: drawing.figures.name,
      }).toEqual({
        skipped: paths,
        title: 'Plan',
        ruler: 30,
        layer: typeTags ? 'Walls' : '',
      })
      expect(() => fromJson(target, sample(name), { ...options, typeTags, strict: true })).toThrow(
        /figures|pins/,
      )
    }
  })

  test('no row of a skipped child changes', () => {
    const drawing = new Drawing()
    const square = new Square({ size: 1 })
    drawing.figures.rows.append(square)
    deserialize(
      drawing,
      { figures: { rows: [{ $type: 'SampleSquare', size: 2 }, {}] } },
      { ...options, typeTags: true },
    )
    expect({ size: square.size, count: drawing.figures.rows.nItems }).toEqual({ size: 1, count: 1 })
  })

  test('trusted brings back a child that was swapped', () => {
    for (const target of [Drawing, new Drawing()]) {
      const { pen } = fromJson(target, sample('read-only-children-tags'), { ...trusted, typeTags: true })
      expect({ class: pen.constructor, hairs: pen.hairs }).toEqual({ class: Brush, hairs: 9 })
    }
  })

  class Order extends GObject.with({
    properties: { shipped: param.boolean(), paid: param.boolean({ readOnly: true }) },
    rules: { paidFirst: ({ shipped, paid }) => !shipped || paid },
  }) {}
  const shipped = '{"shipped":true,"paid":true}'

  test('trusted restores read-only state before the rules are judged', () => {
    for (const target of [Order, new Order()]) {
      expect(codeOf(() => fromJson(target, shipped, options))).toBe('broken-rule')
      expect(codeOf(() => fromJson(target, '{"shipped":true}', trusted))).toBe('broken-rule')
      expect(codeOf(() => fromJson(target, '{"paid":1}', trusted))).toBe('invalid-value')
      expect(fromJson(target, shipped, { ...trusted, strict: true }).paid).toBe(true)
    }
    expect(fromJson(new ListStore(Order), `[${shipped}]`, trusted).first.paid).toBe(true)
  })

  test('read-only state notifies, goes back with a transaction, and is reset', () => {
    const order = new Order()
    const heard = []
    order.connect('notify::paid', () => heard.push(order.paid))
    expect(() =>
      transaction(() => {
        fromJson(order, shipped, trusted)
        throw new Error('cancelled')
      }),
    ).toThrow('cancelled')
    expect(order.paid).toBe(false)
    fromJson(order, shipped, trusted)
    fromJson(order, '{}', { ...trusted, reset: true })
    expect(heard).toEqual([true, false])
  })

  class Task extends GObject.with({ properties: { id: param.int() } }) {}

  test('what a class derives is not restored, and what it counts ends as saved', () => {
    class Board extends GObject.with({
      properties: {
        added: param.int({ readOnly: true }),
        size: param.int({ readOnly: true }),
        open: param.object(FilteredList, { readOnly: true }),
        tasks: ListStore.param(Task, { readOnly: true }),
      },
    }) {
      constructor(props) {
        super(props)
        this.tasks.connect('items-changed', () => this.setOwnProperty('added', this.added + 1))
      }
      get size() {
        return this.tasks.nItems
      }
    }
    const board = deserialize(Board, { added: 7, size: 5, open: [{}], tasks: [{}] }, trusted)
    expect({ added: board.added, size: board.size, open: board.open }).toEqual({
      added: 7,
      size: 1,
      open: null,
    })
  })

  test.each([false, true])(
    'trusted points a copy at its row where a rule needs that (readOnly: %s)',
    (readOnly) => {
      class Plan extends GObject.with({
        properties: { current: param.object(Task, { readOnly }), tasks: ListStore.param(Task) },
        rules: { listed: ({ current, tasks }) => current === null || tasks.indexOf(current) >= 0 },
      }) {}
      const text = '{"current":{"id":2},"tasks":[{"id":1},{"id":2}]}'
      const linked = '{"current":{"$ref":1},"tasks":[{"id":1},{"$id":1,"id":2}]}'
      for (const target of [Plan, new Plan()]) {
        const plan = fromJson(target, options.references ? linked : text, trusted)
        expect(plan.tasks.indexOf(plan.current)).toBe(1)
      }
      const ambiguous = '{"current":{"id":2},"tasks":[{"id":2},{"id":2}]}'
      expect(codeOf(() => fromJson(Plan, ambiguous, trusted))).toBe('broken-rule')
    },
  )

  test('what trusted saves, trusted loads', () => {
    expect(toJson(fromJson(Order, shipped, trusted), trusted)).toBe(shipped)
  })
})
