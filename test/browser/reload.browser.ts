import { mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { createServer } from 'vite'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { usePage } from './page.js'

const src = fileURLToPath(new URL('../../src', import.meta.url))
// The harness gives the browser; the page comes from Vite.
const page = usePage(new URL('../../src/index.ts', import.meta.url))
let root
let server

const model = (version) => `
import { defineEnum, GObject, param } from 'gobject-ts'
export const Stage = defineEnum('Stage', ['new', 'stage${version}'], { replace: true })
export class Task extends GObject.with({ properties: { stage: param.enum(Stage) } }) {
  static { this.register('Task', { replace: true }) }
  get label() { return 'version ${version}' }
}`

const MAIN = `
import { ListStore } from 'gobject-ts'
import { Task } from './model.js'
const first = new Task()
const store = new ListStore(Task, [first])
const render = () => (document.body.textContent = first.stage + ': ' + store.toArray().map((task) => task.label))
render()
import.meta.hot.accept('./model.js', (model) => {
  store.append(new model.Task())
  new ListStore(model.Task, store.toArray())
  first.stage = model.Stage.members[1].value
  render()
})`

beforeAll(async () => {
  root = realpathSync(mkdtempSync(join(tmpdir(), 'gobject-reload-')))
  writeFileSync(
    join(root, 'index.html'),
    '<!doctype html><link rel="icon" href="data:,"><script type="module" src="/main.js"></script><body></body>',
  )
  writeFileSync(join(root, 'main.js'), MAIN)
  writeFileSync(join(root, 'model.js'), model(0))
  server = await createServer({
    root,
    configFile: false,
    logLevel: 'error',
    resolve: { alias: { 'gobject-ts': join(src, 'index.ts') } },
    // A dependency found late would reload the page.
    optimizeDeps: { noDiscovery: true, include: ['gobject-ts'] },
    server: { host: '127.0.0.1', port: 0, watch: { awaitWriteFinish: { stabilityThreshold: 100 } } },
  })
  await server.listen()
})

afterAll(async () => {
  await server?.close()
  rmSync(root, { recursive: true, force: true })
})

test('a store made before a model is edited takes the instances of each new version', async () => {
  const text = () => page().locator('body').textContent()
  const connected = page().waitForEvent('console', (message) => message.text().includes('[vite] connected'))
  await page().goto(server.resolvedUrls.local[0])
  await connected
  await expect.poll(text).toBe('new: version 0')
  let labels = 'version 0'
  for (const version of [1, 2, 3]) {
    writeFileSync(join(root, 'model.js'), model(version))
    labels += `,version ${version}`
    await expect.poll(text).toBe(`stage${version}: ${labels}`)
  }
})
