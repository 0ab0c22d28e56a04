import { batch, MappedList, SortedList, transaction } from 'gobject-ts'
import { expect, test } from 'vitest'
import { expectRefusal } from '../../types/support.js'
import { boom, byValue, Item, item, sameItems, storeOf, values } from '../fixtures.js'

const doubled = (source) => new MappedList(source, Item, ({ value }) => item(value * 2))

test('a result is made once, follows its row, and is disposed when that goes', () => {
  const store = storeOf(1, 2)
  const mapped = doubled(new SortedList(store, byValue))
  const [a, b] = mapped
  store.first.value = 3
  const { last } = store
  batch(() => (store.remove(1), store.append(last)))
  expect(() => transaction(() => (store.removeAll(), boom()))).toThrow('boom')
  expect(sameItems(mapped.toArray(), [b, a])).toBe(true)
  store.remove(0)
  expect([a.isDisposed, b.isDisposed]).toEqual([true, false])
  mapped.dispose()
  expect(b.isDisposed).toBe(true)
})

test('a handler can still use a result that has just gone', () => {
  const store = storeOf(1)
  const mapped = doubled(store)
  const [result] = mapped
  let wasDisposed
  mapped.connect('items-changed', () => (wasDisposed = result.isDisposed))
  store.removeAll()
  expect([wasDisposed, result.isDisposed]).toEqual([false, true])
})

test('a row for which map throws is left out until refresh', () => {
  const store = storeOf(1)
  let isBroken = true
  const mapped = new MappedList(store, Item, ({ value }) => (value === 0 && isBroken ? boom() : item(value)))
  expect(() => store.splice(0, 0, [item(0), item(2)])).toThrow('boom')
  expect(values(mapped)).toEqual([2, 1])
  isBroken = false
  mapped.refresh()
  expect(values(mapped)).toEqual([0, 2, 1])
})

test("a result of the wrong class is refused, and the source's own items are never disposed", () => {
  const store = storeOf(1)
  expectRefusal(() => new MappedList(store, Item, () => store), 'invalid-argument', 'map to return')
  new MappedList(store, Item, (each) => each).dispose()
  expect(store.first.isDisposed).toBe(false)
})

test('an object that map did not make is not disposed', () => {
  const shared = item(0)
  const store = storeOf(1, 2)
  const mapped = new MappedList(store, Item, () => shared)
  store.remove(0)
  mapped.dispose()
  expect(shared.isDisposed).toBe(false)
})
