import { once } from 'node:events'
import { preview } from 'vite'
import { beforeAll, expect, test } from 'vitest'
import { WebSocket } from 'ws'
import { joinRoom, root } from './diagram-support.js'

let server
let host

beforeAll(async () => {
  server = await preview({ root, logLevel: 'error', build: { outDir: '.' }, preview: { port: 0 } })
  host = new URL(server.resolvedUrls.local[0]).host
  return () => server.close()
})

const join = async (room) => (await joinRoom(host, room)).getMap()

test("the demo's server listens on loopback, and keeps its rooms apart", async () => {
  expect(server.httpServer.address().address).toBe('127.0.0.1')
  const [writer, reader] = [await join('one'), await join('one')]
  writer.set('word', 'hello')
  await expect.poll(() => reader.get('word')).toBe('hello')
  expect((await join('two')).size).toBe(0)
})

test("the demo's server refuses a page of another site", async () => {
  const [error] = await once(
    new WebSocket(`ws://${host}/share/one`, { origin: 'http://other.test' }),
    'error',
  )
  expect(error.message).toContain('403')
})
