import { defineBoxed, GObject, param, SKIP } from 'gobject-ts'
import { deserialize, fromJson, registerJsonCodec, Serializable, toJson } from 'gobject-ts/json'
import { expect, test } from 'vitest'

class Stats extends GObject.with({
  properties: {
    sum: param.double(),
    mean: param.double({ dependsOn: ['sum', 'count'] }),
    count: param.int(),
  },
}) {
  get mean() {
    return this.sum / this.count
  }
}

test('a computed value is saved if it can be, and cannot stop a save', () => {
  expect(toJson(new Stats({ sum: 6, count: 2 }))).toBe('{"sum":6,"mean":3,"count":2}')
  expect(toJson([new Stats(), new Stats({ sum: 1 })])).toBe('[{},{"sum":1}]')
})

test('a read-only cycle or a throwing getter is left out, and a later fault keeps its path', () => {
  class Row extends GObject.with({
    properties: {
      owner: param.object(GObject, { readOnly: true }),
      label: param.string({ readOnly: true }),
      size: param.double(),
    },
  }) {
    get owner() {
      return this
    }
    get label() {
      throw new Error('not ready')
    }
  }
  expect(toJson(new Row({ size: 1 }))).toBe('{"size":1}')
  expect(() => toJson([new Row({ size: Infinity })])).toThrow('$[0].size')
})

test.each(['serializeProperty', 'deserializeProperty'])('reset leaves alone what %s skips', (hook) => {
  class Login extends GObject.with({
    properties: { user: param.string(), token: param.string() },
    implements: [Serializable],
  }) {
    [hook](pspec, _value, standard) {
      return pspec.name === 'token' ? SKIP : standard()
    }
  }
  const login = deserialize(new Login({ user: 'a', token: 'secret' }), {}, { reset: true })
  expect([login.user, login.token]).toEqual(['', 'secret'])
})

test('a load refuses what a save could not write', () => {
  const Moment = defineBoxed('SavableMoment', { is: (value) => value instanceof Date })
  registerJsonCodec(Moment, {
    serialize: (date) => date.toISOString(),
    deserialize: (json) => new Date(json),
  })
  class Visit extends GObject.with({ properties: { at: param.boxed(Moment), size: param.double() } }) {}
  expect(fromJson(Visit, '{"at":"1970-01-01T00:00:01Z"}').at.getTime()).toBe(1000)
  expect(() => fromJson(Visit, '{"at":"soon"}')).toThrow('$.at: "soon" gives a value that could not be saved')
  expect(() => fromJson(Visit, `{"size":1${'0'.repeat(400)}}`)).toThrow('could not be saved')
})
