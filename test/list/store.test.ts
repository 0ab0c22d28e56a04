import { deepStrictEqual, notDeepStrictEqual } from 'node:assert'
import { inspect } from 'node:util'
import { GInterface, GObject, ListModel, ListStore, ParamSpecList, ParamSpecObject } from 'gobject-ts'
import { describe, expect, test } from 'vitest'
import { boom, byValue, coded, Item, item, mirror, range, record, storeOf, values } from './fixtures.js'

describe('a store', () => {
  test('announces each change as one range, and no change not at all', () => {
    const store = storeOf(5, 1)
    const heard = record(store)
    store.append(item(9))
    store.insert(0, item(0))
    store.sort(byValue)
    store.sort(byValue)
    expect(store.insertSorted(item(5), byValue)).toBe(3)
    store.splice(1, 2, new Set([item(7)]))
    store.splice(1, 0)
    store.remove(0)
    expect(values(store)).toEqual([7, 5, 9])
    store.removeAll()
    store.removeAll()
    expect(heard.join(' ')).toBe('2,0,1 0,0,1 1,2,2 3,0,1 1,2,1 0,1,0 0,3,0')
  })

  test('notifies nItems after items-changed, and only when the count changes', () => {
    const store = storeOf(1)
    const heard = record(store)
    store.connect('notify::n-items', () => heard.push(store.nItems))
    store.append(item(2))
    store.splice(0, 1, [item(3)])
    expect(heard).toEqual([[1, 0, 1], 2, [0, 1, 1]])
    expect(() => (store.nItems = 0)).toThrow(coded('read-only'))
  })

  test('is read by position, by search and by a loop that may change it', () => {
    const store = storeOf(1, 2, 3)
    expect(values([store.first, store.last, store.find((each) => each.value > 1)])).toEqual([1, 3, 2])
    expect([store.getItem(3), store.getItem(-1), store.indexOf(item(1))]).toEqual([undefined, undefined, -1])
    for (const each of store) store.remove(store.indexOf(each))
    expect(store.nItems).toBe(0)
  })

  test.each([
    ['a wrong item', (store) => store.append(new GObject())],
    ['one wrong item of several', (store) => store.splice(0, 1, [item(1), null])],
    ['items that are no iterable', (store) => store.splice(0, 1, item(1))],
    ['a position past the end', (store) => store.insert(3, item(1))],
    ['a negative position', (store) => store.remove(-1)],
    ['a fraction', (store) => store.remove(0.5)],
    ['a count past the end', (store) => store.splice(1, 2)],
    ['a compare that returns booleans', (store) => store.sort((a, b) => a.value > b.value)],
    ['a class that is no GObject', () => new ListStore(Date)],
  ])('refuses %s and stays as it was', (_, act) => {
    const store = storeOf(2, 1)
    const heard = record(store)
    expect(() => act(store)).toThrow(coded('invalid-argument'))
    expect([values(store), heard]).toEqual([[2, 1], []])
  })

  test('stays as it was when compare throws', () => {
    const store = storeOf(2, 1)
    expect(() => store.sort(boom)).toThrow('boom')
    expect(() => store.insertSorted(item(0), boom)).toThrow('boom')
    expect(values(store)).toEqual([2, 1])
  })

  test('takes the implementers of an interface', () => {
    class Named extends GInterface.with({}) {}
    class Person extends GObject.with({ implements: [Named] }) {}
    const store = new ListStore(Named, [new Person()])
    expect(() => store.append(item(1))).toThrow('expects an instance of Named')
    expect(() => new ListModel(Item)).toThrow(coded('abstract-type'))
  })

  test('splices 200,000 items at once', () => {
    const store = storeOf(-1, -2, -3)
    store.splice(1, 1, range(200_000))
    expect(values(store)).toEqual([-1, ...Array(200_000).keys(), -3])
  })

  test('shows its items to deep equality, the console and JSON', () => {
    expect(storeOf(1)).toEqual(storeOf(1))
    expect(storeOf(1)).not.toEqual(storeOf(2))
    deepStrictEqual(storeOf(1), storeOf(1))
    notDeepStrictEqual(storeOf(1), storeOf(2))
    expect(inspect(storeOf(7))).toContain('value: 7')
    expect(JSON.stringify(storeOf(7))).toBe('[{"value":7,"label":""}]')
    const ring = new ListStore(GObject)
    ring.append(ring)
    expect(inspect(ring)).toContain('Circular')
  })
})

describe('a change made in a handler', () => {
  function react(store, ...actions) {
    for (const action of actions) store.connect('items-changed', action, { once: true })
    return mirror(store)
  }

  test('waits until every handler has heard the one before', () => {
    const store = storeOf()
    const counts = []
    react(store, () => store.append(item(2)))
    store.connect('items-changed', () => counts.push(store.nItems))
    store.append(item(1))
    expect(counts).toEqual([1, 2])
  })

  test.each([
    ['removals', (s) => s.remove(0), (s) => s.remove(1), [3, 0]],
    ['the same removal', (s) => s.remove(1), (s) => s.remove(1), [1, 3, 0]],
    ['insertions', (s) => s.insert(1, item(8)), (s) => s.insert(1, item(9)), [1, 8, 9, 2, 3, 0]],
    ['a parted range', (s) => s.insert(1, item(8)), (s) => s.splice(0, 2, [item(9)]), [9, 8, 3, 0]],
    ['a sort', (s) => s.sort(byValue), (s) => s.splice(2, 2), [1, 2]],
    ['a cleared list', (s) => s.removeAll(), (s) => s.splice(2, 1, [item(9)]), [9]],
  ])('means the items that the handler saw: %s', (_, first, second, expected) => {
    const store = storeOf(1, 2, 3)
    const copy = react(store, first, second)
    store.append(item(0))
    expect([values(store), values(copy.items), copy.faults]).toEqual([expected, expected, 0])
  })

  test('is made although a handler throws', () => {
    const store = storeOf()
    const copy = react(store, () => store.append(item(2)), boom)
    expect(() => store.append(item(1))).toThrow('boom')
    expect(values(copy.items)).toEqual([1, 2])
  })

  test.each([
    ['always appends', (store) => store.append(item(0))],
    [
      'waits for its own change',
      (store) => {
        while (store.nItems > 1) store.remove(0)
      },
    ],
  ])('ends in an error if the handler %s', (_, handler) => {
    const store = storeOf(1)
    const id = store.connect('items-changed', handler)
    expect(() => store.append(item(2))).toThrow(coded('emission-loop'))
    expect(values(store).slice(0, 2)).toEqual([1, 2])
    store.disconnect(id)
    store.removeAll()
    expect(store.nItems).toBe(0)
  })
})

describe('a list property', () => {
  class Folder extends GObject.with({
    properties: { items: ListStore.param(Item), folders: ListStore.param(() => Folder, { readOnly: true }) },
  }) {}

  test('starts as an empty store for each instance', () => {
    const [a, b] = [new Folder(), new Folder()]
    a.folders.append(b)
    expect([a.folders.nItems, b.folders.nItems]).toEqual([1, 0])
    const spec = Folder.findProperty('folders')
    expect(spec).toBeInstanceOf(ParamSpecList)
    expect(spec).toBeInstanceOf(ParamSpecObject)
    expect(spec.itemClass).toBe(Folder)
  })

  test('takes only a store of its item class', () => {
    const folder = new Folder({ items: storeOf(1) })
    for (const wrong of [null, [], new ListStore(Folder), new ListStore(class extends Item {})]) {
      expect(() => (folder.items = wrong)).toThrow('expects a ListStore of Item')
    }
    expect(values(folder.items)).toEqual([1])
  })

  test('refuses a shared default, null and a class that is no GObject', () => {
    expect(() => ListStore.param(Item, { default: storeOf() })).toThrow(coded('invalid-definition'))
    expect(() => ListStore.param(Item, { nullable: true })).toThrow(coded('invalid-argument'))
    expect(() => ListStore.param(Date)).toThrow(coded('invalid-argument'))
  })
})
