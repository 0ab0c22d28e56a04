import { GObject, ListStore, param, SKIP } from 'gobject-ts'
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
