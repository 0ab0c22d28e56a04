import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { build, preview } from 'vite'
import { afterEach, beforeAll, beforeEach, onTestFinished } from 'vitest'
import { WebSocket } from 'ws'
import { WebsocketProvider } from 'y-websocket'
import { Doc } from 'yjs'
import { freePort } from './page.js'

export const root = fileURLToPath(new URL('../../demo', import.meta.url))

/**
 * Serves a Vite build of the demo, which loads much sooner than the sources. Each test has a server of its own, so it
 * starts with an empty room, and with the empty storage of a new origin.
 */
export function useDemoServer() {
  let config
  let server
  let port
  const start = async () => void (server = await preview({ ...config, preview: { port, strictPort: true } }))
  const stop = () => server.close()

  beforeAll(async () => {
    config = { root, logLevel: 'error', build: { outDir: mkdtempSync(join(tmpdir(), 'demo-')) } }
    await build(config)
    return () => rmSync(config.build.outDir, { recursive: true })
  })
  beforeEach(async () => {
    port = await freePort()
    await start()
  })
  afterEach(stop)
  return { start, stop, url: () => `http://127.0.0.1:${port}/diagram/` }
}

/** A peer in Node, until the test ends. */
export async function joinRoom(host, room) {
  class FromOwnPage extends WebSocket {
    constructor(url) {
      super(url, { origin: `http://${host}` })
    }
  }
  const ydoc = new Doc()
  const options = { WebSocketPolyfill: FromOwnPage, disableBc: true }
  const provider = new WebsocketProvider(`ws://${host}/share`, room, ydoc, options)
  onTestFinished(() => (provider.destroy(), ydoc.destroy()))
  await new Promise((resolve) => provider.once('sync', resolve))
  return ydoc
}

/** Ways to read and use the diagram editor in `page()`. */
export function editorIn(page) {
  const status = () => page().locator('#status').textContent()
  const isDirty = () => page().locator('#dirty').isVisible()
  const field = (label) => page().getByLabel(label, { exact: true })
  const button = (name) => page().getByRole('button', { name, exact: true })
  const shape = (label) => page().locator('#shapes > g', { hasText: label }).last()
  const place = (label) => shape(label).getAttribute('transform')
  const selected = () =>
    page()
      .locator('#shapes .selected')
      .allTextContents()
      .then((all) => all.map((text) => text.trim()))
  const lines = () =>
    page()
      .locator('#connectors .line')
      .evaluateAll((all) => all.map((line) => line.getAttribute('d')))
  const picture = () =>
    page()
      .locator('#sheet')
      .innerHTML()
      .then((html) => html.replaceAll(' selected', ''))
  const stored = () => page().evaluate(() => localStorage.getItem('diagram'))
  const notice = () => page().getByRole('alert').allInnerTexts().then(String)

  async function press(...keys) {
    for (const key of keys) await page().keyboard.press(key)
  }

  async function pointTo(x, y, options) {
    const sheet = await page().locator('#sheet').boundingBox()
    await page().mouse.move(sheet.x + x, sheet.y + y, options)
  }

  async function drag([x, y], [toX, toY]) {
    await pointTo(x, y)
    await page().mouse.down()
    await pointTo(toX, toY, { steps: 4 })
    await page().mouse.up()
  }

  const ready = () => page().locator('main:not([inert])').waitFor()
  const reload = () => page().reload().then(ready)

  return {
    status,
    isDirty,
    field,
    button,
    shape,
    place,
    selected,
    lines,
    picture,
    stored,
    notice,
    press,
    pointTo,
    drag,
    ready,
    reload,
  }
}
