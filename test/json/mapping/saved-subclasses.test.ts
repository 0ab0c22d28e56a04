import { GObject, ListStore, param } from 'gobject-ts'
import { fromJson, Serializable, toJson } from 'gobject-ts/json'
import { expect, test } from 'vitest'

class A extends GObject.with({
  properties: { size: param.int(), name: param.string({ createDefault: () => 'new' }) },
}) {}
class B extends A.with({
  properties: {
    size: param.override(A.findProperty('size'), { default: 4 }),
    name: param.override(A.findProperty('name'), { default: 'b' }),
  },
}) {
  static {
    this.register('OverridingB')
  }
}
class Hooked extends B.with({ implements: [Serializable] }) {}
class Box extends GObject.with({
  properties: { rows: ListStore.param(A), one: param.object(A), some: param.array(param.object(A)) },
}) {}

test.each([B, Hooked])(
  'an overridden default is written where the object comes back as its parent class',
  (Class) => {
    for (const options of [{}, { references: true }]) {
      const box = new Box({ one: new Class(), some: [new Class()] })
      box.rows.append(new Class())
      const { rows, one, some } = fromJson(Box, toJson(box, options), options)
      for (const loaded of [rows.first, one, some[0]]) expect(loaded).toMatchObject({ size: 4, name: 'b' })
    }
  },
)

test('an overridden default is left out where the class comes back', () => {
  class Owner extends GObject.with({
    properties: { child: param.object(A, { readOnly: true, createDefault: () => new B() }) },
  }) {}
  expect(toJson(new B())).toBe('{}')
  expect(toJson(new Owner())).toBe('{"child":{}}')
  expect(toJson(new ListStore(A, [new B()]), { typeTags: true })).toBe('[{"$type":"OverridingB"}]')
})
