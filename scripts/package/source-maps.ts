// What a user's tools make of the installed source maps: Node's stack traces, a browser's debugger and an editor.
import assert from 'node:assert/strict'
import { once } from 'node:events'
import { cp, readFile, writeFile } from 'node:fs/promises'
import { createServer } from 'node:http'
import { SourceMap, type SourceMapPayload } from 'node:module'
import type { AddressInfo } from 'node:net'
import { extname, join } from 'node:path'
import type { Browser } from 'playwright-core'
import { createServer as createViteServer } from 'vite'
import { feed, root, run, tool } from './commands.js'

/** A place in a file. The line counts from 1, and `code` is the rest of that line. */
interface Place {
  readonly file: string
  readonly line: number
  readonly code: string
}

const placeIn = (file: string, text: string, line: number, column: number): Place => ({
  file: file.replace(/.*\/gobject-ts\//, ''),
  line,
  code: text.split('\n')[line - 1]!.slice(column - 1),
})

function framesOf(stack: string): { location: string; line: number; column: number }[] {
  const frames = stack.matchAll(/^ +at (?:.* \()?(.+):(\d+):(\d+)\)?$/gm)
  return Array.from(frames, ([, location, line, column]) => ({
    location: location!,
    line: Number(line),
    column: Number(column),
  }))
}

/** The first `text` in a file of the checkout. */
async function placeOf(file: string, text: string): Promise<Place> {
  const lines = (await readFile(join(root, file), 'utf8')).split('\n')
  const index = lines.findIndex((line) => line.includes(text))
  assert(index >= 0, `${file} has no "${text}"`)
  return { file, line: index + 1, code: lines[index]!.slice(lines[index]!.indexOf(text)) }
}

/** Checks the library's part of the stack of fault.js, and returns it. */
async function traceInNode(folder: string): Promise<Place[]> {
  const program = "await import('./fault.js'); console.log(stack)"
  const stack = await run(
    folder,
    process.execPath,
    '--enable-source-maps',
    '--input-type=module',
    '-e',
    program,
  )
  const frames = framesOf(stack).filter(({ location }) => location.includes('/node_modules/gobject-ts/'))
  const places = await Promise.all(
    frames.map(async ({ location, line, column }) =>
      placeIn(location, await readFile(location, 'utf8'), line, column),
    ),
  )
  assert.deepEqual(places[0], await placeOf('src/base/errors.ts', 'new GObjectError(code, message)'))
  assert.equal(places.at(-1)!.file, 'src/object/gobject.ts')
  return places
}

async function download(url: URL | string): Promise<string> {
  const response = await fetch(url)
  assert(response.ok, `${String(url)} is not served`)
  return response.text()
}

/** A browser leaves `stack` as it is. Its debugger follows the script to the map, and the map to the source. */
async function traceInBrowser(browser: Browser, url: string): Promise<Place[]> {
  const page = await browser.newPage()
  await page.goto(url)
  const stack = await page.evaluate<string>('globalThis.stack')
  await page.close()
  const places = framesOf(stack).map(async ({ location, line, column }) => {
    const mapUrl = new URL(
      /^\/\/# sourceMappingURL=(.+)/m.exec(await download(location))?.[1] ?? '',
      location,
    )
    if (mapUrl.href === location) return placeIn(location, await download(location), line, column)
    const payload = JSON.parse(await download(mapUrl)) as SourceMapPayload
    const entry = new SourceMap(payload).findEntry(line - 1, column - 1)
    assert('originalSource' in entry, `${location}:${line}:${column} is not mapped`)
    const source = new URL(entry.originalSource, mapUrl.protocol === 'data:' ? location : mapUrl)
    const text =
      payload.sourcesContent?.[payload.sources.indexOf(entry.originalSource)] ?? (await download(source))
    return placeIn(source.pathname, text, entry.originalLine + 1, entry.originalColumn + 1)
  })
  return (await Promise.all(places)).filter(({ file }) => !file.endsWith('/fault.js'))
}

const IMPORT_MAP = JSON.stringify({
  imports: {
    'gobject-ts': '/node_modules/gobject-ts/dist/index.js',
    'alien-signals/system': '/node_modules/alien-signals/esm/system.mjs',
    eventemitter3: '/node_modules/eventemitter3/dist/eventemitter3.esm.js',
  },
})

const pageWith = (script: string, head = ''): string =>
  `<!doctype html><link rel="icon" href="data:,">${head}<script type="module" src="${script}"></script>`

async function checkBrowser(app: string, browser: Browser, inNode: Place[]): Promise<void> {
  const folder = join(app, 'maps')
  const options = ['--bundle', '--minify', '--sourcemap', '--format=esm', '--outdir=esbuild']
  await run(folder, tool('esbuild'), 'fault.js', ...options)
  await writeFile(join(folder, 'esbuild.html'), pageWith('esbuild/fault.js'))
  await writeFile(
    join(folder, 'unbundled.html'),
    pageWith('fault.js', `<script type="importmap">${IMPORT_MAP}</script>`),
  )
  await writeFile(join(folder, 'vite.html'), pageWith('./fault.js'))

  const files = createServer((request, response) => {
    const { pathname } = new URL(request.url!, 'http://127.0.0.1')
    const type = extname(pathname) === '.html' ? 'text/html' : 'text/javascript'
    readFile(join(app, pathname)).then(
      (body) => response.writeHead(200, { 'content-type': `${type}; charset=utf-8` }).end(body),
      () => response.writeHead(404).end(),
    )
  })
  await once(files.listen(0, '127.0.0.1'), 'listening')
  const origin = `http://127.0.0.1:${(files.address() as AddressInfo).port}`
  const vite = await createViteServer({
    root: app,
    configFile: false,
    logLevel: 'error',
    server: { host: '127.0.0.1', port: 0, hmr: false, watch: null },
    // As docs/reference/setup.md advises: Vite reads no source maps in the packages that it bundles.
    optimizeDeps: { noDiscovery: true, exclude: ['gobject-ts'], include: ['gobject-ts > eventemitter3'] },
  })
  try {
    await vite.listen()
    // Bundlers may move a call's column.
    const linesOf = (places: Place[]): string[] => places.map(({ file, line }) => `${file}:${line}`)
    const pages = [
      `${origin}/maps/unbundled.html`,
      `${origin}/maps/esbuild.html`,
      `${vite.resolvedUrls!.local[0]}maps/vite.html`,
    ]
    for (const url of pages) {
      const places = await traceInBrowser(browser, url)
      assert.deepEqual(
        { url, top: places[0], lines: linesOf(places) },
        { url, top: inNode[0], lines: linesOf(inNode) },
      )
    }
  } finally {
    await vite.close()
    files.close()
  }
}

/** Asks the server behind most editors, which follows declaration maps where the language service does not. */
async function checkDefinition(folder: string): Promise<void> {
  const file = join(folder, 'definition.ts')
  await writeFile(file, "import { transaction } from 'gobject-ts'")
  await writeFile(
    join(folder, 'tsconfig.json'),
    '{ "compilerOptions": { "module": "nodenext", "noLib": true, "types": [] } }',
  )
  const requests = [
    { command: 'open', arguments: { file } },
    { command: 'definition', arguments: { file, line: 1, offset: 'import { t'.length } },
  ]
  const server = join(root, 'node_modules/typescript-5/bin/tsserver')
  const input = requests
    .map((request, seq) => `${JSON.stringify({ seq, type: 'request', ...request })}\n`)
    .join('')
  const output = await feed(input, folder, process.execPath, server, '--disableAutomaticTypingAcquisition')
  const answer = output.split('\n').find((line) => line.includes('"command":"definition"'))
  const { body } = JSON.parse(answer!) as {
    body: [{ file: string; start: { line: number; offset: number } }]
  }
  const [{ file: found, start }] = body
  assert.deepEqual(
    placeIn(found, await readFile(found, 'utf8'), start.line, start.offset),
    await placeOf('src/transaction/transaction.ts', 'transaction<'),
  )
}

export async function checkSourceMaps(app: string, browser: Browser): Promise<void> {
  const folder = join(app, 'maps')
  await cp(join(root, 'test/package/maps'), folder, { recursive: true })
  await checkBrowser(app, browser, await traceInNode(folder))
  await checkDefinition(folder)
}
