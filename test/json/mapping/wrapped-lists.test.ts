import { GObject, ListStore, param } from 'gobject-ts'
import { deserialize, fromJson, toJson } from 'gobject-ts/json'
import { describe, expect, test } from 'vitest'
import { thrownBy } from '../../robustness/support.js'

class Row extends GObject.with({
  properties: { name: param.string(), siblings: ListStore.param(() => Row) },
}) {}
class Board extends GObject.with({
  properties: {
    chosen: param.object(Row),
    rows: ListStore.param(Row),
    own: ListStore.param(Row, { readOnly: true }),
    notes: param.pointer(),
    counts: param.record(param.int()),
  },
}) {}

const list = { $items: [{ name: 'a' }], more: 1 }
const references = { references: true }

describe.each([false, true])('with merge %s', (merge) => {
  test.each([
    ['a new object', () => Board, { rows: { $id: 1, ...list } }, references, '$.rows.more'],
    ['an existing object', () => new Board(), { rows: list }, references, '$.rows.more'],
    ['a read-only list', () => Board, { own: { $id: 1, ...list } }, references, '$.own.more'],
    ['a root', () => new ListStore(Row), list, references, '$.more'],
    ['a root with a version', () => new ListStore(Row), { $version: 1, ...list }, { version: 1 }, '$.more'],
    [
      'a migrated root',
      () => new ListStore(Row),
      list,
      { version: 2, migrations: { 1: (rows) => rows.slice() } },
      '$.more',
    ],
  ])('a member beside the rows is unknown in %s', (_name, target: () => unknown, json, options, path) => {
    const heard: string[] = []
    const loaded = deserialize(target() as GObject, json, {
      ...options,
      merge,
      onUnknown: (at) => heard.push(at),
    })
    expect(toJson(loaded)).toContain('[{"name":"a"')
    expect(heard).toEqual([path])
    const error = thrownBy(() => deserialize(target() as GObject, json, { ...options, merge, strict: true }))
    expect(error).toMatchObject({ code: 'unknown-property', path, problems: { length: 1 } })
  })

  test.each([
    [{ chosen: { $ref: 1 } }, '$.chosen.$ref'],
    [{ rows: [{ $id: 1 }, { $ref: 1 }] }, '$.rows[1].$ref'],
    [{ rows: { $ref: 1 } }, '$.rows'],
    [{ rows: { $id: 1, $items: [] } }, '$.rows'],
    [{ $ref: 1 }, '$.$ref'],
  ])('%j is refused without the option, which the error names', (json, path) => {
    for (const target of [Board, new Board({ chosen: new Row() })]) {
      const error = thrownBy(() => deserialize(target, json, { merge }))
      expect(error).toMatchObject({ path, message: expect.stringContaining('needs the option "references"') })
    }
  })
})

test('$ref stays data in plain data and records, and unknown beside other members', () => {
  const data = { notes: { $ref: 1 }, counts: { $ref: 1 } }
  const board = deserialize(Board, { ...data, chosen: { $ref: 1, name: 'a' } })
  expect(board).toMatchObject({ ...data, chosen: { name: 'a' } })
})

test('a list with a version is refused without the option, which the error names', () => {
  const text = toJson(new ListStore(Row), { version: 2 })
  expect(() => fromJson(new ListStore(Row), text)).toThrow('needs the option "version"')
})

test('a step gets a root list as an array even if rows refer to it, and the references hold', () => {
  const saved = new ListStore(Row)
  saved.append(new Row({ name: 'a', siblings: saved }))
  const text = toJson(saved, { ...references, version: 1 })
  expect(text).toContain('"$id":1,"$items"')
  const migrations = { 1: (rows) => rows.map((row) => ({ ...row, name: `${row.name}!` })) }
  const loaded = fromJson(new ListStore(Row), text, { ...references, version: 2, migrations, strict: true })
  expect(loaded.first!.name).toBe('a!')
  expect(loaded.first!.siblings).toBe(loaded)
})
