import { batch, GObject, param, ParamFlags } from 'gobject-ts'
import { expect, test, vi } from 'vitest'
import { codeOf, throwing, thrownBy } from '../../signals/fixtures.js'
import { Label, notifications, Rect } from '../../support/derived-models.js'

test('a computed property is read-only and always fresh', () => {
  const rect = new Rect({ width: 4 })
  rect.freezeNotify()
  rect.height = 4
  expect(rect.area).toBe(16)
  expect(codeOf(() => (rect.area = 1))).toBe('read-only')
  expect(codeOf(() => new Rect({ area: 1 }))).toBe('read-only')
  expect(Rect.findProperty('area').flags & ParamFlags.WRITABLE).toBe(0)
})

test('it notifies after its dependency, and only if its value changed', () => {
  const rect = new Rect()
  const log = notifications(rect)
  rect.width = 4
  rect.height = 6
  expect(log).toEqual(['width=4', 'area=12', 'height=6', 'area=24', 'isLarge=true'])
})

test.each([
  ['set', (rect, values) => rect.set(values)],
  ['a freeze', (rect, values) => rect.withFrozenNotify(() => Object.assign(rect, values))],
  ['a batch', (rect, values) => batch(() => Object.assign(rect, values))],
])('with %s it notifies once, and not at all if the changes cancel out', (_, write) => {
  const rect = new Rect()
  const log = notifications(rect)
  write(rect, { width: 3, height: 2 })
  expect(log.splice(0)).toEqual(['height=2', 'width=3'])
  write(rect, { width: 100, height: 0.1 })
  expect(log).toEqual(['height=0.1', 'width=100', 'area=10'])
})

test('a handler that completes the change hides the value in between', () => {
  const rect = new Rect()
  const areas = []
  rect.connect('notify::width', () => (rect.height = rect.width))
  rect.watch('area', (area) => areas.push(area))
  rect.width = 5
  expect(areas).toEqual([25])
})

test('it waits for the thaw of a freeze that a handler began', () => {
  const rect = new Rect()
  const log = notifications(rect)
  rect.connect('notify::width', () => rect.freezeNotify())
  rect.width = 4
  expect(log.splice(0)).toEqual(['width=4'])
  rect.thawNotify()
  expect(log).toEqual(['area=12'])
})

test('it can be the source of a binding but not the target', () => {
  const [rect, label] = [new Rect(), new Label()]
  rect.bindProperty('area', label, 'text')
  rect.width = 5
  expect(label.text).toBe('15')
  expect(codeOf(() => label.bindProperty('size', rect, 'area'))).toBe('read-only')
})

test('the getter does not run while nobody listens or reads', () => {
  const compute = vi.fn(() => 1)
  class Lazy extends GObject.with({ properties: { a: param.int(), b: param.int({ dependsOn: ['a'] }) } }) {
    get b() {
      return compute()
    }
  }
  new Lazy().set({ a: 1 })
  expect(compute).not.toHaveBeenCalled()
})

test('notify by hand tells listeners the value that later changes are compared with', () => {
  class Scaled extends GObject.with({ properties: { a: param.int(), b: param.int({ dependsOn: ['a'] }) } }) {
    offset = 0
    get b() {
      return this.a + this.offset
    }
  }
  const scaled = new Scaled()
  const log = notifications(scaled)
  scaled.offset = 1
  scaled.notify('b')
  scaled.a = -1
  expect(log).toEqual(['b=1', 'a=-1', 'b=0'])
})

test('an invalid result throws at the writer, and the object recovers', () => {
  const rect = new Rect()
  const log = notifications(rect)
  expect(() => (rect.width = 500)).toThrow('Rect.area expects a number of at most 1000, got 1500')
  rect.width = 1
  expect(log).toEqual(['width=500', 'width=1', 'area=3'])
})

test("a subclass can compute from its parent's properties, with no valid default", () => {
  class Named extends Rect.with({
    properties: { label: param.string({ minLength: 1, dependsOn: ['is-large'] }) },
  }) {
    get label() {
      return this.isLarge ? 'large' : 'small'
    }
  }
  const named = new Named()
  const log = notifications(named)
  named.width = 10
  expect(log.at(-1)).toBe('label=large')
})

test('mistakes in the definition name their cause', () => {
  const define = (properties) => GObject.with({ properties })
  expect(() => define({ width: param.int(), b: param.int({ dependsOn: ['widht'] }) })).toThrow(
    'Did you mean "width"?',
  )
  expect(() => define({ a: param.int({ dependsOn: ['b'] }), b: param.int({ dependsOn: ['a'] }) })).toThrow(
    'a → b → a',
  )
  expect(() => new (define({ a: param.int({ dependsOn: [] }) }))()).toThrow('needs a getter')
  expect(() => param.int({ dependsOn: 'a' })).toThrow('an array of property names')
})

test('vfuncNotify hears of a computed property though nothing is connected', () => {
  const keys = []
  class Logged extends Rect {
    vfuncNotify({ key }) {
      keys.push(key)
    }
  }
  new Logged().width = 3
  expect(keys).toContain('area')
})

test('connecting during a freeze does not hide a pending change of a computed property', () => {
  const rect = new Rect()
  const log = notifications(rect)
  rect.withFrozenNotify(() => {
    rect.width = 3
    rect.connect('notify::height', () => {})
  })
  expect(log).toEqual(['width=3', 'area=9'])
})

test("a throwing handler of one computed property does not silence another's", () => {
  const rect = new Rect()
  const log = notifications(rect)
  const error = new Error('area')
  rect.connect('notify::area', throwing(error))
  expect(thrownBy(() => (rect.width = 10))).toBe(error)
  expect(log).toEqual(['width=10', 'area=30', 'isLarge=true'])
})

test('with alwaysNotify, a computed property notifies even if its value stays', () => {
  class Tile extends Rect.with({
    properties: { isWide: param.boolean({ dependsOn: ['width'], alwaysNotify: true }) },
  }) {
    get isWide() {
      return this.width > 100
    }
  }
  const tile = new Tile()
  const log = notifications(tile)
  tile.width = 3
  expect(log).toContain('isWide=false')
})

test('a computed value is news after a notification during which its getter failed', () => {
  let isBroken = false
  class Flaky extends Rect.with({ properties: { state: param.string({ dependsOn: ['width'] }) } }) {
    get state() {
      if (isBroken) throw new Error('broken')
      return 'fine'
    }
  }
  const flaky = new Flaky()
  const handler = vi.fn()
  flaky.connect('notify::state', handler)
  isBroken = true
  flaky.notify('state')
  isBroken = false
  flaky.width = 3
  expect(handler).toHaveBeenCalledTimes(2)
})
