/// <reference types="node" />
import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { createServer, type Server } from 'node:http'
import { createRequire } from 'node:module'
import type { AddressInfo } from 'node:net'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { isDeepStrictEqual } from 'node:util'
import { build, type Plugin } from 'esbuild'
import type { Page } from 'playwright-core'
import { compile } from 'svelte/compiler'
import { afterAll, afterEach, beforeAll, beforeEach, expect, onTestFinished } from 'vitest'
import { compileScript, parse } from 'vue/compiler-sfc'
import { isFirefox, openPage, workerBrowser } from './browsers.js'

const src = fileURLToPath(new URL('../../src', import.meta.url))

/** For `describe.each`, to run a file's tests on each version. To save time, Firefox runs only the latest. */
export const REACT_VERSIONS = isFirefox ? ([19] as const) : ([18, 19] as const)

interface PageOptions {
  /** The version that `react` and `react-dom` resolve to. The default is 19. */
  react?: (typeof REACT_VERSIONS)[number]
  /** An IANA name such as `Asia/Tokyo`. The default is the machine's. */
  timezoneId?: string
}

const VIEWPORT = { width: 1280, height: 720 }

// Firefox has its own name for `gc`. From the last control its Tab goes to the toolbar, and no `change` fires.
const PRELUDE = `globalThis.gc ??= () => TestUtils.gc()
addEventListener('DOMContentLoaded', () =>
  document.body.after(Object.assign(document.createElement('span'), { tabIndex: 0 })))`

const HTML = `<!doctype html><html lang="en"><meta charset="utf-8"><title>Test</title>
<link rel="icon" href="data:,"><script>${PRELUDE}</script>
<script type="module" src="/entry.js"></script><body></body></html>`

const fromSource: Plugin = {
  name: 'gobject-ts from source',
  setup(bundler) {
    bundler.onResolve({ filter: /^gobject-ts(\/|$)/ }, ({ path }) => ({
      path: join(src, path.slice('gobject-ts'.length), 'index.ts'),
    }))
  },
}

const svelte: Plugin = {
  name: 'svelte',
  setup(bundler) {
    bundler.onLoad({ filter: /\.svelte$/ }, ({ path }) => ({
      contents: compile(readFileSync(path, 'utf8'), {
        filename: path,
        experimental: { async: path.endsWith('.async.svelte') },
      }).js.code,
    }))
  },
}

const reactCompiler = (version: number): Plugin => ({
  name: 'React Compiler',
  setup(bundler) {
    bundler.onLoad({ filter: /-compiled\.jsx$/ }, async ({ path }) => {
      const { transformFileAsync } = createRequire(import.meta.url)('@babel/core')
      const { code } = await transformFileAsync(path, {
        parserOpts: { plugins: ['jsx'] },
        plugins: [['babel-plugin-react-compiler', { target: String(version), panicThreshold: 'all_errors' }]],
      })
      return { contents: code, loader: 'jsx' }
    })
  },
})

const vue: Plugin = {
  name: 'vue',
  setup(bundler) {
    bundler.onLoad({ filter: /\.vue$/ }, ({ path }) => {
      const { descriptor } = parse(readFileSync(path, 'utf8'), { filename: path })
      return { contents: compileScript(descriptor, { id: path, inlineTemplate: true }).content }
    })
  },
}

/** `import … from 'recipe:Lit'` gives the first sample under that heading of docs/guide/frameworks.md. */
const recipes: Plugin = {
  name: 'recipes',
  setup(bundler) {
    bundler.onResolve({ filter: /^recipe:/ }, ({ path }) => ({
      path: path.slice('recipe:'.length),
      namespace: 'recipe',
    }))
    bundler.onLoad({ filter: /./, namespace: 'recipe' }, ({ path }) => {
      const [, section] = readFileSync(join(src, '../docs/guide/frameworks.md'), 'utf8').split(
        `\n## ${path}\n`,
      )
      return { contents: /```ts\n(.*?)```/s.exec(section!)![1], loader: 'ts', resolveDir: src }
    })
  },
}

async function bundle(entry: URL, react: number): Promise<Uint8Array> {
  const { outputFiles } = await build({
    entryPoints: [fileURLToPath(entry)],
    bundle: true,
    write: false,
    format: 'esm',
    target: 'es2022',
    jsx: 'automatic',
    define: { 'process.env.NODE_ENV': '"development"' },
    alias: react === 18 ? { react: 'react-18', 'react-dom': 'react-dom-18' } : {},
    plugins: [fromSource, reactCompiler(react), svelte, vue, recipes],
  })
  return outputFiles[0]!.contents
}

const usedPorts = new Set<number>()

/** Listens on a port that this worker has never used, so a page from there starts with empty storage and cache. */
async function listenOnNewPort(server: Server): Promise<number> {
  for (;;) {
    await once(server.listen(0, '127.0.0.1'), 'listening')
    const { port } = server.address() as AddressInfo
    if (!usedPorts.has(port)) {
      usedPorts.add(port)
      return port
    }
    await once(server.close(), 'close')
  }
}

/** For a server that must come back on the same port. It never gives one twice. */
export async function freePort(): Promise<number> {
  const probe = createServer()
  const port = await listenOnNewPort(probe)
  await once(probe.close(), 'close')
  return port
}

const bundles = new Map<string, Uint8Array>()

async function serve(entry: URL, { react = 19 }: PageOptions): Promise<Server> {
  const key = `${entry.href} on React ${react}`
  if (!bundles.has(key)) bundles.set(key, await bundle(entry, react))
  const server = createServer((request, response) => {
    const isScript = request.url === '/entry.js'
    response.setHeader('content-type', `text/${isScript ? 'javascript' : 'html'}; charset=utf-8`)
    // A browser keeps the compiled code of a script that it may cache.
    if (isScript) response.setHeader('cache-control', 'max-age=3600')
    response.end(isScript ? bundles.get(key) : HTML)
  })
  await listenOnNewPort(server)
  return server
}

/** Firefox reports a WebSocket that fails as it does an uncaught error, but without a name. */
const isThrown = ({ name, message }: Error): boolean => name !== '' || !message.includes(' ws://')

const newContext = async ({ timezoneId }: PageOptions = {}) =>
  (await workerBrowser()).newContext({ locale: 'en-US', timezoneId, viewport: VIEWPORT })

/**
 * Opens the address of `page` once more, until the test ends. The two share their storage and channels, unless the new
 * one `isStranger`. An uncaught error in it fails the test.
 */
export async function openTab(page: Page, { isStranger = false } = {}): Promise<Page> {
  const tab = await openPage(isStranger ? await newContext() : page.context())
  const errors: Error[] = []
  tab.on('pageerror', (error) => isThrown(error) && errors.push(error))
  onTestFinished(async () => {
    if (isStranger) await tab.context().close()
    else await tab.close()
    expect(errors).toEqual([])
  })
  await tab.goto(page.url())
  return tab
}

/** Clears what a test may leave behind that outlasts the next navigation. */
async function wipe(page: Page): Promise<void> {
  await page.removeAllListeners(undefined, { behavior: 'ignoreErrors' })
  // A page may save once more as it is left.
  await page.evaluate('Storage.prototype.setItem = () => {}, localStorage.clear(), sessionStorage.clear()')
  if (!isDeepStrictEqual(page.viewportSize(), VIEWPORT)) await page.setViewportSize(VIEWPORT)
}

/** A new window costs more than most tests, so they take turns in one. These are the free ones, by time zone. */
const idlePages = new Map<string | undefined, Page>()

/**
 * Gives each test of a file or `describe` block a freshly loaded, empty page that has run the module `entry`.
 * An uncaught error in the page fails the test.
 */
export function usePage(entry: URL, options: PageOptions = {}): () => Page {
  const { timezoneId } = options
  let server: Server | undefined
  let page: Page | undefined
  let errors: Error[] = []

  beforeAll(async () => {
    server = await serve(entry, options)
  })

  beforeEach(async () => {
    errors = []
    page = idlePages.get(timezoneId) ?? (await openPage(await newContext(options)))
    idlePages.delete(timezoneId)
    page.on('pageerror', (error) => isThrown(error) && errors.push(error))
    await page.goto(`http://127.0.0.1:${(server!.address() as AddressInfo).port}/`)
    // Firefox sends no `blur` or `change` in a window that another has taken the focus from.
    if (isFirefox && !(await page.evaluate('document.hasFocus()'))) await page.bringToFront()
  })

  afterEach(async ({ task }) => {
    const used = page
    page = undefined
    if (!used) return
    // A test that broke off may have left a key or a button down, or the page stuck.
    if (task.result?.state === 'fail') await used.context().close()
    else {
      // A round trip lets an error from the test's last step arrive.
      await used.evaluate('0')
      await wipe(used)
      idlePages.set(timezoneId, used)
    }
    if (errors.length > 0) throw new Error(`The page threw: ${errors.join('; ')}`, { cause: errors[0] })
  })

  afterAll(() => void server?.close())

  return () => page!
}
