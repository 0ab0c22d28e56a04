import { readFileSync } from 'node:fs'
import { expect, test, vi } from 'vitest'
import { GObject, ListStore, param } from 'gobject-ts'
import { deserialize, fromJson, serialize, toJson } from 'gobject-ts/json'
import { thrownBy } from '../../robustness/support.js'

class Note extends GObject.with({
  properties: { title: param.string(), seconds: param.int(), version: param.int() },
}) {}
const migrations = {
  1: ({ name, ...rest }) => ({ ...rest, title: name }),
  2: (note) => {
    note.seconds = note.minutes * 60
    delete note.minutes
  },
}
const format = { version: 3, migrations }
const tea = new Note({ title: 'Tea', seconds: 180 })

test.each([
  ['version.json', () => new Note(), tea],
  ['version-list.json', () => new ListStore(Note), new ListStore(Note, [tea])],
])('the stored file %s still loads, whole, and is what a save writes', (name, empty, saved) => {
  const text = readFileSync(new URL(`../samples/${name}`, import.meta.url), 'utf8')
  expect(toJson(fromJson<GObject>(empty(), text, { ...format, strict: true }))).toBe(toJson(saved))
  expect(toJson(saved, { ...format, pretty: true })).toBe(text.trimEnd())
  expect(serialize(saved, format)).toEqual(JSON.parse(text))
})

test.each([
  { name: 'Tea', minutes: 3 },
  { $version: 1, name: 'Tea', minutes: 3 },
  { title: 'Tea', minutes: 3, $version: 2 },
  { $version: 3, title: 'Tea', seconds: 180 },
])('each step from the version of %j runs', (json) => {
  expect(deserialize(Note, Object.freeze(json), { ...format, strict: true })).toStrictEqual(tea)
})

test("a step gets a list as an array, and changes neither the caller's data nor an earlier step's", () => {
  const extra = { seconds: 1 }
  const double = (rows) => rows.forEach((row) => (row.seconds *= 2))
  const options = { version: 4, migrations: { 1: double, 2: (rows) => [...rows, extra], 3: double } }
  const row = { seconds: 5 }
  for (const json of [[row, row], { $version: 1, $items: [row, row] }])
    expect(
      deserialize(new ListStore(Note), json, options)
        .toArray()
        .map((note) => note.seconds),
    ).toEqual([20, 20, 2])
  expect([row, extra]).toEqual([{ seconds: 5 }, { seconds: 1 }])
})

test.each([
  ['4', migrations, 'unsupported-version', 'none newer than 3'],
  ['1', { 1: () => expect.unreachable() }, 'unsupported-version', 'from 2 to 3'],
  ...['0', '1.5', '"2"', 'null', '[]'].map((given) => [
    given,
    migrations,
    'invalid-value',
    'an integer from 1',
  ]),
  ['2', { 2: () => JSON.parse('') }, 'migration-failed', 'from version 2 to 3 threw'],
  ['2', { 2: async () => JSON.parse('') }, 'migration-failed', 'promise'],
  ['2', { 2: (data) => delete data.title }, 'migration-failed', 'returned true'],
  ['2', { 2: (data) => (data.font = {}) }, 'migration-failed', 'a part of its argument'],
] as [string, Record<number, () => unknown>, string, string][])(
  'version %s with %o is refused at its path, and nothing changes',
  (given, steps, code, words) => {
    const note = new Note({ title: 'Kept' })
    const text = `{ "title": "Lost",\n"$version": ${given} }`
    const error = thrownBy(() => fromJson(note, text, { version: 3, migrations: steps, reset: true }))
    expect(error).toMatchObject({
      code,
      path: '$.$version',
      line: 2,
      message: expect.stringContaining(words),
    })
    expect(note.title).toBe('Kept')
  },
)

test('without the option, $version is an unknown member', () => {
  const onUnknown = vi.fn()
  expect(deserialize(Note, { $version: 9 }, { onUnknown, lenient: true }).version).toBe(0)
  expect(onUnknown.mock.calls.map(([path]) => path)).toEqual(['$.$version'])
})

test('a loosely typed version is read under lenient, and never taken for version 1', () => {
  const json = { $Version: '3', title: 'Tea', seconds: 180 }
  expect(deserialize(Note, json, { ...format, lenient: true })).toStrictEqual(tea)
  expect(thrownBy(() => deserialize(Note, json, format))).toMatchObject({ path: '$.$Version' })
})

test('a problem has a line only where no step could have moved it', () => {
  const options = { version: 2, migrations: { 1: (rows) => rows.reverse() } }
  const load = (text) => thrownBy(() => fromJson(new ListStore(Note), text, options))
  expect(load('{"$version":2,"$items":[{},\n{"title":1}]}')).toMatchObject({ path: '$[1].title', line: 2 })
  expect(load('[{},\n{"title":1}]')).toMatchObject({ path: '$[0].title', line: undefined })
})

test('data with no place for a version is not saved, and a cycle is not migrated', () => {
  for (const value of [1, null, { $version: 1 }])
    expect(thrownBy(() => toJson(value, format))).toMatchObject({ code: 'unserializable' })
  const cycle = { self: {} }
  cycle.self = cycle
  expect(thrownBy(() => deserialize(Note, cycle, format))).toMatchObject({ code: 'json-limit' })
})

test.each<object>([
  { version: 0 },
  { version: '2' },
  { verison: 2 },
  { migrations },
  { version: 2, migrations },
  { version: 2, migrations: { 1: 1 } },
  { version: 2, migrations: [() => {}] },
])('saving and loading refuse the options %o', (options) => {
  for (const call of [
    () => toJson(tea, options),
    () => serialize(tea, options),
    () => fromJson(Note, '{}', options),
  ])
    expect(thrownBy(call)).toMatchObject({ code: 'invalid-argument' })
})

test('one object holds the options of saving and of loading', () => {
  const options = { ...format, pretty: true, camelCase: true, strict: true, reset: true }
  expect(fromJson(Note, toJson(tea, options), options)).toStrictEqual(tea)
})
