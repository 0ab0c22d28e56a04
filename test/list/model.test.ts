import fc from 'fast-check'
import { batch, FilteredList, ListStore, SortedList } from 'gobject-ts'
import { expect, test } from 'vitest'
import { byValue, isEven, Item, mirror, range, sameItems } from './fixtures.js'

const numRuns = Number(process.env.RUNS ?? 500)
const predicates = [isEven, () => true, (each) => each.value > 3]
const compares = [byValue, (a, b) => b.value - a.value, (a, b) => (a.value % 3) - (b.value % 3)]
const kinds = ['splice', 'append', 'sort', 'write', 'write', 'write', 'predicate', 'compare']
const step = fc.record({
  kind: fc.constantFrom(...kinds),
  a: fc.nat(50),
  b: fc.nat(50),
  picks: fc.array(fc.nat(11), { maxLength: 5 }),
})
const groups = fc.array(fc.array(step, { minLength: 1, maxLength: 8 }), { maxLength: 20, size: 'max' })

function createWorld() {
  const pool = range(12)
  const store = new ListStore(Item, pool)
  const filtered = new FilteredList(store, isEven)
  const sorted = new SortedList(store, byValue)
  const filters = [filtered, new FilteredList(sorted, isEven)]
  const sorters = [sorted, new SortedList(filtered, byValue), new SortedList(sorted, compares[2])]
  const model = pool.slice()

  function apply({ kind, a, b, picks }) {
    if (kind === 'splice') {
      const position = a % (store.nItems + 1)
      const count = (b % 4) % (store.nItems - position + 1)
      const items = picks.map((pick) => pool[pick])
      model.splice(position, count, ...items)
      store.splice(position, count, items)
    } else if (kind === 'append') {
      model.push(pool[a % 12])
      store.append(pool[a % 12])
    } else if (kind === 'sort') {
      model.sort(compares[a % 3])
      store.sort(compares[a % 3])
    } else if (kind === 'write') pool[a % 12].value = b % 9
    else if (kind === 'predicate') filters[a % 2].predicate = predicates[b % 3]
    else sorters[a % 3].compare = compares[b % 3]
  }

  function check(mirrors) {
    const expectItems = (list, items) => expect(sameItems(list.toArray(), items)).toBe(true)
    for (const view of filters) expectItems(view, view.source.toArray().filter(view.predicate))
    for (const view of sorters) expectItems(view, view.source.toArray().sort(view.compare))
    lists.forEach((list, at) => expectItems(list, mirrors[at].items))
    expect(mirrors.filter((copy) => copy.faults > 0)).toEqual([])
  }

  const lists = [store, ...filters, ...sorters]
  return { store, model, lists, apply, check }
}

test('a store and its views agree with arrays, in and out of batches', () => {
  const property = fc.property(groups, fc.boolean(), (program, isBatched) => {
    const { store, model, lists, apply, check } = createWorld()
    const mirrors = lists.map(mirror)
    for (const steps of program) {
      if (isBatched) batch(() => steps.forEach(apply))
      else steps.forEach(apply)
      expect(sameItems(store.toArray(), model)).toBe(true)
      check(mirrors)
    }
  })
  fc.assert(property, { numRuns })
}, 120_000)

test('mirrors and views stay right when earlier handlers change things and throw', () => {
  const reaction = fc.record({ steps: fc.array(step, { maxLength: 3 }), throws: fc.boolean() })
  const reactions = fc.array(reaction, { maxLength: 60, size: 'max' })
  const property = fc.property(groups, reactions, fc.boolean(), (program, planned, isBatched) => {
    const { lists, apply, check } = createWorld()
    const expected = new Error('from a handler')
    const pending = planned.slice()
    const react = () => {
      const next = pending.pop()
      next?.steps.forEach(apply)
      if (next?.throws) throw expected
    }
    for (const list of lists) list.connect('items-changed', react)
    for (const list of lists) list.connect('notify::n-items', react)
    const mirrors = lists.map(mirror)
    for (const steps of program) {
      try {
        if (isBatched) batch(() => steps.forEach(apply))
        else steps.forEach(apply)
      } catch (error) {
        if (error !== expected) throw error
      }
      check(mirrors)
    }
  })
  fc.assert(property, { numRuns })
}, 120_000)

test('the splices of handlers remove exactly the items that they saw, and lose none that they add', () => {
  const property = fc.property(fc.array(step, { maxLength: 8 }), (steps) => {
    const store = new ListStore(Item, range(9))
    const expected = new Set(store)
    const react = ({ kind, a, b, picks }) => {
      if (kind === 'sort') return store.sort(compares[a % 3])
      const position = a % 11
      const count = b % (11 - position)
      const items = range(picks.length)
      for (const each of store.toArray().slice(position, position + count)) expected.delete(each)
      for (const each of items) expected.add(each)
      store.splice(position, count, items)
    }
    for (const each of steps) store.connect('items-changed', () => react(each), { once: true })
    const trigger = new Item()
    expected.add(trigger)
    store.append(trigger)
    expect(store.nItems).toBe(expected.size)
    expect(store.toArray().every((each) => expected.delete(each))).toBe(true)
  })
  fc.assert(property, { numRuns })
})
