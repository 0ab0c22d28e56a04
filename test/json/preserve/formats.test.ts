import { GObject, ListStore, param, SKIP } from 'gobject-ts'
import { ObjectGraph } from 'gobject-ts/graph'
import { deserialize, fromJson, Serializable, serialize, toJson } from 'gobject-ts/json'
import { expect, test } from 'vitest'
import { keep } from './models.js'

class Settings extends GObject.with({
  properties: {
    theme: param.enum(['a', 'b']),
    sizes: param.record(param.int()),
    groups: param.record(param.record(param.int())),
  },
}) {}

const forgiving = { ...keep, onInvalid() {} }

test.each([
  [{ a: 2 }, { a: 2, b: 'x' }],
  [{}, { b: 'x' }],
  [{ b: 3 }, { b: 3 }],
])('an entry that onInvalid left out stays until its key is set: %j', (sizes, saved) => {
  const text = '{ "sizes": { "a": 1, "b": "x" } }'
  const loaded = [
    fromJson(Settings, text, forgiving),
    fromJson(new Settings(), text, { ...forgiving, merge: true }),
    deserialize(Settings, JSON.parse(text), forgiving),
  ]
  for (const settings of loaded) {
    settings.sizes = sizes
    expect(serialize(settings, forgiving)).toEqual({ sizes: saved })
  }
})

test('a bad entry of an inner record stays as long as that record does', () => {
  const text = '{ "groups": { "p": { "b": "x" /* ? */ }, "q": { "b": "y" } } }'
  const settings = fromJson(Settings, text, forgiving)
  settings.groups = { p: { a: 1 } }
  expect(toJson(settings, forgiving)).toBe('{ "groups": { "p": { "b": "x" /* ? */, "a": 1 } } }')
})

test('a bad member stays when an existing object keeps its own value', () => {
  const settings = fromJson(new Settings({ theme: 'b' }), '{"theme":"z"}', forgiving)
  expect([settings.theme, toJson(settings, forgiving)]).toEqual(['b', '{"theme":"z"}'])
})

class Cell extends GObject.with({ properties: { title: param.string() } }) {}
class Code extends Cell.with({ properties: { runs: param.int() } }) {
  static {
    this.register('PreservedCode')
  }
}
class Prose extends Cell.with({ properties: { words: param.int() } }) {
  static {
    this.register('PreservedProse')
  }
}
class Notebook extends GObject.with({ properties: { cells: ListStore.param(Cell) } }) {}

test.each([
  ['$type', 'PreservedCode', 'PreservedProse', true],
  ['kind', 'code', 'prose', { member: 'kind', classes: { code: Code, prose: Prose } }],
])('a new or replaced row gets its own %s, and the others keep their text', (tag, code, prose, typeTags) => {
  const options = { ...keep, typeTags }
  const row = (name, rest) => `{ "${tag}": "${name}", ${rest} }`
  const file = (...rows) => `{ "cells": [${rows.join(', ')}] }`
  const text = file(row(code, '"runs": 1, "x": 1.0'), row(code, '"runs": 2, "y": 2.0'))
  const notebook = fromJson(Notebook, text, options)
  expect(toJson(notebook, options)).toBe(text)
  notebook.cells.first.runs = 5
  notebook.cells.remove(1)
  notebook.cells.append(new Prose({ words: 3 }))
  notebook.cells.append(new Code({ runs: 4 }))
  expect(toJson(notebook, options)).toBe(
    file(row(code, '"runs": 5, "x": 1.0'), row(prose, '"words": 3'), row(code, '"runs": 4')),
  )
})

test('an edit is saved through the hooks, and what they skip stays as the file has it', () => {
  class Login extends GObject.with({
    properties: { seconds: param.int(), token: param.string() },
    implements: [Serializable],
  }) {
    serializeProperty(pspec, value) {
      return pspec.name === 'token' ? SKIP : value * 1000
    }
    deserializeProperty(pspec, json, standard) {
      return pspec.name === 'seconds' ? json / 1000 : standard()
    }
  }
  const text = '{ "seconds": 2e3 /* ms */, "token": "old", "x": 1.0 }'
  const login = fromJson(Login, text, keep)
  expect([login.seconds, toJson(login, keep)]).toEqual([2, text])
  login.seconds = 3
  login.token = 'secret'
  expect(toJson(login, keep)).toBe('{ "seconds": 3000 /* ms */, "token": "old", "x": 1.0 }')
})

test('what a handler changes in answer to a load is an edit', () => {
  const settings = new Settings()
  settings.connect('notify::sizes', () => (settings.theme = 'b'))
  fromJson(settings, '{ "theme": "a", "sizes": { "a": 1 } }', keep)
  expect(toJson(settings, keep)).toBe('{ "theme": "b", "sizes": { "a": 1 } }')
})

test.each([
  ['kind', {}],
  ['kind', { references: true }],
  ['sort', {}],
])('a row that a merge keeps in its subclass gets the tag "%s", with %j', (member, more) => {
  class Row extends GObject.with({ properties: { id: param.int({ identifier: true }) } }) {}
  class Special extends Row.with({ properties: { sort: param.string({ default: 'special' }) } }) {}
  const format = {
    ...keep,
    ...more,
    merge: true,
    typeTags: { member, classes: { row: Row, special: Special } },
  }
  const rows = new ListStore(Row, [new Row({ id: 1 }), new Special({ id: 2 })])
  fromJson(rows, '[{ "id": 1 }, { "id": 2 }]', format)
  expect(serialize(rows, format)).toEqual([{ id: 1 }, { id: 2, [member]: 'special' }])
})

test('what a graph removes and clears in answer to a load is an edit', () => {
  class Row extends GObject.with({
    properties: {
      id: param.int({ identifier: true }),
      parent: param.ref(() => Row, { onRemove: 'remove' }),
      see: param.ref(() => Row),
    },
  }) {}
  const rows = deserialize(new ListStore(Row), [{ id: 1 }, { id: 2, parent: 1 }])
  const graph = new ObjectGraph(rows)
  fromJson(rows, '[{ "id": 2 }, { "id": 3, "see": 2 }]', { ...keep, merge: true })
  expect(serialize(rows, keep)).toEqual([{ id: 3, see: null }])
  graph.dispose()
})
