// Bundles and minifies the app's page, and uses it in Chromium under a policy that forbids eval.
import assert from 'node:assert/strict'
import { once } from 'node:events'
import { readFile } from 'node:fs/promises'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { join } from 'node:path'
import type { Browser, Page } from 'playwright-core'
import { run, tool } from './commands.js'
import { manifest } from './entries.js'
import { expected } from './programs.js'

const POLICY =
  "default-src 'none'; script-src 'self'; style-src 'self'; img-src data:; require-trusted-types-for 'script'"

/** Each writes page.js and page.css in a folder of its own name. */
const BUNDLERS = {
  esbuild: ['page.js', '--bundle', '--minify', '--format=esm', '--outdir=esbuild'],
  vite: ['build', '--config', 'vite.config.mjs'],
}

/** The editor's styles reach the bundle, need nothing from the page, and take the page's colours. */
async function checkStyles(page: Page): Promise<void> {
  const styleOf = (selector: string, name: string): Promise<string> =>
    page
      .locator(selector)
      .first()
      .evaluate((element, key) => getComputedStyle(element).getPropertyValue(key), name)
  assert.equal(await styleOf('.gobject-editor', 'display'), 'grid')
  assert.match(await styleOf('.gobject-value', 'background-color'), /^rgba\(136, 136, 136, /)
  await page.evaluate(() => document.body.style.setProperty('--gobject-value-background', 'red'))
  assert.equal(await styleOf('.gobject-value', 'background-color'), 'rgb(255, 0, 0)')
}

async function use(page: Page, url: string): Promise<void> {
  const faults: string[] = []
  page.on('pageerror', (error) => faults.push(String(error)))
  // An eval inside try/catch throws nothing that we could see, but it still raises this event.
  await page.addInitScript(() =>
    addEventListener('securitypolicyviolation', (event) => console.error(`Blocked: ${event.blockedURI}`)),
  )
  page.on('console', (message) => {
    if (['error', 'warning'].includes(message.type())) faults.push(message.text())
  })
  await page.goto(url)
  assert.deepEqual(faults, [])

  assert.equal(`${await page.textContent('pre')}\n`, await expected('report', 'drawing'))
  await checkStyles(page)
  await page.fill('#target', '25')
  await page.getByRole('heading', { name: '77 °F' }).waitFor()
  for (const framework of ['React', 'Vue', 'Svelte']) await page.getByText(`${framework} sees 25`).waitFor()
  await page.fill('#target', '99')
  assert.equal(await page.locator('#target:invalid').count(), 1)
  assert.equal(await page.getByLabel('Target').inputValue(), '25')
  assert.deepEqual(await page.locator('li').allTextContents(), ['ATTIC'])
  await page.getByLabel('Mode').selectOption('heat')
  assert.deepEqual(await page.locator('li').allTextContents(), ['HALL', 'ATTIC'])
  assert.deepEqual(faults, [])
}

export async function checkBundles(app: string, browser: Browser): Promise<void> {
  // Unlike these bundlers, webpack drops a style sheet that is said to have no side effects.
  assert.deepEqual(manifest.sideEffects, ['**/*.css'])
  const html = await readFile(join(app, 'index.html'))
  const files = new Map<string | undefined, [type: string, body: Buffer]>()
  for (const [bundler, args] of Object.entries(BUNDLERS)) {
    await run(app, tool(bundler), ...args)
    files.set(`/${bundler}/`, ['text/html', html])
    files.set(`/${bundler}/page.js`, ['text/javascript', await readFile(join(app, bundler, 'page.js'))])
    files.set(`/${bundler}/page.css`, ['text/css', await readFile(join(app, bundler, 'page.css'))])
  }

  const server = createServer((request, response) => {
    const [type, body] = files.get(request.url) ?? ['text/plain']
    response
      .writeHead(body ? 200 : 404, { 'content-type': type, 'content-security-policy': POLICY })
      .end(body)
  })
  try {
    await once(server.listen(0, '127.0.0.1'), 'listening')
    const { port } = server.address() as AddressInfo
    for (const bundler of Object.keys(BUNDLERS)) {
      const page = await browser.newPage()
      await use(page, `http://127.0.0.1:${port}/${bundler}/`)
      await page.close()
    }
  } finally {
    server.close()
  }
}
