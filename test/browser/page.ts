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
import type { Browser, Page } from 'playwright-core'
import { compile } from 'svelte/compiler'
import { afterAll, afterEach, beforeAll, beforeEach, expect, onTestFinished } from 'vitest'
import { compileScript, parse } from 'vue/compiler-sfc'
import { isFirefox, launchBrowser, openPage } from './browsers.js'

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

async function serve(entry: URL, { react }: PageOptions): Promise<Server> {
  const { outputFiles } = await build({
    entryPoints: [fileURLToPath(entry)],
    bundle: true,
    write: false,
    format: 'esm',
    target: 'es2022',
    jsx: 'automatic',
    define: { 'process.env.NODE_ENV': '"development"' },
    alias: react === 18 ? { react: 'react-18', 'react-dom': 'react-dom-18' } : {},
    plugins: [fromSource, reactCompiler(react ?? 19), svelte, vue, recipes],
  })
  const server = createServer((request, response) => {
    const isScript = request.url === '/entry.js'
    response.setHeader('content-type', `text/${isScript ? 'javascript' : 'html'}; charset=utf-8`)
    response.end(isScript ? outputFiles[0]!.contents : HTML)
  })
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve))
  return server
}

/** For a server that must come back on the same port. */
export async function freePort(): Promise<number> {
  const probe = createServer().listen(0, '127.0.0.1')
  await once(probe, 'listening')
  const { port } = probe.address() as AddressInfo
  await once(probe.close(), 'close')
  return port
}

// The blocks of a file share one browser.
let browser: Browser | undefined
afterAll(() => browser?.close())

/** Firefox reports a WebSocket that fails as it does an uncaught error, but without a name. */
const isThrown = ({ name, message }: Error): boolean => name !== '' || !message.includes(' ws://')

const newContext = ({ timezoneId }: PageOptions = {}) =>
  browser!.newContext({ locale: 'en-US', timezoneId, viewport: VIEWPORT })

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
async function wipe(page: Page): Promise<Page> {
  await page.removeAllListeners(undefined, { behavior: 'ignoreErrors' })
  // A page may save once more as it is left.
  await page.evaluate('Storage.prototype.setItem = () => {}, localStorage.clear(), sessionStorage.clear()')
  if (!isDeepStrictEqual(page.viewportSize(), VIEWPORT)) await page.setViewportSize(VIEWPORT)
  return page
}

/**
 * Gives each test of a file or `describe` block a fresh, empty page that has run the module `entry`.
 * An uncaught error in the page fails the test.
 */
export function usePage(entry: URL, options: PageOptions = {}): () => Page {
  let server: Server | undefined
  let page: Page | undefined
  let errors: Error[] = []

  beforeAll(async () => {
    server = await serve(entry, options)
    browser ??= await launchBrowser()
  })

  beforeEach(async () => {
    errors = []
    page ??= await openPage(await newContext(options))
    page.on('pageerror', (error) => isThrown(error) && errors.push(error))
    await page.goto(`http://127.0.0.1:${(server!.address() as AddressInfo).port}/`)
  })

  afterEach(async () => {
    // A round trip lets an error from the test's last step arrive.
    await page?.evaluate('0')
    const used = page
    page = undefined
    // Firefox takes seconds to open a window, so its tests take turns in one.
    if (used && isFirefox) page = await wipe(used)
    else await used?.context().close()
    if (errors.length > 0) throw new Error(`The page threw: ${errors.join('; ')}`, { cause: errors[0] })
  })

  afterAll(async () => {
    await page?.context().close()
    server?.close()
  })

  return () => page!
}
