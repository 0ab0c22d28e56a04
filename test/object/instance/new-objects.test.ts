import { describe, expect, test } from 'vitest'
import { createObject, effect, GObject, param, RuleError, transaction } from 'gobject-ts'
import { deserialize } from 'gobject-ts/json'
import { ListSelection, ListStore, MappedList } from 'gobject-ts/list'

class Tag extends GObject.with({ properties: { name: param.string() } }) {}

class Range extends GObject.with({
  properties: { low: param.int(), high: param.int({ default: 10 }) },
  rules: { ordered: ({ low, high }) => low <= high },
}) {}

function failing(action) {
  const refusal = new Error('no')
  expect(() =>
    transaction(() => {
      action()
      throw refusal
    }),
  ).toThrow(refusal)
}

function lazySettings() {
  class Settings extends GObject.with({
    properties: { theme: param.string(), size: param.int(), tags: ListStore.param(Tag) },
  }) {
    static only
    static get = () => (Settings.only ??= new Settings())
    selection = new ListSelection(this.tags)
    seen = []

    constructor() {
      super()
      effect(() => void this.seen.push(this.tags.toArray().length), { owner: this })
      this.connect('notify::theme', () => this.seen.push(this.theme))
      this.theme = 'dark'
      this.set({ size: 12 })
      this.tags.append(new Tag({ name: 'a' }))
      transaction(() => this.tags.append(new Tag({ name: 'b' })))
      this.selection.select(1)
    }
  }
  return Settings
}

const stateOf = ({ theme, size, tags, selection }) => ({
  theme,
  size,
  tags: tags.toArray().map(({ name }) => name),
  selected: selection.item?.name,
})
const first = { theme: 'dark', size: 12, tags: ['a', 'b'], selected: 'b' }

describe('a rollback leaves what a constructor did to its own object', () => {
  test('in a load that is refused', () => {
    const Settings = lazySettings()
    class Row extends GObject.with({ properties: { n: param.int() } }) {
      settings = Settings.get()
    }
    class Sheet extends GObject.with({
      properties: { rows: ListStore.param(Row), most: param.int({ default: 5 }) },
      rules: { fits: ({ rows, most }) => rows.nItems <= most },
    }) {}
    const json = { most: 0, rows: [{ n: 1 }] }
    expect(() => deserialize(new Sheet(), json, { references: true })).toThrow(/fits/)
    expect(stateOf(Settings.only)).toEqual(first)
  })

  test('in a transaction, and in one around it', () => {
    for (const make of [(get) => get(), (get) => transaction(get), (get) => failing(get)]) {
      const Settings = lazySettings()
      failing(() => make(Settings.get))
      expect(stateOf(Settings.only)).toEqual(first)
    }
  })

  test('and its handlers and effects hear of it', () => {
    const Settings = lazySettings()
    failing(Settings.get)
    expect(Settings.only.seen).toEqual(expect.arrayContaining(['dark', 2]))
  })

  test('but not what it did to an older object', () => {
    const counter = new Range()
    class Counted extends GObject {
      number = ++counter.low
    }
    failing(() => new Counted())
    expect(counter.low).toBe(0)
  })
})

describe('a later write to a new object goes back', () => {
  test('once it is in an older list or object', () => {
    class Holder extends GObject.with({ properties: { tag: param.object(Tag) } }) {}
    const [list, holder] = [new ListStore(Tag), new Holder()]
    for (const keep of [(tag) => list.append(tag), (tag) => (holder.tag = tag)]) {
      let tag
      failing(() => {
        keep((tag = new Tag({ name: 'first' })))
        tag.name = 'second'
      })
      expect(tag.name).toBe('first')
    }
  })

  test('if the library has constructed it', () => {
    let tag
    failing(() => ((tag = createObject(Tag.gtype, { name: 'first' })).name = 'second'))
    expect(tag.name).toBe('first')
  })

  test('if it breaks a rule', () => {
    let range
    expect(() => transaction(() => ((range = new Range()).low = 99))).toThrow(RuleError)
    expect(range.low).toBe(0)
  })
})

describe('rules hold while an object is set up', () => {
  test('in the map of a MappedList', () => {
    const [range, source] = [new Range(), new ListStore(Tag)]
    const view = new MappedList(source, Tag, () => ((range.low = 99), new Tag()))
    expect(() => source.append(new Tag())).toThrow(RuleError)
    expect({ low: range.low, results: view.nItems }).toEqual({ low: 0, results: 0 })
  })

  test('for the result of that map', () => {
    const source = new ListStore(Tag, [new Tag()])
    const map = () => Object.assign(new Range(), { low: 99 })
    expect(() => new MappedList(source, Range, map)).toThrow(RuleError)
  })

  test('in a setter that the constructor calls', () => {
    const range = new Range()
    class Handle extends GObject.with({ properties: { at: param.int() } }) {
      get at() {
        return range.low
      }
      set at(value) {
        range.low = value
      }
    }
    expect(() => new Handle({ at: 99 })).toThrow(RuleError)
    expect(range.low).toBe(0)
    failing(() => new Handle({ at: 5 }))
    expect(range.low).toBe(0)
  })
})
