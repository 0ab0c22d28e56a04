import { readFileSync } from 'node:fs'
import { beforeEach, expect, test } from 'vitest'
import { isFirefox } from './browsers.js'
import { editorIn, root, useDemoServer } from './diagram-support.js'
import { usePage } from './page.js'

// The harness gives the browser; the page comes from Vite.
const page = usePage(new URL('../../demo/page.ts', import.meta.url))
const server = useDemoServer()
const {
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
} = editorIn(page)

beforeEach(() => page().goto(server.url()).then(ready))

async function open(name, text) {
  const file = { name, mimeType: 'application/json', buffer: Buffer.from(text) }
  // Firefox reports only the first dialog of an input to Playwright.
  if (isFirefox) return page().setInputFiles('#file', file)
  const [chooser] = await Promise.all([page().waitForEvent('filechooser'), button('Open…').click()])
  await chooser.setFiles(file)
}

/** Playwright reports no download from Firefox, so there this reads the link that would start it. */
async function linkOf(action) {
  await page().evaluate(() => {
    globalThis.offered = new Promise((resolve) => {
      HTMLAnchorElement.prototype.click = function () {
        resolve(fetch(this.href).then(async (file) => ({ name: this.download, text: await file.text() })))
      }
    })
  })
  await action()
  return page().evaluate('offered')
}

async function downloadOf(action) {
  if (isFirefox) return linkOf(action)
  const [download] = await Promise.all([page().waitForEvent('download'), action()])
  return { name: download.suggestedFilename(), text: readFileSync(await download.path(), 'utf8') }
}

test('it starts with the sample, clean, and the two demos link to each other', async () => {
  expect([await status(), await isDirty()]).toEqual(['7 shapes, 7 connectors, 0 selected', false])
  expect(await button('Undo').isDisabled()).toBe(true)
  await page().getByRole('link', { name: 'Thermostats' }).click()
  await page().getByRole('link', { name: 'Diagram editor' }).click()
  await shape('Idea').waitFor()
})

test('a drag moves the connectors too, and is one step', async () => {
  const before = await picture()
  await drag([120, 90], [360, 180])
  expect([await place('Idea'), (await lines())[0]]).toEqual(['translate(360 180)', 'M360 150L360 120'])
  expect([await isDirty(), await page().title()]).toEqual([true, '• Release flow: a gobject-ts demo'])
  await press('Control+z')
  expect([await picture(), await isDirty(), await button('Undo').isDisabled()]).toEqual([before, false, true])
  await press('Control+Shift+z')
  expect(await place('Idea')).toBe('translate(360 180)')
})

test('the sheet grows to hold a shape that is dropped at its edge', async () => {
  await drag([610, 420], [900, 420])
  expect((await page().locator('#sheet').boundingBox()).width).toBe(1170)
})

test('in the middle of a drag the drawing follows, and keys do nothing', async () => {
  await pointTo(120, 90)
  await page().mouse.down()
  await pointTo(120, 200)
  await pointTo(360, 180)
  expect([await place('Idea'), (await lines())[0]]).toEqual(['translate(360 180)', 'M360 150L360 120'])
  await pointTo(120, 200)
  await press('Control+z', 'Delete')
  await page().mouse.up()
  expect(await place('Idea')).toBe('translate(120 200)')
})

test('shift-click, the band and select all choose what a drag moves, up to the edge', async () => {
  await shape('Idea').click()
  for (const label of ['Review', 'Release', 'Review']) await shape(label).click({ modifiers: ['Shift'] })
  expect(await selected()).toEqual(['Idea', 'Release'])
  await drag([360, 420], [100, 440])
  expect([await place('Idea'), await place('Release')]).toEqual(['translate(0 110)', 'translate(240 440)'])
  // In Firefox, Playwright scrolls what it clicks to the middle.
  await page().evaluate(() => document.querySelector('#canvas').scrollTo(0, 0))
  await drag([760, 20], [600, 260])
  expect(await selected()).toEqual(['Run the tests', 'All green?'])
  await press('Control+a', 'ArrowDown')
  expect([await status(), await place('Review')]).toEqual([
    '7 shapes, 7 connectors, 14 selected',
    'translate(610 430)',
  ])
  await shape('Review').click()
  expect(await selected()).toEqual(['Review'])
})

test("a shape's connectors go with it, and come back attached", async () => {
  const before = await picture()
  await shape('All green?').click()
  await press('Delete')
  expect(await status()).toBe('6 shapes, 4 connectors, 0 selected')
  await press('Control+z')
  expect(await picture()).toBe(before)
  await drag([610, 250], [610, 270])
  expect((await lines())[2]).toBe('M610 120L610 220')
})

test('new shapes are connected to the one selected last, and a connector can be deleted alone', async () => {
  await button('Ellipse').click()
  await drag([260, 260], [120, 300])
  await shape('Idea').click({ modifiers: ['Shift'] })
  await button('Connect').click()
  expect((await lines()).at(-1)).toBe('M120 270L120 120')
  await press('Escape')
  await drag([120, 200], [120, 200])
  await field('Dashed').check()
  await press('Control+z')
  expect(await field('Dashed').isChecked()).toBe(false)
  await button('Delete').click()
  expect(await status()).toBe('8 shapes, 7 connectors, 0 selected')
})

test('pasted connectors join the copies, and a paste is one step', async () => {
  const before = await lines()
  await shape('Idea').click()
  await shape('Write the code').click({ modifiers: ['Shift'] })
  await press('Control+c', 'Control+v', 'Control+v')
  expect([await status(), await place('Idea')]).toEqual([
    '11 shapes, 9 connectors, 3 selected',
    'translate(160 130)',
  ])
  await press('Control+z')
  await drag([140, 110], [380, 340])
  expect(await lines()).toEqual([...before, 'M380 310L380 140'])
})

test('the panel shows a broken rule, and takes the input once it fits', async () => {
  await shape('Review').click()
  const outline = () => shape('Review').locator('path').getAttribute('d')
  await field('Corner radius').fill('40')
  expect(await page().locator('.gobject-error:not(:empty)').textContent()).toContain(
    'half of the shorter side',
  )
  expect([await outline(), await isDirty()]).toEqual([expect.stringContaining('A10 10'), false])
  await field('Height').fill('80')
  expect(await outline()).toContain('A40 40')
})

test('a text field keeps its keys, and a run of typing is one step, apart from the next drag', async () => {
  await drag([120, 90], [120, 150])
  await field('Label').click()
  await press('End', 'Backspace', 'Control+z')
  expect([await field('Label').inputValue(), await place('Idea')]).toEqual(['Idea', 'translate(120 150)'])
  await press('Control+a')
  await page().keyboard.type('<b>Plan</b>')
  expect([await selected(), await page().locator('b').count()]).toEqual([['<b>Plan</b>'], 0])
  await drag([120, 150], [120, 250])
  await press('Control+z')
  expect(await place('Plan')).toBe('translate(120 150)')
  await press('Control+z')
  expect([await field('Label').inputValue(), await place('Idea')]).toEqual(['Idea', 'translate(120 150)'])
})

test('a saved file opens as it was, an old one is migrated, and opening can be undone', async () => {
  await drag([120, 90], [120, 200])
  const edited = await picture()
  const file = await downloadOf(() => press('Control+s'))
  expect([file.name, JSON.parse(file.text).$version, await isDirty()]).toEqual([
    'Release flow.json',
    2,
    false,
  ])
  await open('old.json', readFileSync(`${root}/diagram/sample-v1.json`))
  await expect.poll(() => place('Idea')).toBe('translate(120 90)')
  await press('Control+z')
  expect([await picture(), await isDirty()]).toEqual([edited, true])
  await press('Control+a', 'Delete')
  await open(file.name, file.text)
  await expect.poll(picture).toBe(edited)
  expect(await isDirty()).toBe(false)
})

test('a bad file gets a message and changes nothing', async () => {
  await drag([120, 90], [120, 200])
  const before = await picture()
  await open('<i>cut.json', '{ "$version": 2, "items": [')
  await expect.poll(notice).toContain('<i>cut.json was not opened. line 1, column 28')
  expect([await picture(), await isDirty(), await selected()]).toEqual([before, true, ['Idea']])
  await button('Dismiss').click()
  expect(await notice()).toBe('')
})

test('a reload brings back the diagram and its dirty mark, also straight after an edit', async () => {
  await drag([120, 90], [120, 200])
  await expect.poll(stored).toContain('"y":200')
  await press('ArrowDown')
  await reload()
  expect([await place('Idea'), await isDirty()]).toEqual(['translate(120 210)', true])
  await downloadOf(() => button('Save').click())
  await reload()
  expect([await place('Idea'), await isDirty()]).toEqual(['translate(120 210)', false])
})

test('a damaged autosave is reported, and kept until the user gives it up', async () => {
  const damaged = '{"$version":2,"title":"Thesis","items":[{"$ty'
  await page().evaluate((text) => localStorage.setItem('diagram', text), damaged)
  await reload()
  await button('Diamond').click()
  await reload()
  expect([await notice(), await stored()]).toEqual([expect.stringContaining('is damaged'), damaged])
  expect((await downloadOf(() => button('Download it').click())).text).toBe(damaged)
  await button('Ellipse').click()
  await button('Overwrite it').click()
  expect([await notice(), await stored()]).toEqual(['', expect.stringContaining('Ellipse')])
})

test('a full storage is reported', async () => {
  await page().evaluate(() => {
    for (let size = 2 ** 23; size >= 1; size /= 2) {
      try {
        localStorage.setItem(`filler ${size}`, 'x'.repeat(size))
      } catch {}
    }
  })
  await drag([120, 90], [120, 200])
  await expect.poll(notice).toContain('Autosave failed')
})

test("another tab's autosave is not overwritten in silence", async () => {
  // A frame shares the storage as a tab does.
  await page().evaluate(() => {
    const frame = document.body.appendChild(Object.assign(document.createElement('iframe'), { hidden: true }))
    frame.contentWindow.localStorage.setItem('diagram', '{"$version":2,"title":"Theirs"}')
  })
  await expect.poll(notice).toContain('Another tab')
  await drag([120, 90], [120, 200])
  await reload()
  await button('Open it').click()
  expect([await page().locator('#name').textContent(), await notice()]).toEqual(['Theirs', ''])
})

test('of 5,000 shapes only those near the view are drawn, and all are edited', async () => {
  await button('Add 5,000 shapes').click()
  await press('Control+a')
  await drag([120, 90], [150, 100])
  expect(await status()).toBe('5,007 shapes, 5,006 connectors, 10,013 selected')
  expect(await page().locator('#shapes > g').count()).toBeLessThan(100)
  await page().mouse.wheel(0, 20_000)
  expect(await place('Step 5000')).toBe('translate(130 11450)')
  await press('Control+z')
  expect(await place('Step 5000')).toBe('translate(100 11440)')
})

test('a drag draws the shapes that it pulls into view', async () => {
  await button('Add 5,000 shapes').click()
  await press('Control+a')
  await drag([120, 90], [820, 90])
  await page().mouse.wheel(0, 400)
  await shape('Step 101').waitFor()
  expect(await shape('Step 104').count()).toBe(0)
  await pointTo(800, 550)
  await page().mouse.down()
  await pointTo(100, 550)
  expect(await place('Step 104')).toBe('translate(670 770)')
  await page().mouse.up()
})
