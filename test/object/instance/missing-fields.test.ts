import { GObject, param, RuleError } from 'gobject-ts'
import { describe, expect, test } from 'vitest'

// Each engine words these errors in its own way.
describe.each([
  ['spreads', (items) => [...items].length],
  ['destructures', ([...items]) => items.length],
  ['searches', (items) => ('0' in items ? items.length : 0)],
  ['converts', (items) => Object.keys(items).length],
  ['reflects on', (items) => Reflect.get(items, 'length')],
])('code that %s a field before it exists', (_, count) => {
  test('makes a rule wait for the field', () => {
    class Shelf extends GObject.with({
      properties: { size: param.int({ readOnly: true }), most: param.int() },
      rules: { fits: ({ size, most }) => size <= most },
    }) {
      items = ['a', 'b']
      get size() {
        return count(this.items)
      }
    }
    expect(new Shelf({ most: 2 }).size).toBe(2)
    expect(() => new Shelf({ most: 1 }).size).toThrow(RuleError)
  })

  test('lets an earlier field call a method while a value waits', () => {
    class Shelf extends GObject.with({ properties: { spare: param.int() } }) {
      label = this.describe()
      items = ['a', 'b']
      room = 0
      get spare() {
        return this.room - count(this.items)
      }
      set spare(value) {
        this.room = value + count(this.items)
      }
      describe() {
        return 'shelf'
      }
    }
    const { spare, room, label } = new Shelf({ spare: 3 })
    expect({ spare, room, label }).toEqual({ spare: 3, room: 5, label: 'shelf' })
  })
})

test("a setter's own TypeError is thrown when the property is next used", () => {
  class Picky extends GObject.with({ properties: { size: param.int() } }) {
    #size = 0
    get size() {
      return this.#size
    }
    set size(value) {
      if (value > 5) throw new TypeError('too big')
      this.#size = value
    }
  }
  expect(() => new Picky({ size: 9 }).size).toThrow('too big')
})
