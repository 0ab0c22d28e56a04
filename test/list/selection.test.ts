import { batch, effect, FilteredList, ListSelection, ListStore, SortedList, transaction } from 'gobject-ts'
import { expect, test } from 'vitest'
import { expectRefusal, watch } from '../types/support.js'
import { boom, byValue, isEven, Item, item, range, storeOf, values } from './fixtures.js'

test('a row that a sort or a batch moves stays selected, and only its position notifies', () => {
  const store = storeOf(1, 2, 3)
  const { first } = store
  const [sorted, plain] = [new ListSelection(new SortedList(store, byValue)), new ListSelection(store)]
  for (const each of [sorted, plain]) each.select(first)
  const heard = [watch(sorted), watch(plain)]
  first.value = 9
  batch(() => (store.remove(0), store.insert(1, first)))
  expect([sorted.item === first, sorted.position, plain.position]).toEqual([true, 2, 1])
  expect(heard).toEqual([['position'], ['position']])
})

test('an item that leaves is unselected, and is not selected when it comes back', () => {
  const store = storeOf(2, 4)
  const selection = new ListSelection(new FilteredList(store, isEven), { multiple: true })
  selection.selectRange(1, 0)
  expect(selection.item).toBe(store.first)
  store.first.value = 1
  store.first.value = 2
  expect([selection.item.value, selection.position, values(selection.items)]).toEqual([4, 1, [4]])
})

test('a single selection is replaced, and a multiple one grows', () => {
  const store = storeOf(0, 1, 2, 3)
  const [single, multiple] = [new ListSelection(store), new ListSelection(store, { multiple: true })]
  for (const selection of [single, multiple]) for (const position of [3, 0]) selection.select(position)
  expect([values(single.items), values(multiple.items)]).toEqual([[0], [0, 3]])
  multiple.selectRange(store.getItem(1), 2)
  multiple.unselect(store.first)
  expect([0, 1, store.last, item(9)].map((each) => multiple.isSelected(each))).toEqual([
    false,
    true,
    true,
    false,
  ])
  multiple.position = 0
  expect(values(multiple.items)).toEqual([0])
  multiple.clear()
  expect([multiple.item, multiple.position, multiple.items]).toEqual([null, -1, []])
})

test('what is not in the list is refused, and so is a range in a single selection', () => {
  const selection = new ListSelection(storeOf(0, 1))
  selection.select(1)
  for (const mistake of [
    () => selection.select(2),
    () => (selection.item = item(0)),
    () => selection.selectRange(0, 1),
  ])
    expectRefusal(mistake, 'invalid-argument')
  expect(selection.position).toBe(1)
})

test('an effect on one row runs only when that row is selected or unselected', () => {
  const store = storeOf(0, 1, 2)
  const selection = new ListSelection(store)
  const [row, seen] = [store.first, []]
  effect(() => void seen.push(selection.isSelected(row)))
  for (const position of [1, 2, 0, 0]) selection.select(position)
  store.append(item(3))
  store.remove(0)
  expect(seen).toEqual([false, true, false])
})

test('a failed transaction leaves the selection as it was, and nobody hears', () => {
  const store = storeOf(0, 1, 2)
  const selection = new ListSelection(store, { multiple: true })
  selection.selectRange(0, 1)
  const heard = watch(selection)
  expect(() => transaction(() => (store.remove(0), (selection.item = store.last), boom()))).toThrow('boom')
  expect([values(selection.items), selection.position, heard]).toEqual([[0, 1], 1, []])
})

test('it ends with its list', () => {
  const selection = new ListSelection(storeOf(0))
  selection.list.dispose()
  expectRefusal(() => selection.select(0), 'disposed')
})

test('writing items selects those alone, and concerns only the rows whose answer changes', () => {
  const store = storeOf(0, 1, 2, 3)
  const [a, b, c] = store
  const selection = new ListSelection(store, { multiple: true })
  selection.items = [a, b]
  const runs = []
  for (const each of store) effect(() => void runs.push([each.value, selection.isSelected(each)].join()))
  runs.length = 0
  selection.items = [c, b]
  expect([values(selection.items), selection.item.value]).toEqual([[1, 2], 1])
  expect(runs).toEqual(['0,false', '2,true'])
  expect(() => transaction(() => ((selection.items = store.toArray()), boom()))).toThrow('boom')
  expect([values(selection.items), selection.item.value]).toEqual([[1, 2], 1])
  selection.items = [b, c]
  expect(selection.item.value).toBe(2)
  selection.items = []
  expect(selection.item).toBe(null)
})

test('items that cannot all be selected are refused, and change nothing', () => {
  const store = storeOf(0, 1)
  const [single, multiple] = [new ListSelection(store), new ListSelection(store, { multiple: true })]
  for (const each of [single, multiple]) each.items = [store.last]
  expect(() => (single.items = store.toArray())).toThrow('needs a ListSelection with multiple: true')
  expect(() => (multiple.items = [store.first, item(5)])).toThrow('an item of the list')
  expect(() => (multiple.items = null)).toThrow('ListSelection.items')
  expect([values(single.items), values(multiple.items)]).toEqual([[1], [1]])
})

test('unselecting the latest row finds the one before it without looking at the others', () => {
  const items = range(1000)
  const selection = new ListSelection(new ListStore(Item, items), { multiple: true })
  selection.items = items
  const seen = []
  selection.connect('notify::item', () => seen.push(selection.item?.value))
  // Each item that it looks at is a lookup in a Map.
  const get = Reflect.get(Map.prototype, 'get')
  let lookups = 0
  Map.prototype.get = function (key) {
    lookups++
    return get.call(this, key)
  }
  try {
    for (let at = 999; at >= 0; at--) selection.unselect(items[at])
  } finally {
    Map.prototype.get = get
  }
  expect(seen).toEqual([
    ...items
      .map(({ value }) => value)
      .slice(0, -1)
      .reverse(),
    undefined,
  ])
  expect(lookups).toBeLessThan(30_000)
})
