import { spawnSync } from 'node:child_process'
import * as fs from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { GObject, ListStore, param } from 'gobject-ts'
import { deserialize, fromJson, JsonParser, Serializable, toJson } from 'gobject-ts/json'
import { loadJsonFile, saveJsonFile } from 'gobject-ts/json/node'
import { expect, onTestFinished, test } from 'vitest'

class Note extends GObject.with({ properties: { title: param.string() } }) {}

function fileWith(content) {
  const folder = fs.mkdtempSync(join(tmpdir(), 'json-size-'))
  onTestFinished(() => fs.rmSync(folder, { recursive: true }))
  const file = join(folder, 'note.json')
  fs.writeFileSync(file, content)
  return file
}

const text = '{"title":"é"}'
const tooLarge = (limit) => ({
  code: 'json-limit',
  message: expect.stringContaining(`limit of ${limit} that "maxSize" sets`),
})

test('maxSize counts the characters of a string and the bytes of all else', async () => {
  const file = fileWith(text)
  const loads: [number, (options) => unknown][] = [
    [13, (options) => fromJson(Note, text, options)],
    [14, (options) => fromJson(Note, Buffer.from(text), options)],
    [14, (options) => loadJsonFile(Note, file, options)],
    [14, (options) => loadJsonFile(new JsonParser(), file, options)],
    [14, (options) => new JsonParser().loadFromStream(new Blob([text]).stream(), options)],
  ]
  for (const [size, load] of loads) {
    const attempt = async (maxSize) => load({ maxSize })
    expect(await attempt(size)).toMatchObject({ title: 'é' })
    await expect(attempt(size - 1)).rejects.toMatchObject(tooLarge(`${size - 1} bytes`))
    for (const wrong of [0, 1.5, NaN, '9', null, 2 ** 28 + 1])
      await expect(attempt(wrong)).rejects.toMatchObject({ code: 'invalid-argument' })
  }
})

test.each([' '.repeat(1024), new Uint8Array(1024)])(
  'a stream is cancelled at the chunk that passes maxSize',
  async (chunk) => {
    const seen = { chunks: 0, isCancelled: false }
    async function* endless() {
      try {
        for (; ; seen.chunks++) yield chunk
      } finally {
        seen.isCancelled = true
      }
    }
    const loading = new JsonParser().loadFromStream(endless(), { maxSize: 2 ** 20 })
    await expect(loading).rejects.toMatchObject(tooLarge('1 MiB'))
    expect(seen).toEqual({ chunks: 1024, isCancelled: true })
  },
)

test('a save that maxSize would refuse to load leaves the old file', async () => {
  const file = fileWith(text)
  const saving = saveJsonFile(new Note({ title: 'longer' }), file, { maxSize: 14 })
  await expect(saving).rejects.toMatchObject(tooLarge('14 bytes'))
  expect(fs.readFileSync(file, 'utf8')).toBe(text)
})

test("a load leaves the caller's rows, a migration's and a hook's as they are", () => {
  const rows = [{ title: 'a' }]
  deserialize(new ListStore(Note), rows)
  fromJson(new ListStore(Note), '[]', { version: 2, migrations: { 1: () => rows } })
  expect(rows).toStrictEqual([{ title: 'a' }])

  class Twice extends GObject.with({
    properties: { notes: ListStore.param(Note) },
    implements: [Serializable],
  }) {
    override deserializeProperty(_pspec, _json, standard) {
      standard()
      return standard()
    }
  }
  const nested = '[{"notes":[{"title":"a"}]},{"notes":[{"title":"b"}]}]'
  expect(toJson(fromJson(new ListStore(Twice), nested))).toBe(nested)
})

test('a large document loads in a heap that could not hold its rows beside its objects', () => {
  const program = `
    import { GObject, ListStore, param } from './dist/index.js'
    import { fromJson } from './dist/json/index.js'
    class Row extends GObject.with({ properties: { id: param.int() } }) {}
    const text = '[' + '{},'.repeat(599_999) + '{}]'
    console.log(fromJson(new ListStore(Row), text).nItems)`
  const flags = ['--max-old-space-size=108', '--max-semi-space-size=1', '--input-type=module']
  expect(spawnSync(process.execPath, [...flags, '-e', program], { encoding: 'utf8' }).stdout).toBe('600000\n')
}, 60_000)
