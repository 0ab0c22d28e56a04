import { GObject, ListStore, param } from 'gobject-ts'
import { deserialize, Serializable } from 'gobject-ts/json'
import { describe, expect, test } from 'vitest'

class Row extends GObject.with({
  properties: { name: param.string({ required: true }), size: param.int({ default: 5 }) },
  rules: { small: ({ size }) => size < 100 },
}) {}
class Settings extends GObject.with({
  properties: {
    theme: param.enum(['light', 'dark']),
    width: param.int(),
    tags: param.array(param.string()),
    rows: ListStore.param(Row),
    main: param.object(Row),
    pin: param.int({ writeOnly: true }),
  },
}) {}

describe.each([{}, { references: true }, { merge: true }, { strict: true }])(
  'onInvalid with %o',
  (options) => {
    function load(target, json, more = {}) {
      const heard = []
      const object = deserialize(target, json, {
        ...options,
        ...more,
        onInvalid: (each) => heard.push(each),
      })
      return { object, heard, paths: heard.map(({ path }): string => path.join('.')).sort() }
    }

    test('each bad member is reported once, and the rest loads', () => {
      const json = { theme: 'blue', width: 3, tags: ['a', 1], rows: [{ name: 'a', size: 'x' }], main: 7 }
      for (const target of [Settings, new Settings()]) {
        const { object, paths } = load(target, json)
        expect(paths).toEqual(['main', 'rows.0.size', 'tags.1', 'theme'])
        expect(object).toMatchObject({ theme: 'light', width: 3, tags: [], main: null })
        expect(object.rows.first).toMatchObject({ name: 'a', size: 5 })
      }
    })

    test('an existing object keeps its value, unless it is reset', () => {
      const settings = new Settings({ theme: 'dark' })
      settings.rows.append(new Row({ name: 'a' }))
      load(settings, { theme: 'blue', rows: 1 })
      expect([settings.theme, settings.rows.nItems]).toEqual(['dark', 1])
      load(settings, { theme: 'blue', rows: 1 }, { reset: true })
      expect([settings.theme, settings.rows.nItems]).toEqual(['light', 0])
    })

    test.each([
      [{}, 'is required'],
      [{ name: 1 }, 'expects a string'],
      [{ name: 'a', size: 100 }, 'small'],
      [7, 'expects an object'],
    ])('the row %o still refuses the load', (row, message) => {
      const settings = new Settings()
      expect(() => load(settings, { width: 1, rows: [row] })).toThrow(message)
      expect(() => load(Settings, { rows: [row] })).toThrow(message)
      expect(settings.width).toBe(0)
    })

    test('a record loses only its bad entries', () => {
      class Limits extends GObject.with({ properties: { of: param.record(param.int()) } }) {}
      const { object, paths } = load(Limits, { of: { a: 1, b: 'x' } })
      expect([object.of, paths]).toEqual([{ a: 1 }, ['of.b']])
    })

    test('a write-only value is not shown', () => {
      const { heard } = load(Settings, { pin: 'hunter2' })
      expect(heard).toEqual([
        { code: 'invalid-value', path: ['pin'], message: expect.stringContaining('not shown') },
      ])
    })

    test('a throw cancels the load', () => {
      const settings = new Settings()
      const onInvalid = () => {
        throw new Error('stop')
      }
      expect(() => deserialize(settings, { width: 1, theme: 1 }, { ...options, onInvalid })).toThrow('stop')
      expect(settings.width).toBe(0)
    })

    test('a dangling reference is left out, and a bad identifier is not', () => {
      class User extends GObject.with({ properties: { id: param.int({ identifier: true }) } }) {}
      class Team extends GObject.with({
        properties: { lead: param.ref(User), users: ListStore.param(User) },
      }) {}
      const { object, paths } = load(Team, { lead: 2, users: [{ id: 1 }] })
      expect([object.lead, object.users.nItems, paths]).toEqual([null, 1, ['lead']])
      expect(() => load(Team, { users: [{ id: 'x' }] })).toThrow('$.users[0].id')
    })

    test('a member that a hook reads is left out too', () => {
      class Hooked extends GObject.with({
        properties: { a: param.int(), b: param.int() },
        implements: [Serializable],
      }) {}
      const { object, paths } = load(Hooked, { a: 'x', b: 2 })
      expect([object.a, object.b, paths]).toEqual([0, 2, ['a']])
    })
  },
)
