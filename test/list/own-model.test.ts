import {
  effect,
  FilteredList,
  ListModel,
  ListSelection,
  MappedList,
  SortedList,
  transaction,
} from 'gobject-ts'
import { observeChanges } from 'gobject-ts/graph'
import { toJson } from 'gobject-ts/json'
import { expect, test } from 'vitest'
import { expectRefusal, watch } from '../types/support.js'
import { byValue, isEven, Item, item, mirror, storeOf, values } from './fixtures.js'

class Numbers extends ListModel {
  #rows
  fetches = 0

  constructor(...numbers) {
    super(Item)
    this.#rows = numbers.map((value) => item(value))
  }

  get nItems() {
    return this.#rows.length
  }

  getItem(position) {
    this.fetches++
    return this.#rows[position]
  }

  change(position, removed, ...numbers) {
    this.#rows.splice(position, removed, ...numbers.map((value) => item(value)))
  }

  splice(position, removed, ...numbers) {
    this.change(position, removed, ...numbers)
    this.emit('items-changed', position, removed, numbers.length)
  }
}

test('a list that defines nItems and getItem has all the reading methods', () => {
  const list = new Numbers(3, 1, 2)
  expect({
    all: values(list.toArray()),
    first: list.first.value,
    last: list.last.value,
    found: list.indexOf(list.find(isEven)),
    printed: JSON.parse(JSON.stringify(list)).length,
    saved: toJson(list),
  }).toEqual({
    all: [3, 1, 2],
    first: 3,
    last: 2,
    found: 2,
    printed: 3,
    saved: '[{"value":3},{"value":1},{"value":2}]',
  })
})

test('views follow it and its items', () => {
  const list = new Numbers(4, 1, 2)
  const sorted = new SortedList(new FilteredList(list, isEven), byValue)
  const doubled = new MappedList(list, Item, ({ value }) => item(value * 2))
  const copy = mirror(sorted)
  list.splice(1, 1, 8, 0)
  list.first.value = 10
  expect({ sorted: values(copy.items), faults: copy.faults, doubled: values(doubled) }).toEqual({
    sorted: [0, 2, 8, 10],
    faults: 0,
    doubled: [8, 16, 0, 4],
  })
})

test('a selection follows its item', () => {
  const list = new Numbers(1, 2)
  const selection = new ListSelection(list)
  selection.select(1)
  list.splice(0, 0, 0)
  expect({ position: selection.position, value: selection.item.value }).toEqual({ position: 2, value: 2 })
  list.splice(2, 1)
  expect(selection.item).toBe(null)
})

test.each([
  ['getItem', (list) => list.getItem(0).value, [1, 5, 6]],
  ['nItems', (list) => list.nItems, [1, 2]],
  ['toArray', (list) => values(list).join(), ['1', '5', '6,5']],
])('an effect that reads %s runs again, after the handlers', (_, read, expected) => {
  const list = new Numbers(1)
  const [seen, handled] = [[], []]
  effect(() => void seen.push(read(list)))
  list.connect('items-changed', () => handled.push(seen.length))
  list.splice(0, 1, 5)
  list.splice(0, 0, 6)
  expect({ seen, first: handled[0] }).toEqual({ seen: expected, first: 1 })
})

test('nItems notifies when the number has changed', () => {
  const list = new Numbers(1)
  const heard = watch(list)
  list.splice(0, 1, 2)
  list.splice(0, 1)
  expect(heard).toEqual(['n-items'])
})

test('no item is asked for until something needs them', () => {
  const list = new Numbers(1, 2, 3)
  effect(() => list.nItems)
  list.connect('items-changed', () => {})
  list.splice(0, 1)
  expect(list.fetches).toBe(0)
})

test('views end up right if it makes several changes before it announces them', () => {
  const list = new Numbers(2, 4, 6)
  const view = new FilteredList(list, isEven)
  list.change(0, 1)
  list.change(2, 0, 8)
  list.emit('items-changed', 0, 1, 0)
  list.emit('items-changed', 2, 0, 1)
  expect(values(view)).toEqual([4, 6, 8])
})

test('a failed transaction cannot take its change back, and views and effects show that', () => {
  const list = new Numbers(2)
  const view = new FilteredList(list, isEven)
  const seen = {}
  effect(() => void (seen.list = values(list)))
  effect(() => void (seen.view = values(view)))
  list.watch('nItems', (count) => (seen.count = count))
  const fail = () => {
    transaction(() => list.splice(0, 0, 4))
    throw new Error('abort')
  }
  expect(() => transaction(fail)).toThrow('abort')
  expect(seen).toEqual({ list: [4, 2], view: [4, 2], count: 2 })
})

test('one that passes on the changes of a store goes back with it', () => {
  const store = storeOf(2)
  class Forwarding extends ListModel {
    get nItems() {
      return store.nItems
    }
    getItem(position) {
      return store.getItem(position)
    }
  }
  const list = new Forwarding(Item)
  store.connect('items-changed', (_, ...change) => list.emit('items-changed', ...change))
  const view = new FilteredList(list, isEven)
  const fail = () => {
    store.append(item(4))
    throw new Error('abort')
  }
  expect(() => transaction(fail)).toThrow('abort')
  store.append(item(6))
  expect(values(view)).toEqual([2, 6])
})

test('observeChanges hears it and its items', () => {
  const list = new Numbers(1)
  const heard = []
  observeChanges(list, (changes) => heard.push(...changes.map((each) => each.newValue ?? values(each.added))))
  list.splice(1, 0, 2)
  list.last.value = 3
  expect(heard).toEqual([[2], 3])
})

test('one that counts items which it does not give is refused', () => {
  class Hollow extends ListModel {
    get nItems() {
      return 2
    }
  }
  const message = 'Hollow.getItem(0) must give an instance of Item, since nItems is 2, but gave undefined'
  expectRefusal(() => new Hollow(Item).toArray(), 'invalid-definition', message)
  expectRefusal(() => new FilteredList(new Hollow(Item), isEven), 'invalid-definition', message)
})
