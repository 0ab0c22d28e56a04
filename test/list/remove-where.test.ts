import { effect, FilteredList, removeWhere, transaction } from 'gobject-ts'
import { UndoHistory } from 'gobject-ts/graph'
import { expect, test } from 'vitest'
import { boom, coded, isEven, item, mirror, record, sameItems, storeOf, values } from './fixtures.js'

test('it announces each run, and is one change for effects and undo', () => {
  const store = storeOf(0, 2, 3, 4, 5, 6, 8)
  const [before, heard, history, counts] = [store.toArray(), record(store), new UndoHistory(store), []]
  effect(() => void counts.push(store.nItems))
  removeWhere(store, isEven)
  removeWhere(store, isEven)
  expect(values(store)).toEqual([3, 5])
  expect(heard.map(String)).toEqual(['5,2,0', '3,1,0', '0,2,0'])
  expect(counts).toEqual([7, 2])
  history.undo()
  expect([sameItems(store.toArray(), before), history.canUndo]).toEqual([true, false])
})

test('a predicate that throws or is async, a wrong argument and a failed transaction change nothing', () => {
  const store = storeOf(0, 1, 2)
  expect(() => removeWhere(store, ({ value }) => value === 0 || boom())).toThrow('boom')
  expect(() => removeWhere(store, async () => false)).toThrow(coded('invalid-argument'))
  expect(() => removeWhere(store, store.first)).toThrow(coded('invalid-argument'))
  expect(() => removeWhere(new FilteredList(store, isEven), isEven)).toThrow('expects a ListStore')
  expect(() => transaction(() => (removeWhere(store, isEven), boom()))).toThrow('boom')
  expect(values(store)).toEqual([0, 1, 2])
})

test('a handler that changes the list or throws does not make it remove other items', () => {
  const store = storeOf(0, 1, 2, 3, 4)
  const copy = mirror(store)
  let isFirst = true
  store.connect('items-changed', () => {
    if (!isFirst) return
    isFirst = false
    store.insert(1, item(9))
    boom()
  })
  expect(() => removeWhere(store, isEven)).toThrow('boom')
  expect([values(store), copy.faults]).toEqual([[9, 1, 3], 0])
})

test('in a handler it works on the list as it is at its turn', () => {
  const store = storeOf(1)
  store.connect('items-changed', () => {
    if (store.last.value !== 2) return
    store.splice(2, 0, [item(4), item(5)])
    removeWhere(store, isEven)
  })
  store.append(item(2))
  expect(values(store)).toEqual([1, 5])
})
