import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { GObject, ListStore, param } from 'gobject-ts'
import { fromJson, toJson } from 'gobject-ts/json'
import { loadJsonFile, saveJsonFile } from 'gobject-ts/json/node'
import { describe, expect, onTestFinished, test } from 'vitest'
import { formats } from './formats.js'

describe.each(formats)('$name', ({ Model, options, text, edit, change: [before, after] }) => {
  const format = { ...options, preserve: true }

  test('a load and a save give the same text', () => {
    expect(toJson(fromJson(Model, text, format), format)).toBe(text)
  })

  test('so do a merge and a save', () => {
    const merged = fromJson(fromJson(Model, text, options), text, { ...format, merge: true })
    expect(toJson(merged, format)).toBe(text)
  })

  test('one edit changes only its own bytes in the file', async () => {
    const folder = await mkdtemp(join(tmpdir(), 'formats-'))
    onTestFinished(() => rm(folder, { recursive: true }))
    const path = join(folder, 'file.json')
    await writeFile(path, text)
    const object = await loadJsonFile(Model, path, format)
    edit(object)
    await saveJsonFile(object, path, format)
    expect(text.split(before)).toHaveLength(2)
    expect(await readFile(path, 'utf8')).toBe(text.replace(before, after))
  })
})

describe('preserve with the options that describe a format', () => {
  class Node extends GObject {}
  class Text extends Node.with({ properties: { text: param.string() } }) {}
  class File extends GObject.with({
    properties: {
      tabSize: param.int({ json: { name: 'editor.tabSize' } }),
      cellType: param.string(),
      private: param.boolean(),
      mesh: param.int(),
      nodes: ListStore.param(Node),
      updated: param.date({ nullable: true, json: { unit: 'milliseconds' } }),
      created: param.date({ nullable: true }),
      theme: param.enum(['light', 'dark']),
      tags: param.array(param.string()),
    },
  }) {}
  const typeTags = { member: 'type', classes: { text: Text } }
  const format = { preserve: true, lenient: true, typeTags, onInvalid() {} }

  test.each([
    ['{ "editor.tabSize": 2, /* why */ "other": 1 }', { tabSize: 3 }, '2', '3'],
    ['{ "other": 1 }', { tabSize: 3 }, '1', '1, "editor.tabSize": 3'],
    ['{ "cell_type": "code" }', { cellType: 'raw' }, 'code', 'raw'],
    ['{ "private": false, "mesh": 0 }', { mesh: 1 }, '0', '1'],
    ['{ "updated": 1700000000000 }', { updated: new Date(5) }, '1700000000000', '5'],
    ['{ "created": "2020-01-02T03:04:05Z", "mesh": 7 }', { mesh: 8 }, '7', '8'],
    ['{ "theme": "sepia", "mesh": 1 }', { mesh: 2 }, '1', '2'],
    ['{ "theme": "sepia", "mesh": 1 }', { theme: 'dark' }, 'sepia', 'dark'],
    ['{ "tags": ["a", 7], "nodes": 5, "mesh": 1 }', { mesh: 2 }, '1', '2'],
    ['{ "tags": ["a", 7] }', { tags: ['b'] }, '"a", 7', '"b"'],
    ['{ "nodes": [{ "Type": "Text" }], "mesh": 1 }', { mesh: 2 }, '1', '2'],
  ])('%s stays as it is, but for %j', (text, values, before, after) => {
    const file = fromJson(File, text, format)
    expect(toJson(file, format)).toBe(text)
    file.set(values)
    expect(toJson(file, format)).toBe(text.replace(before, after))
  })

  test('a new row has its tag', () => {
    const file = fromJson(File, '{ "nodes": [{ "type": "text", "text": "x" }] }', format)
    file.nodes.append(new Text({ text: 'y' }))
    expect(toJson(file, format)).toBe(
      '{ "nodes": [{ "type": "text", "text": "x" }, { "type": "text", "text": "y" }] }',
    )
  })
})
