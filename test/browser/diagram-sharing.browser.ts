import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { editorIn, joinRoom, useDemoServer } from './diagram-support.js'
import { openTab, usePage } from './page.js'

const page = usePage(new URL('../../demo/page.ts', import.meta.url))
const server = useDemoServer()
const ann = editorIn(page)

/** Ann and Bob have only the server in common. */
async function meet() {
  await page().goto(server.url())
  await ann.ready()
  const tab = await openTab(page(), { isStranger: true })
  const bob = editorIn(() => tab)
  await bob.ready()
  return bob
}

test("two windows show each other's edits, and each undoes its own", async () => {
  const bob = await meet()
  await ann.drag([120, 90], [120, 200])
  await expect.poll(() => bob.place('Idea')).toBe('translate(120 200)')
  expect({ isDirty: await bob.isDirty(), canUndo: await bob.button('Undo').isEnabled() }).toEqual({
    isDirty: true,
    canUndo: false,
  })
  await bob.drag([610, 250], [610, 250])
  await bob.press('Delete')
  await expect.poll(ann.status).toBe('6 shapes, 4 connectors, 1 selected')

  await ann.press('Control+z')
  await expect.poll(() => bob.place('Idea')).toBe('translate(120 90)')
  expect(await bob.status()).toBe('6 shapes, 4 connectors, 0 selected')
  await bob.press('Control+z')
  await expect.poll(ann.status).toBe('7 shapes, 7 connectors, 1 selected')
  expect(await ann.picture()).toBe(await bob.picture())
})

test('edits made while the server is away are merged, also in a window that reloads', async () => {
  const bob = await meet()
  await server.stop()
  await expect.poll(() => page().locator('#connection').textContent()).toBe('Offline')
  await ann.drag([120, 90], [120, 200])
  await bob.button('Diamond').click()
  await expect.poll(bob.stored).toContain('"label":"Diamond"')
  await server.start()
  await bob.reload()
  await expect.poll(ann.status).toBe('8 shapes, 7 connectors, 1 selected')
  await expect.poll(bob.picture).toBe(await ann.picture())
  expect({ idea: await bob.place('Idea'), notice: await bob.notice() }).toEqual({
    idea: 'translate(120 200)',
    notice: '',
  })
})

test('an autosave from before sharing opens once in two tabs that start together', async () => {
  const saved = readFileSync(new URL('../demo/saved-v2.json', import.meta.url), 'utf8')
  await page().goto(new URL('..', server.url()).href)
  await page().evaluate((text) => localStorage.setItem('diagram', text), saved.replace('Idea', 'Thesis'))
  const tab = await openTab(page())
  const tabs = [ann, editorIn(() => tab)]
  await Promise.all([page(), tab].map((each) => each.goto(server.url())))
  await Promise.all(tabs.map(({ ready }) => ready()))
  await tabs[1].button('Box').click()
  for (const { status, shape, notice } of tabs) {
    await expect.poll(status).toContain('8 shapes, 7 connectors')
    expect({ thesis: await shape('Thesis').count(), notice: await notice() }).toEqual({
      thesis: 1,
      notice: '',
    })
  }
})

test("an autosave that is not the room's diagram is kept, and can be opened for all", async () => {
  await page().goto(server.url())
  await ann.ready()
  const own = '{"$version":2,"title":"Mine","items":[{"$type":"Box","label":"Thesis"}]}'
  const tab = await openTab(page(), { isStranger: true })
  const bob = editorIn(() => tab)
  await bob.ready()
  await tab.evaluate((text) => localStorage.setItem('diagram', text), own)
  await bob.reload()
  expect({ status: await bob.status(), notice: await bob.notice(), stored: await bob.stored() }).toEqual({
    status: '7 shapes, 7 connectors, 0 selected',
    notice: expect.stringContaining('not the shared one'),
    stored: own,
  })
  await bob.button('Open it').click()
  await expect.poll(ann.status).toBe('1 shape, 0 connectors, 0 selected')
})

test('a value that the editor cannot take is listed until it is put right', async () => {
  await page().goto(server.url())
  await ann.ready()
  const ydoc = await joinRoom(new URL(server.url()).host, 'diagram')
  const starts = ydoc.getMap('starts')
  await expect.poll(() => starts.size).toBe(1)
  const problems = page().locator('#problems')
  expect(await problems.isVisible()).toBe(false)
  ydoc.getMap(`${[...starts.keys()][0]}/1/1`).set('$/title', '5')
  await problems.getByText('1 problem').click()
  expect(await problems.locator('li').innerText()).toContain('title')
  await ann.field('Title').fill('Mended')
  await expect.poll(() => problems.isVisible()).toBe(false)
})
