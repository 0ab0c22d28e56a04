import { FilteredList, GObject, ListStore, param, SortedList } from 'gobject-ts'
import { expect, test } from 'vitest'

class Item extends GObject.with({ properties: { size: param.int() } }) {}
const storeOf = (...sizes) =>
  new ListStore(
    Item,
    sizes.map((size) => new Item({ size })),
  )
const sizesOf = (list) => list.toArray().map(({ size }) => size)

test('refresh sorts again after a change that no item tells of', () => {
  let direction = 1
  const sorted = new SortedList(storeOf(2, 3, 1), (a, b) => direction * (a.size - b.size))
  direction = -1
  expect(sizesOf(sorted)).toEqual([1, 2, 3])
  sorted.refresh()
  expect(sizesOf(sorted)).toEqual([3, 2, 1])
})

test('a view with a spent signal is disposed from the start, and holds no handler', () => {
  const store = storeOf(1)
  const view = new FilteredList(store, () => true, { signal: AbortSignal.abort() })
  expect([view.isDisposed, store.hasHandlers('items-changed'), store.first.hasHandlers('notify')]).toEqual([
    true,
    false,
    false,
  ])
})

test('a view catches up after an emission that was stopped before it', () => {
  const store = storeOf(1)
  store.connect('items-changed', () => store.stopEmission('items-changed'), { once: true })
  const view = new FilteredList(store, () => true)
  store.append(new Item({ size: 2 }))
  store.append(new Item({ size: 3 }))
  expect(sizesOf(view)).toEqual([1, 2, 3])
})
