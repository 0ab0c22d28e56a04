import { batch, FilteredList, ListStore, SortedList } from 'gobject-ts'
import { describe, expect, test } from 'vitest'
import { boom, byValue, coded, isEven, Item, item, range, record, storeOf, values } from '../fixtures.js'

describe('a filtered list', () => {
  test('announces only the rows that come and go', () => {
    const store = storeOf(0, 1, 2, 3)
    const view = new FilteredList(store, isEven)
    const heard = record(view)
    store.append(item(5))
    store.first.value = 10
    store.getItem(1).value = 4
    store.remove(0)
    view.predicate = (each) => each.value > 2
    expect([values(view), heard.join(' ')]).toEqual([[4, 3, 5], '1,0,1 0,1,0 1,1,2'])
  })

  test('asks about one item when one changes', () => {
    const store = new ListStore(Item, range(1000))
    let calls = 0
    const view = new FilteredList(store, (each) => ++calls && isEven(each))
    store.getItem(501).value = 0
    store.remove(0)
    expect([calls, view.nItems]).toEqual([1001, 500])
  })

  test('keeps the rows that stay when the predicate changes, also in a view on top', () => {
    const filtered = new FilteredList(new ListStore(Item, range(10_000)), () => true)
    const sorted = new SortedList(filtered, (a, b) => b.value - a.value)
    const logs = [record(filtered), record(sorted)]
    filtered.predicate = isEven
    for (const heard of logs)
      expect(heard.map((args) => args.slice(1).join())).toEqual(Array(5000).fill('1,0'))
  })

  test('hides an item that the predicate throws for, and refuses a new predicate that throws', () => {
    const store = storeOf(1, 2)
    const predicate = (each) => each.value > 0 || boom()
    const view = new FilteredList(store, predicate)
    expect(() => store.splice(0, 0, [item(0), item(3)])).toThrow('boom')
    expect(() => (view.predicate = (each) => each.value === 2 && boom())).toThrow('boom')
    expect([values(view), view.predicate]).toEqual([[3, 1, 2], predicate])
    store.first.value = 4
    expect(values(view)).toEqual([4, 3, 1, 2])
  })

  test('sees outside state at refresh', () => {
    let least = 0
    const view = new FilteredList(storeOf(1, 2), (each) => each.value > least)
    least = 1
    view.refresh()
    expect(values(view)).toEqual([2])
  })

  test('ends in an error if its handler keeps flipping an item', () => {
    const store = storeOf(0)
    const view = new FilteredList(store, isEven)
    view.connect('items-changed', () => (view.predicate = view.nItems ? () => false : () => true))
    expect(() => store.append(item(2))).toThrow(coded('emission-loop'))
  })
})

describe('a sorted list', () => {
  test('moves the item that changed and no other', () => {
    const store = storeOf(10, 20, 30)
    const heard = record(new SortedList(store, byValue))
    store.first.value = 15
    store.first.value = 25
    store.first.value = 5
    expect(heard.join(' ')).toBe('0,1,0 1,0,1 1,1,0 0,0,1')
  })

  test('keeps ties in the order of the source, and is silent when that changes nothing', () => {
    const store = new ListStore(Item, [item(1, 'b'), item(0, 'c')])
    const view = new SortedList(store, byValue)
    store.insert(0, item(1, 'a'))
    expect(view.toArray().map((each) => each.label)).toEqual(['c', 'a', 'b'])
    const heard = record(view)
    store.sort(byValue)
    expect(heard).toEqual([])
  })

  test('places a changed item by binary search', () => {
    const store = new ListStore(Item, range(1024))
    let calls = 0
    const view = new SortedList(store, (a, b) => ++calls && byValue(a, b))
    calls = 0
    store.getItem(5).value = 5000
    expect(view.last.value).toBe(5000)
    expect(calls).toBeLessThan(16)
  })

  test('keeps all items when compare throws, and sorts again at the next change', () => {
    const store = storeOf(3, 1)
    const view = new SortedList(store, (a, b) => (a.value && b.value ? byValue(a, b) : boom()))
    expect(() => store.append(item(0))).toThrow('boom')
    expect(() => (view.compare = boom)).toThrow('boom')
    expect(values(view)).toEqual([1, 3, 0])
    store.last.value = 2
    expect(values(view)).toEqual([1, 2, 3])
  })
})

describe.each([
  ['FilteredList', (source, options) => new FilteredList(source, isEven, options)],
  ['SortedList', (source, options) => new SortedList(source, byValue, options)],
])('%s', (_, create) => {
  test('watches an item until its last occurrence leaves', () => {
    const twice = item(2)
    const store = new ListStore(Item, [twice, twice])
    expect(create(store).nItems).toBe(2)
    store.remove(0)
    expect(twice.hasHandlers('notify')).toBe(true)
    store.remove(0)
    expect(twice.hasHandlers('notify')).toBe(false)
  })

  test('takes disposed items', () => {
    const store = storeOf(2, 4)
    store.first.dispose()
    const view = create(store)
    store.last.dispose()
    store.remove(0)
    expect(values(view)).toEqual([4])
  })

  test.each([
    ['it is disposed', (view) => view.dispose()],
    ['its source is disposed', (view) => view.source.dispose()],
    ['its signal aborts', (__, controller) => controller.abort()],
  ])('releases its handlers and keeps its rows when %s', (__, end) => {
    const store = storeOf(2)
    const controller = new AbortController()
    const view = create(store, { signal: controller.signal })
    end(view, controller)
    store.append(item(4))
    expect([view.isDisposed, values(view)]).toEqual([true, [2]])
    expect([store.hasHandlers('items-changed'), store.first.hasHandlers('notify')]).toEqual([false, false])
  })

  test('refuses what is no live list', () => {
    const store = storeOf()
    store.dispose()
    expect(() => create(store)).toThrow(coded('disposed'))
    expect(() => create([])).toThrow(coded('invalid-argument'))
  })
})

test('a view sees the last values of an item that is disposed within a batch', () => {
  const store = storeOf(2)
  const view = new FilteredList(store, isEven)
  batch(() => {
    store.first.value = 1
    store.first.dispose()
  })
  expect(view.nItems).toBe(0)
})

test('a view whose constructor throws leaves no handlers', () => {
  const store = storeOf(1)
  expect(() => new FilteredList(store, boom)).toThrow('boom')
  expect([store.hasHandlers('items-changed'), store.first.hasHandlers('notify')]).toEqual([false, false])
})
