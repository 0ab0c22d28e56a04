import { once } from 'node:events'
import { readdirSync, readFileSync, statSync } from 'node:fs'
import { createServer, type Server } from 'node:http'
import type { AddressInfo } from 'node:net'
import { join, resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import type { Page } from 'puppeteer-core'
import { launchFirefox } from '../../test/support/firefox.js'
import { root } from './bundle.js'
import { FILE_TIMEOUT, type Engine, type Outcome } from './engine.js'

const PAGE = '<!doctype html><title>Tests</title><script type="module" src="/main.js"></script>'

/** The bundle, and at `/read?url=file:…` a file of the checkout or the names in one of its folders. */
function respond(folder: string, { pathname, searchParams }: URL): [type: string, body: string | Buffer] {
  if (pathname === '/') return ['text/html', PAGE]
  if (pathname !== '/read') return ['text/javascript', readFileSync(join(folder, pathname))]
  const path = resolve(fileURLToPath(searchParams.get('url')!))
  if (!path.startsWith(root)) throw new Error(`${path} is outside the checkout`)
  return ['text/plain', statSync(path).isDirectory() ? JSON.stringify(readdirSync(path)) : readFileSync(path)]
}

async function serve(folder: string): Promise<Server> {
  const server = createServer((request, response) => {
    try {
      const [type, body] = respond(folder, new URL(request.url!, 'http://127.0.0.1'))
      response.writeHead(200, { 'content-type': `${type}; charset=utf-8` }).end(body)
    } catch (error) {
      response.writeHead(404, { 'content-type': 'text/plain' }).end(String(error))
    }
  })
  await once(server.listen(0, '127.0.0.1').unref(), 'listening')
  return server
}

/** Runs each file in a freshly loaded page. */
export async function startFirefox(folder: string): Promise<Engine> {
  const server = await serve(folder)
  const browser = await launchFirefox({ protocolTimeout: FILE_TIMEOUT, networkEnabled: false })
  // Live GLib needs a compiler, so Firefox always takes the recordings.
  const env = { ...process.env, GLIB: '' }
  const idle: Page[] = []
  return {
    version: await browser.version(),
    async run(job) {
      // A context has a process and a window of its own, so pages run in parallel and no timer is slowed.
      const page = idle.pop() ?? (await (await browser.createBrowserContext()).newPage())
      await page.goto(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`)
      const outcomes = await page.evaluate(`runInPage(${JSON.stringify({ job, env })})`)
      idle.push(page)
      return JSON.parse(outcomes as string) as Outcome[]
    },
    async close() {
      await browser.close()
      server.close()
    },
  }
}
