import { fileURLToPath } from 'node:url'
import { createServer } from 'vite'
import { afterAll, beforeAll, beforeEach, expect, test } from 'vitest'
import { usePage } from './page.js'

// The harness gives the browser; the page comes from Vite, as under `npm run demo`.
const page = usePage(new URL('../../demo/page.ts', import.meta.url))
let server
let requests

beforeAll(async () => {
  const root = fileURLToPath(new URL('../../demo', import.meta.url))
  server = await createServer({
    root,
    // The two browsers may run this file at the same time.
    cacheDir: `../node_modules/.vite/demo-${process.env.TEST_BROWSER}`,
    logLevel: 'error',
    server: { host: '127.0.0.1', port: 0, hmr: false, watch: null },
  })
  await server.listen()
})
afterAll(() => server?.close())

beforeEach(async () => {
  requests = []
  page().on('request', (request) => requests.push(request.url()))
  await page().goto(server.resolvedUrls.local[0])
  await page().locator('.row').first().waitFor()
})

const text = (selector) => page().locator(selector).textContent()
const field = (label) => page().getByLabel(label, { exact: true })
const selected = () => page().locator('.row[aria-selected=true]')

test('10,000 items need few rows, and nothing from another origin', async () => {
  expect(await text('#count')).toBe('10,000 of 10,000')
  expect(await page().locator('.row').count()).toBeLessThan(40)
  expect(requests.filter((url) => !url.startsWith(server.resolvedUrls.local[0]))).toEqual([])
})

test('typing filters the list, wherever it was scrolled', async () => {
  await page().locator('#list').press('End')
  await field('Filter').pressSequentially('th-0004 north')
  await expect.poll(() => page().locator('.row .serial').allTextContents()).toEqual(['TH-00043'])
  expect(await text('#count')).toBe('1 of 10,000')
  await field('Filter').press('ArrowDown')
  expect(await field('Serial number').textContent()).toBe('TH-00043')
  await field('Filter').fill('no such thing')
  await expect.poll(() => page().locator('.row').count()).toBe(0)
})

test('keys move the selection and keep it in view', async () => {
  const list = page().locator('#list')
  const moves = { ArrowDown: 'TH-00002', End: 'TH-10000', ArrowUp: 'TH-09999', Home: 'TH-00001' }
  for (const [key, serial] of Object.entries(moves)) {
    await list.press(key)
    expect(await selected().getAttribute('id')).toBe(serial)
    expect(await list.getAttribute('aria-activedescendant')).toBe(serial)
    const [row, frame] = [await selected().boundingBox(), await list.boundingBox()]
    expect(row.y >= frame.y - 1 && row.y + row.height <= frame.y + frame.height + 1).toBe(true)
  }
})

test('the active descendant is always a row that exists', async () => {
  const list = page().locator('#list')
  const active = () => list.getAttribute('aria-activedescendant')
  await page().locator('#TH-00003').click()
  expect(await active()).toBe('TH-00003')
  await list.evaluate((element) => (element.scrollTop = 50_000))
  await expect.poll(active).toBe(null)
  await list.evaluate((element) => (element.scrollTop = 0))
  await expect.poll(active).toBe('TH-00003')
  await field('Filter').fill('no such thing')
  await expect.poll(active).toBe(null)
})

test('an edit reaches the row, the title and the log of the clicked item alone', async () => {
  await page().locator('#TH-00003').click()
  await field('Name').fill('<b>Attic</b>')
  expect([await text('#TH-00003 .name'), await text('#title')]).toEqual(['<b>Attic</b>', '<b>Attic</b>'])
  expect(await text('#TH-00001 .name')).toBe('North studio 1')
  expect(await text('#log')).toContain('notify::name "<b>Attic</b>"')
})

test('the units convert both ways, for the selected item alone', async () => {
  await field('Fahrenheit').fill('77')
  expect([await field('Celsius').inputValue(), await field('Target (°C)').inputValue()]).toEqual(['25', '25'])
  await page().locator('#TH-00002').click()
  await field('Celsius').fill('10')
  expect(await field('Fahrenheit').inputValue()).toBe('50')
  await page().locator('#TH-00001').click()
  expect(await field('Fahrenheit').inputValue()).toBe('77')
})

test.each([320, 768, 1280])('nothing scrolls sideways at a width of %i', async (width) => {
  await page().setViewportSize({ width, height: 800 })
  // Firefox's scroll bar takes some of the width.
  const overflow = () => document.documentElement.scrollWidth - document.documentElement.clientWidth
  expect([await page().evaluate('innerWidth'), await page().evaluate(overflow)]).toEqual([width, 0])
})
