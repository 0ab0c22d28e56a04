import { spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import * as fs from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'
import { buildSync } from 'esbuild'
import { GObject, ListStore, param } from 'gobject-ts'
import { JsonGenerator, JsonParser } from 'gobject-ts/json'
import { loadJsonFile, saveJsonFile } from 'gobject-ts/json/node'
import { afterEach, beforeEach, expect, test } from 'vitest'

class Book extends GObject.with({ properties: { title: param.string(), pageCount: param.int() } }) {}

const windows = process.platform === 'win32'
let folder, file
const content = (path = file) => fs.readFileSync(path, 'utf8')

beforeEach(() => {
  folder = fs.mkdtempSync(join(tmpdir(), 'json-files-'))
  file = join(folder, 'book.json')
})
afterEach(() => fs.rmSync(folder, { recursive: true }))

/** A program that saves 50 MB to the file. Bundling it also shows that the entry survives a bundler. */
function bundleSaver() {
  const outfile = join(folder, 'saver.mjs')
  const contents = `import { saveJsonFile } from './src/json/node/index.ts'
    await saveJsonFile(['x'.repeat(5e7)], ${JSON.stringify(file)})`
  const resolveDir = fileURLToPath(new URL('../../..', import.meta.url))
  buildSync({ stdin: { contents, resolveDir }, bundle: true, platform: 'node', format: 'esm', outfile })
  return outfile
}

test('a saved object loads into a class, an object or a parser', async () => {
  await saveJsonFile(new Book({ title: 'É', pageCount: 3 }), pathToFileURL(file), { camelCase: true })
  expect((await loadJsonFile(Book, file)).title).toBe('É')
  const book = new Book()
  expect(await loadJsonFile(book, file)).toBe(book)
  expect(book.pageCount).toBe(3)
  expect(await loadJsonFile(new JsonParser(), file)).toEqual({ title: 'É', pageCount: 3 })
})

test('a generator is saved in its own layout', async () => {
  await saveJsonFile(new JsonGenerator({ root: [1], pretty: true, indent: 1 }), file)
  expect(content()).toBe('[\n 1\n]')
})

test('errors name the file and keep their code', async () => {
  const named = (code) => ({ code, message: expect.stringContaining(file) })
  await expect(loadJsonFile(Book, file)).rejects.toMatchObject(named('ENOENT'))
  await expect(saveJsonFile(1, join(file, 'a.json'))).rejects.toMatchObject(named('ENOENT'))
  fs.writeFileSync(file, '{\n"page-count": 1,,}')
  await expect(loadJsonFile(Book, file)).rejects.toMatchObject({ ...named('invalid-json'), line: 2 })
  fs.truncateSync(file, 2 ** 28 + 1)
  await expect(loadJsonFile(Book, file)).rejects.toMatchObject(named('json-limit'))
  fs.rmSync(file)
  fs.mkdirSync(file)
  await expect(loadJsonFile(Book, file)).rejects.toMatchObject(named('EISDIR'))
  await expect(saveJsonFile(1, file)).rejects.toMatchObject(named('invalid-argument'))
})

test('a refused or aborted save leaves the old file and nothing else', async () => {
  fs.writeFileSync(file, '1')
  await expect(saveJsonFile([NaN], file)).rejects.toThrow(file)
  const controller = new AbortController()
  const watcher = fs.watch(folder, () => controller.abort('stop'))
  await expect(saveJsonFile(['x'.repeat(1e7)], file, { signal: controller.signal })).rejects.toBe('stop')
  watcher.close()
  expect([content(), fs.readdirSync(folder)]).toEqual(['1', ['book.json']])
})

test.skipIf(windows)('saving keeps the mode and writes through a link, even a dangling one', async () => {
  const link = join(folder, 'link.json')
  fs.symlinkSync('book.json', link)
  await saveJsonFile(1, link)
  fs.chmodSync(file, 0o660)
  await saveJsonFile(2, link)
  expect([content(), fs.statSync(file).mode & 0o777, fs.readlinkSync(link)]).toEqual([
    '2',
    0o660,
    'book.json',
  ])
})

test.skipIf(windows)('a loop of links is refused', async () => {
  fs.symlinkSync('book.json', file)
  await expect(saveJsonFile(1, file)).rejects.toMatchObject({ code: 'ELOOP' })
})

test('of concurrent saves the last call wins, with the value that it had then', async () => {
  const last = ['last']
  const saves = [['x'.repeat(1e7)], [1], last].map((value) => saveJsonFile(value, file))
  last.push('later')
  await Promise.all(saves)
  expect([content(), fs.readdirSync(folder)]).toEqual(['["last"]', ['book.json']])
})

test.skipIf(windows)('a write that fails midway leaves the old file and no temporary one', () => {
  fs.writeFileSync(file, '1')
  const { stderr } = spawnSync('sh', ['-c', 'ulimit -f 8 && exec "$0" "$1"', process.execPath, bundleSaver()])
  expect(String(stderr)).toContain(`Cannot save "${file}": EFBIG`)
  expect([content(), fs.readdirSync(folder).sort()]).toEqual(['1', ['book.json', 'saver.mjs']])
})

test.skipIf(windows)('a kill midway leaves the old file whole', async () => {
  const saver = bundleSaver()
  const interrupted = () => fs.readdirSync(folder).some((name) => name.endsWith('.tmp'))
  // On a busy machine the kill may land after the rename, which proves nothing.
  for (let attempt = 0; attempt < 10 && !interrupted(); attempt++) {
    fs.writeFileSync(file, '1')
    const child = spawn(process.execPath, [saver])
    const watcher = fs.watch(folder, () => child.kill('SIGKILL'))
    await once(child, 'exit')
    watcher.close()
  }
  expect([interrupted(), content()]).toEqual([true, '1'])
})

test.skipIf(windows)('a path that names a folder makes no file, also through a link', async () => {
  fs.symlinkSync('out/', file)
  for (const path of [`${folder}/out/`, `${folder}/out/.`, pathToFileURL(`${folder}/out/`), file])
    await expect(saveJsonFile({}, path)).rejects.toThrow(/^Cannot save .*(names a folder|ENOENT)/)
  expect(fs.readdirSync(folder)).toEqual(['book.json'])
})

test('a read-only file is refused, for root too', async () => {
  fs.writeFileSync(file, 'old', { mode: 0o444 })
  await expect(saveJsonFile({}, file)).rejects.toMatchObject({ code: windows ? 'EPERM' : 'EACCES' })
  expect(content()).toBe('old')
})

test.skipIf(windows)('a load waits for the writer of a pipe, and reads to its end', async () => {
  spawnSync('mkfifo', [file])
  const loading = loadJsonFile(Book, file)
  spawn('sh', ['-c', `sleep 0.1; { printf '{"title":'; sleep 0.1; printf '"A"}'; } > "$0"`, file])
  expect((await loading).title).toBe('A')
})

test.skipIf(windows).each(['no', 'a silent'])(
  'an abort ends a load from a pipe with %s writer',
  async (kind) => {
    spawnSync('mkfifo', [file])
    const writer = kind === 'no' ? undefined : fs.openSync(file, 'r+')
    const signal = AbortSignal.timeout(50)
    await expect(loadJsonFile(Book, file, { signal })).rejects.toMatchObject({ name: 'TimeoutError' })
    if (writer) fs.closeSync(writer)
    // Without a reader left, the pipe cannot be opened for writing. Bun closes its copy a moment later.
    const writers = []
    const openUntilRefused = async () => {
      while (writers.length < 100) {
        writers.push(fs.openSync(file, fs.constants.O_WRONLY | fs.constants.O_NONBLOCK))
        await new Promise((resolve) => setTimeout(resolve, 50))
      }
    }
    await expect(openUntilRefused()).rejects.toThrow('ENXIO')
    for (const each of writers) fs.closeSync(each)
  },
)

test('one object of options saves a file and loads it', async () => {
  class Shelf extends GObject.with({
    properties: { books: ListStore.param(Book), open: param.object(Book) },
  }) {}
  const options = { version: 2, migrations: {}, references: true, merge: true, pretty: true, strict: true }
  const book = new Book({ title: 'Maps' })
  const saved = new Shelf({ open: book })
  saved.books.append(book)
  await saveJsonFile(saved, file, options)
  expect(JSON.parse(content()).$version).toBe(2)
  const [shelf, row] = [new Shelf(), new Book()]
  shelf.books.append(row)
  await loadJsonFile(shelf, file, options)
  expect(shelf.open).toBe(row)
  expect(row.title).toBe('Maps')
})

test('an old file is migrated and left as it is, and a newer one is refused by name', async () => {
  const heard: string[] = []
  const options = {
    version: 2,
    migrations: { 1: ({ name, ...rest }) => ({ ...rest, title: name }) },
    onUnknown: (path) => void heard.push(path),
  }
  const text = '{ "$version": "1", /* typed */ "name": "Maps", "pages": 3, }'
  fs.writeFileSync(file, text)
  expect((await loadJsonFile(Book, file, options)).title).toBe('Maps')
  expect([heard, content()]).toEqual([['$.pages'], text])
  fs.writeFileSync(file, '{ "$version": 3 }')
  await expect(loadJsonFile(Book, file, options)).rejects.toThrow(/book\.json.*\$\.\$version.*version 3/)
})
