import { effect, FilteredList, GObject, ListStore, param, SortedList } from 'gobject-ts'
import { expect, test } from 'vitest'
import { Item, item, range, record, storeOf, values } from '../fixtures.js'

test('a tracked filter follows what its predicate reads, ahead of effects', () => {
  const least = item(0)
  const view = new FilteredList(storeOf(1, 2, 3), (each) => each.value > least.value, { track: true })
  const seen = []
  effect(() => void seen.push([least.value, view.nItems]))
  least.value = 2
  view.predicate = (each) => each.value < least.value
  least.value = 9
  view.dispose()
  least.value = 0
  expect(seen).toEqual([
    [0, 3],
    [2, 1],
    [9, 3],
    [0, 3],
  ])
})

test('a tracked sort moves only the row whose child has changed, with few comparisons', () => {
  class Holder extends GObject.with({ properties: { child: param.object(Item) } }) {}
  const children = range(1000)
  const store = new ListStore(
    Holder,
    children.map((child) => new Holder({ child })),
  )
  let calls = 0
  const view = new SortedList(store, (a, b) => ++calls && a.child.value - b.child.value, { track: true })
  const heard = record(view)
  calls = 0
  children[500].value = 2000
  expect([heard.join(' '), calls < 100]).toEqual(['500,1,0 999,0,1', true])
  children[500].value = -1
  expect(view.first.child).toBe(children[500])
})

test('a tracked sort follows what compare reads only for some pairs', () => {
  const sign = item(1)
  const view = new SortedList(
    storeOf(1, 2, 3),
    (a, b) => (a.value === b.value ? 0 : sign.value * (a.value - b.value)),
    { track: true },
  )
  sign.value = -1
  expect(values(view)).toEqual([3, 2, 1])
})
