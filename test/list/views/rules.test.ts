import fc from 'fast-check'
import { batch, computed, effect, FilteredList, GObject, ListSelection, ListStore } from 'gobject-ts'
import { MappedList, param, SortedList, transaction } from 'gobject-ts'
import { UndoHistory } from 'gobject-ts/graph'
import { fromJson } from 'gobject-ts/json'
import { describe, expect, test } from 'vitest'
import { byValue, coded, isEven, Item, item, mirror, range, record, storeOf, values } from '../fixtures.js'

class Row extends GObject.with({ properties: { item: param.object(Item) } }) {}

/** Returns a function that makes a write which `rule` judges. */
function guardedBy(rule) {
  let isArmed = false
  class Guard extends GObject.with({
    properties: { turn: param.int() },
    rules: { holds: () => !isArmed || rule() },
  }) {}
  const guard = new Guard()
  isArmed = true
  return () => guard.turn++
}

/** Returns a function that gives what `read` gives a rule. */
function probeOf(read) {
  let seen
  const write = guardedBy(() => ((seen = read()), true))
  return () => (write(), seen)
}

describe('a rule on the computed count of a filter', () => {
  class Task extends GObject.with({ properties: { id: param.int(), active: param.boolean() } }) {}
  class Board extends GObject.with({
    properties: {
      tasks: ListStore.param(Task, { readOnly: true }),
      limit: param.int({ default: 1 }),
      count: param.int({ computed: true, readOnly: true }),
    },
    rules: { withinLimit: ({ count, limit }) => count <= limit },
  }) {
    active = new FilteredList(this.tasks, (task) => task.active)
    get count() {
      return this.active.nItems
    }
  }

  function createBoard() {
    const board = new Board()
    const tasks = [new Task({ id: 1, active: true }), new Task({ id: 2 }), new Task({ id: 3 })]
    board.tasks.splice(0, 0, tasks)
    const heard = record(board.active)
    board.connect('notify::count', () => heard.push('count'))
    effect(() => void heard.push(`effect ${board.count}`))
    heard.length = 0
    return { board, tasks, heard }
  }

  test('refuses an invalid state, and nobody hears of it', () => {
    const { board, tasks, heard } = createBoard()
    const overfill = () => ((tasks[1].active = tasks[2].active = true), (board.limit = 2))
    expect(() => transaction(overfill)).toThrow(coded('broken-rule'))
    expect([board.count, board.limit, board.active.toArray(), heard]).toEqual([1, 1, [tasks[0]], []])
  })

  test('accepts a valid one, which is then announced once', () => {
    const { board, tasks, heard } = createBoard()
    transaction(() => ((tasks[0].active = false), (board.limit = 0)))
    expect(heard).toEqual([[0, 1, 0], 'count', 'effect 0'])
  })

  test('judges each write of a batch by the items as they are', () => {
    const { board, tasks, heard } = createBoard()
    batch(() => {
      tasks[0].active = false
      board.set({ limit: 0 })
      tasks[0].active = tasks[1].active = true
      expect(() => (board.limit = 1)).toThrow(coded('broken-rule'))
      board.limit = 2
      expect([board.active.nItems, heard]).toEqual([1, []])
    })
    expect(heard).toEqual([[1, 0, 1], 'count', 'effect 2'])
  })

  test('accepts a valid merge, its undo and its redo, and refuses an invalid merge', () => {
    const { board } = createBoard()
    const history = new UndoHistory(board)
    const merge = (limit, ...flags) => {
      const tasks = flags.map((active, at) => ({ id: at + 1, active }))
      fromJson(board, JSON.stringify({ limit, tasks }), { merge: { key: 'id' } })
    }
    const counts = []
    for (const step of [
      () => merge(0, false, false, false),
      () => merge(3, true, true, true),
      () => history.undo(),
      () => history.redo(),
      () => merge(3, true, false, false),
      () => expect(() => merge(2, true, true, true)).toThrow(/withinLimit/),
    ]) {
      step()
      counts.push(board.count)
    }
    expect(counts).toEqual([0, 3, 0, 3, 1, 1])
  })
})

test("a rule sees a view follow an item's computed property, each time that it changes", () => {
  class Holder extends GObject.with({
    properties: { child: param.object(Item), size: param.int({ computed: true, readOnly: true }) },
  }) {
    get size() {
      return this.child.value
    }
  }
  const child = item(0)
  const view = new FilteredList(new ListStore(Holder, [new Holder({ child })]), (each) => each.size > 0)
  const count = computed(() => view.nItems)
  effect(() => void count.get())
  const probe = probeOf(() => count.get())
  expect(batch(() => [1, 0, 2].map((value) => ((child.value = value), probe())))).toEqual([1, 0, 1])
})

test("a rule sees a splice from a handler that is ahead of the view's", () => {
  const store = storeOf(2)
  const seen = []
  store.connect('items-changed', () => seen.push(probe()))
  const view = new SortedList(new FilteredList(store, isEven), byValue)
  const probe = probeOf(() => values(view))
  store.append(item(0))
  expect(seen).toEqual([[0, 2]])
})

test('a rule sees a frozen item as it is', () => {
  const store = storeOf(1)
  const view = new FilteredList(store, isEven)
  const count = computed(() => view.nItems)
  store.first.freezeNotify()
  store.first.value = 2
  expect([count.get(), probeOf(() => count.get())()]).toEqual([0, 1])
})

test('a rule sees a tracked filter follow the count of another view', () => {
  const store = storeOf(1, 2, 3)
  const evens = new FilteredList(store, isEven)
  const least = computed(() => evens.nItems)
  const view = new FilteredList(storeOf(1, 2, 3), (each) => each.value > least.get(), { track: true })
  const count = computed(() => view.nItems)
  effect(() => void count.get())
  const probe = probeOf(() => count.get())
  expect(batch(() => ((store.first.value = 0), probe()))).toBe(1)
})

test('a refusal keeps the results of a mapping and the selection', () => {
  const store = storeOf(2, 4)
  const rows = new MappedList(new FilteredList(store, isEven), Row, (each) => new Row({ item: each }))
  const selection = new ListSelection(rows)
  const row = (selection.item = rows.first)
  const heard = record(rows)
  const write = guardedBy(() => selection.isSelected(row))
  expect(() => transaction(() => ((store.first.value = 1), write()))).toThrow(coded('broken-rule'))
  expect([rows.first === row, selection.item === row, row.isDisposed, heard]).toEqual([true, true, false, []])
})

test('a rule that reads no view runs no predicate, and one that does tests only what has changed', () => {
  const items = range(2000)
  let calls = 0
  const view = new FilteredList(new ListStore(Item, items), (each) => ++calls && isEven(each))
  const [blind, probe] = [probeOf(() => 0), probeOf(() => view.nItems)]
  calls = 0
  batch(() => {
    items[0].value = 1
    blind()
    expect(calls).toBe(0)
    items.forEach((each) => (each.value++, probe()))
    expect(calls).toBe(2000)
  })
})

test('the rules of many rows share one look at a tracked view and its total', () => {
  let [calls, sums, total] = [0, 0, undefined]
  class Ruled extends GObject.with({
    properties: { value: param.int() },
    rules: { bounded: () => !total || total.get() <= 1000 },
  }) {}
  const rows = Array.from({ length: 1000 }, () => new Ruled())
  const view = new FilteredList(new ListStore(Ruled, rows), (row) => ++calls && row.value, { track: true })
  total = computed(() => ++sums && view.toArray().reduce((sum, row) => sum + row.value, 0))
  calls = 0
  transaction(() => rows.forEach((row) => (row.value = 1)))
  expect([view.nItems, sums]).toEqual([1000, 1])
  expect(calls).toBeLessThan(5000)
})

test.each([
  [5, 150],
  [90, 25],
])('rules see stacks of views over %i items as plain arrays would be, in silence', (size, runs) => {
  const agrees = (seed) => {
    let state = seed
    const random = (bound) =>
      Math.floor(((state = (Math.imul(state, 1103515245) + 12345) >>> 0) / 2 ** 32) * bound)
    let made = 0
    const fresh = () => item(random(40), `${made++}`)
    const store = new ListStore(Item, Array.from({ length: size }, fresh))
    const [modulus, sign] = [item(2), item(1)]
    const isSmall = (each) => each.value < 30
    const byTens = (a, b) => Math.floor(a.value / 10) - Math.floor(b.value / 10)
    const divides = (each) => each.value % modulus.value === 0
    const bySign = (a, b) => sign.value * (a.value - b.value)
    const small = new FilteredList(store, isSmall)
    const sorted = new SortedList(small, byTens)
    const divisible = new FilteredList(sorted, divides, { track: true })
    const signed = new SortedList(small, bySign, { track: true })
    const mapped = new MappedList(divisible, Row, (each) => new Row({ item: each }))
    const views = [small, sorted, divisible, signed, mapped]
    const selection = new ListSelection(sorted)
    let chosen = null
    const labels = (list) => [...list].map((each) => (each.item ?? each).label).join()
    const readers = [
      ...views.map((view) => () => labels(view)),
      () => mapped.nItems,
      () => selection.position,
      () => chosen !== null && selection.isSelected(chosen),
    ]
    const expected = () => {
      const few = store.toArray().filter(isSmall)
      const inOrder = [...few].sort(byTens)
      const kept = inOrder.filter(divides)
      const lists = [few, inOrder, kept, [...few].sort(bySign), kept]
      return [...lists.map(labels), kept.length, inOrder.indexOf(chosen), inOrder.includes(chosen)]
    }
    const turn = item(0)
    const derived = readers.map((read) => computed(() => (turn.value, read())))
    const heard = []
    for (const each of derived) if (random(2)) effect(() => void heard.push(each.get()))
    for (const view of views)
      view.connect('items-changed', (_, ...args) => heard.push([views.indexOf(view), ...args]))
    const mirrors = views.map(mirror)
    const look = () => {
      const at = random(readers.length)
      expect(random(2) ? readers[at]() : derived[at].get()).toBe(expected()[at])
      if (random(2)) expect(derived.map((each) => each.get())).toEqual(expected())
    }
    const judge = guardedBy(() => (look(), true))
    const any = () => store.getItem(random(store.nItems)) ?? fresh()
    const writes = [
      () => (any().value = random(40)),
      () => (any().value = random(40)),
      () => Array.from({ length: random(size * 2) }, () => (any().value = random(40))),
      () => (modulus.value = 1 + random(3)),
      () => (sign.value *= -1),
      () => derived[random(derived.length)].get(),
      () => transaction(judge),
    ]
    const edits = [
      ...writes,
      () => store.insert(random(store.nItems + 1), fresh()),
      () => store.insert(random(store.nItems + 1), any()),
      () => store.nItems && store.remove(random(store.nItems)),
      () => refuse(writes),
    ]
    const some = (kinds) => Array.from({ length: random(6) }, () => kinds[random(kinds.length)]())
    function refuse(kinds) {
      const attempt = () => (some(kinds), guardedBy(() => (look(), false))())
      expect(() => transaction(attempt)).toThrow(coded('broken-rule'))
    }
    const steps = [
      () => batch(() => (some(edits), judge(), some(edits), judge())),
      () => transaction(() => (some(edits), judge())),
      () => refuse(edits),
      () => {
        heard.length = 0
        refuse(writes.slice(0, -1))
        // The results for an item that occurs twice may change places.
        const hasTwins = new Set(store).size < store.nItems
        expect(heard.filter((each) => !hasTwins || each[0] !== views.indexOf(mapped))).toEqual([])
      },
    ]
    for (let count = 0; count < 12; count++) {
      batch(() => ((selection.item = chosen = sorted.getItem(random(sorted.nItems)) ?? null), turn.value++))
      steps[random(steps.length)]()
      expect(derived.map((each) => each.get())).toEqual(expected())
      expect(mirrors.map(({ faults, items }) => faults || labels(items))).toEqual(views.map(labels))
      expect(mapped.find((row) => row.isDisposed)).toBeUndefined()
    }
  }
  fc.assert(fc.property(fc.nat(), agrees), {
    numRuns: runs * Number(process.env.ROUNDS ?? 1),
    endOnFailure: true,
  })
})
