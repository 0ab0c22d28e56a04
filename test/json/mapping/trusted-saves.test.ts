import { GObject, ListStore, param } from 'gobject-ts'
import { toJsonSchema } from 'gobject-ts/inspect'
import { toJson } from 'gobject-ts/json'
import { expect, test } from 'vitest'
import { thrownBy } from '../../robustness/support.js'

class Folder extends GObject.with({
  properties: {
    parent: param.object(() => Folder, { readOnly: true }),
    load: param.double({ readOnly: true }),
    folders: ListStore.param(() => Folder),
  },
}) {
  own(key, value) {
    this.setOwnProperty(key, value)
    return this
  }
}

test('a trusted save refuses read-only state that it cannot write, where another leaves it out', () => {
  const folder = new Folder().own('load', Infinity)
  expect(toJson(folder)).toBe('{"folders":[]}')
  expect(thrownBy(() => toJson(folder, { trusted: true }))).toMatchObject({
    code: 'unserializable',
    path: '$.load',
  })
})

test('with references, a trusted save gives an id to what only read-only properties share', () => {
  const shared = new Folder()
  const list = new ListStore(Folder, [new Folder().own('parent', shared), new Folder().own('parent', shared)])
  expect(toJson(list, { trusted: true, references: true })).toBe(
    '[{"parent":{"$id":1,"folders":[]},"folders":[]},{"parent":{"$ref":1},"folders":[]}]',
  )
})

test('a getter without a setter cannot stop a trusted save', () => {
  class Gauge extends GObject.with({ properties: { ratio: param.double({ readOnly: true }) } }) {
    get ratio() {
      return Infinity
    }
  }
  expect(toJson(new Gauge(), { trusted: true })).toBe('{}')
})

test('the schema of a trusted format has the rules of read-only members', () => {
  class Order extends GObject.with({ properties: { paid: param.boolean({ readOnly: true }) } }) {}
  expect(toJsonSchema(Order, { strict: true }).properties).not.toHaveProperty('paid')
  expect(toJsonSchema(Order, { strict: true, trusted: true }).properties).toMatchObject({
    paid: { type: 'boolean' },
  })
})
