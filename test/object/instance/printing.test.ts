import { inspect, isDeepStrictEqual } from 'node:util'
import { GObject, GType, param } from 'gobject-ts'
import { expect, test } from 'vitest'

class Item extends GObject.with({
  properties: {
    itemName: param.string(),
    next: param.object(() => Item),
    pin: param.string({ writeOnly: true }),
  },
}) {}

test('the console shows the type and the readable properties as they are now', () => {
  const item = new Item({ itemName: 'a', pin: 'secret' })
  expect(inspect(item)).toBe("Item { itemName: 'a', next: null }")
  item.itemName = 'b'
  item.note = 1
  expect(inspect(item)).toBe("Item { itemName: 'b', next: null, note: 1 }")
  delete item.note
  expect(inspect(item)).toBe("Item { itemName: 'b', next: null }")
})

test('the console marks a cycle', () => {
  const item = new Item()
  item.next = item
  expect(inspect(item, { depth: null })).toContain('[Circular')
})

test('JSON holds the readable properties, nested', () => {
  expect(JSON.stringify(new Item({ pin: 'secret', next: new Item({ itemName: 'b' }) }))).toBe(
    '{"itemName":"","next":{"itemName":"b","next":null}}',
  )
})

test('JSON spells bigints and types as strings', () => {
  const Wide = GObject.with({
    properties: { one: param.int64(), many: param.array(param.int64()), type: param.gtype() },
  })
  expect(JSON.stringify(new Wide({ one: 1n, many: [2n], type: GType.INT }))).toBe(
    '{"one":"1","many":["2"],"type":"gint"}',
  )
})

test('deep equality tells different values apart, also nested', () => {
  const nest = (itemName) => new Item({ next: new Item({ itemName }) })
  expect(nest('a')).not.toEqual(nest('b'))
  expect(isDeepStrictEqual(nest('a'), nest('b'))).toBe(false)
})

test('deep equality ignores handlers and data', () => {
  const [used, fresh] = [new Item(), new Item({ itemName: 'a' })]
  used.connect('notify', () => {})
  used.setData('key', 1)
  used.itemName = 'a'
  expect(used).toStrictEqual(fresh)
  expect(isDeepStrictEqual(used, fresh)).toBe(true)
})

test("Node's deep equality sees values behind a class's own accessors", () => {
  class Hidden extends Item {
    #name = ''
    get itemName() {
      return this.#name
    }
    set itemName(value) {
      this.#name = value
    }
  }
  const named = (itemName) => new Hidden({ itemName })
  expect([isDeepStrictEqual(named('a'), named('a')), isDeepStrictEqual(named('a'), named('b'))]).toEqual([
    true,
    false,
  ])
  expect(inspect(named('a'))).toBe("Hidden { itemName: 'a', next: null }")
})

test('a computed value that is invalid shows as its error, and JSON leaves it out', () => {
  class Stats extends GObject.with({
    properties: { sum: param.int(), count: param.int(), mean: param.double({ dependsOn: ['sum', 'count'] }) },
  }) {
    get mean() {
      return this.sum / this.count
    }
  }
  expect(inspect(new Stats())).toMatch(/count: 0,\s+mean: <Stats.mean expects .* got NaN>/)
  expect(JSON.stringify(new Stats())).toBe('{"sum":0,"count":0}')
})

test('JSON does not drop a writable property whose getter throws', () => {
  class Broken extends Item {
    get itemName() {
      throw new Error('gone\u001b[2J')
    }
    set itemName(_) {}
  }
  expect(inspect(new Broken())).toContain('<gone')
  expect(inspect(new Broken())).not.toContain('\u001b')
  expect(() => JSON.stringify(new Broken())).toThrow('gone')
})
