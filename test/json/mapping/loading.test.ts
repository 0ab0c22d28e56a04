import { GObject, ListStore, param } from 'gobject-ts'
import { deserialize } from 'gobject-ts/json'
import { expect, test } from 'vitest'
import { Cell, codeOf, thrownBy } from '../../robustness/support.js'

class Sheet extends GObject.with({
  properties: {
    title: param.string(),
    allCells: ListStore.param(Cell),
    extra: param.pointer(),
    serial: param.int({ constructOnly: true }),
    seed: param.int({ constructOnly: true, writeOnly: true }),
  },
}) {}

test('a load ignores what the data inherits', () => {
  const inherited = Object.assign(Object.create(null), { title: 'inherited' })
  expect(deserialize(Sheet, Object.create(inherited)).title).toBe('')
})

test('a list given in two spellings is refused', () => {
  expect(thrownBy(() => deserialize(new Sheet(), { allCells: [], 'all-cells': [] })).message).toContain(
    'given twice',
  )
})

test('a pointer is loaded from JSON values only', () => {
  expect(thrownBy(() => deserialize(Sheet, { extra: { when: new Date() } })).message).toContain(
    'no JSON value',
  )
})

test('an existing object takes a construct-only value only if it is known to have it', () => {
  const sheet = new Sheet({ serial: 4, seed: 4 })
  expect(deserialize(sheet, { serial: 4, title: 'loaded' }).title).toBe('loaded')
  expect(codeOf(() => deserialize(sheet, { seed: 4 }))).toBe('construct-only')
})

test('reset leaves a write-only property alone', () => {
  const written = []
  class Login extends GObject.with({ properties: { password: param.string({ writeOnly: true }) } }) {
    set password(value) {
      written.push(value)
    }
  }
  deserialize(new Login({ password: 'kept' }), {}, { reset: true })
  expect(written).toEqual(['kept'])
})

test('a type tag cannot turn an existing object into a subclass', () => {
  class Ledger extends Sheet {
    static {
      this.register('Ledger')
    }
  }

  expect(
    thrownBy(() => deserialize(new Sheet(), { $type: 'Ledger' }, { typeTags: [Ledger] })).message,
  ).toContain('cannot become a Ledger')
})
