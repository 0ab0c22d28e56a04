import { computed, FilteredList, ListStore, removeWhere, transaction } from 'gobject-ts'
import { UndoHistory } from 'gobject-ts/graph'
import { fromJson } from 'gobject-ts/json'
import { expect, test } from 'vitest'
import { boom, isEven, Item, mirror, range, record, values } from '../fixtures.js'

const ROWS = 2000

/** Each change, after what it needs first. */
const changes = {
  'a merge': (store) => {
    const rows = values(store).map((value) => ({ value: value % 2 ? value : value + ROWS }))
    return () => fromJson(store, JSON.stringify(rows), { merge: { key: 'value' } })
  },
  removeWhere: (store) => () => removeWhere(store, isEven),
  'a rollback': (store) => () =>
    expect(() => transaction(() => (removeWhere(store, isEven), boom()))).toThrow('boom'),
  'an undo': (store) => {
    const history = new UndoHistory(store)
    removeWhere(store, isEven)
    return () => history.undo()
  },
}

test.each(Object.keys(changes))(
  'a tracked filter takes the scattered splices of %s in few passes',
  (name) => {
    const store = new ListStore(Item, range(ROWS))
    const change = changes[name](store)
    let sums = 0
    const mean = computed(() => ++sums && values(store).reduce((sum, value) => sum + value) / store.nItems)
    const isHigh = (each) => each.value > mean.get()
    const view = new FilteredList(store, isHigh, { track: true })
    const [copy, heard] = [mirror(view), record(store)]
    change()
    expect(heard.length).toBeGreaterThanOrEqual(ROWS / 2)
    expect(sums).toBeLessThan(150)
    expect([values(copy.items), copy.faults]).toEqual([values(store.toArray().filter(isHigh)), 0])
  },
)

test('a view takes the rest of the splices although a handler throws', () => {
  const store = new ListStore(Item, range(400))
  const view = new FilteredList(store, isEven)
  store.connect('items-changed', boom)
  expect(() => removeWhere(store, isEven)).toThrow('boom')
  expect(view.nItems).toBe(0)
})
