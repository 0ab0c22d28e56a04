import axe from 'axe-core'
import { expect, test } from 'vitest'
import { joinRoom, useDemoServer } from './diagram-support.js'
import { openTab, usePage } from './page.js'

const page = usePage(new URL('../../demo/page.ts', import.meta.url))
const server = useDemoServer()

function trackerIn(tab) {
  const button = (name) => tab.getByRole('button', { name, exact: true }).first()
  const field = (label) => tab.getByLabel(label, { exact: true }).last()
  const text = (selector) => tab.locator(selector).allTextContents()
  const closed = () => tab.locator('dialog').waitFor({ state: 'detached' })
  const save = () => button('Save').click().then(closed)
  return {
    tab,
    button,
    field,
    closed,
    save,
    click: (name) => button(name).click(),
    titles: (section = 'List') => text(`section[aria-label="${section}"] .title`),
    facts: () => text('#search-results .facts'),
    counts: () => text('.count'),
    errors: () => text('dialog .error:not(:empty)'),
    problems: () => text('#problems p'),
    connection: () => tab.locator('#connection').textContent(),
    async addIssue(title, opener = 'New issue') {
      await button(opener).click()
      await field('Title').fill(title)
      await save()
    },
    async addUser(name) {
      await field('Name').fill(name)
      await field('Name').press('Enter')
      await button(`Remove ${name}`).waitFor()
    },
    async violations() {
      await tab.evaluate(`${axe.source}; 0`)
      return tab.evaluate('axe.run().then(({ violations }) => violations.map(({ id }) => id))')
    },
  }
}

async function open() {
  await page().goto(new URL('../tracker/', server.url()).href)
  return trackerIn(page())
}

/** Ann and Bob have only the server in common. */
const meet = async () => [await open(), trackerIn(await openTab(page(), { isStranger: true }))]

test('the dialog checks, saves and cancels, by keyboard too, and the page passes axe-core', async () => {
  const ann = await open()
  await ann.addUser('Ada')
  await ann.addIssue('Leak')
  await ann.click('New issue')
  await ann.click('Save')
  await expect.poll(ann.errors).toEqual(['Give it a title'])
  await page().keyboard.type('Leak')
  await page().keyboard.press('Enter')
  await expect.poll(ann.errors).toEqual(['Another issue has that title'])
  expect(await ann.violations()).toEqual([])
  await page().keyboard.type('age')
  for (const key of ['Tab', 'ArrowDown', 'Tab', 'ArrowDown']) await page().keyboard.press(key)
  await ann.field('Due').fill('2027-01-05')
  await ann.save()
  expect(await ann.facts()).toEqual(['Doing Ada · due 2027-01-05', 'To do Nobody'])

  await ann.click('Leakage')
  await ann.field('Title').fill('Leak')
  await expect.poll(ann.errors).toEqual(['Another issue has that title'])
  await ann.field('Title').fill('Flood')
  await ann.click('Cancel')
  await ann.closed()
  expect(await page().evaluate('document.activeElement.textContent')).toBe('Leakage')
  await ann.addIssue('Find the pipe', 'Add a sub-issue to Leak')
  expect(await ann.violations()).toEqual([])

  await ann.field('Filter by text').fill('PIPE')
  expect(await ann.titles()).toEqual(['Leak', 'Find the pipe'])
  await ann.field('Filter by text').fill('')
  await ann.field('Filter by assignee').selectOption({ label: 'Ada' })
  expect(await ann.titles()).toEqual(['Leakage'])
  await ann.click('Remove Ada')
  expect(await ann.facts()).toEqual(['Doing Nobody · due 2027-01-05', 'To do Nobody', 'To do Nobody'])
  await page().keyboard.press('Control+z')
  expect(await ann.facts()).toContain('Doing Ada · due 2027-01-05')
})

test('two windows share their edits, each undoes its own, and a dialog hears of removals', async () => {
  const [ann, bob] = await meet()
  await ann.addIssue('Leak')
  await ann.click('Leak')
  await ann.field('Title').fill('Flood')
  await bob.click('Leak')
  await bob.field('Done').check()
  await bob.save()
  await expect.poll(() => ann.field('Done').isChecked()).toBe(true)
  await ann.save()
  await expect.poll(() => bob.titles('Done')).toEqual(['Flood'])
  await bob.click('Undo')
  await expect.poll(() => ann.titles('To do')).toEqual(['Flood'])
  expect(await bob.button('Undo').getAttribute('aria-disabled')).toBe('true')
  await bob.click('Redo')
  await expect.poll(() => ann.titles('Done')).toEqual(['Flood'])

  for (const opener of ['Flood', 'New issue']) {
    await bob.addUser('Ada')
    await ann.click(opener)
    await ann.field('Title').fill(`${opener}!`)
    await ann.field('Assignee').selectOption({ label: 'Ada' })
    await bob.click('Remove Ada')
    await expect.poll(ann.errors).toEqual(['That user was removed. Choose again'])
    await ann.field('Assignee').selectOption({ label: 'Nobody' })
    await ann.save()
  }
  for (const [opener, error] of [
    ['Flood!', 'This has been removed, so it cannot be saved.'],
    ['Add a sub-issue to Flood!', 'Its parent has been removed'],
  ]) {
    await ann.click(opener)
    await ann.field('Title').fill('Kept')
    await bob.click('Remove Flood!')
    await expect.poll(ann.errors).toEqual([error])
    await bob.click('Undo')
    await expect.poll(ann.errors).toEqual([])
    await ann.click('Cancel')
    await ann.closed()
  }
  await expect.poll(bob.titles).toEqual(['New issue!', 'Flood!'])
})

test('edits survive a spell offline, and a reload when the server has forgotten them', async () => {
  const [ann, bob] = await meet()
  await ann.addIssue('Before')
  await expect.poll(bob.titles).toEqual(['Before'])
  await server.stop()
  await expect.poll(ann.connection).toContain('Offline')
  await ann.addIssue('By Ann', 'Add a sub-issue to Before')
  await bob.addIssue('By Bob')
  const { href } = new URL(page().url())
  await bob.tab.goto('about:blank')
  await server.start()
  await expect.poll(ann.connection).toBe('Online')
  expect(await ann.titles()).toEqual(['Before', 'By Ann'])
  await bob.tab.goto(href)
  await page().reload()
  for (const { titles } of [ann, bob]) await expect.poll(titles).toEqual(['By Bob', 'Before', 'By Ann'])
})

test("a peer's unusable value is shown as a problem until it is mended", async () => {
  const ann = await open()
  await ann.addIssue('Leak')
  const entries = (await joinRoom(new URL(server.url()).host, 'tracker')).getMap('model/1/1')
  const [key] = [...entries].find(([, text]) => text.includes('Leak'))
  entries.set(`${key}/status`, '7')
  await expect.poll(ann.problems).toEqual([expect.stringContaining('status')])
  await ann.click('Leak')
  await ann.field('Done').check()
  await ann.save()
  expect(await ann.problems()).toEqual([])
})

test('10,000 issues show a page of rows in each column, and are one step of undo', async () => {
  const ann = await open()
  await ann.click('Add 10,000 issues')
  expect(await ann.counts()).toEqual(['3,334', '3,333', '3,333', '10,000'])
  await ann.click('Show more')
  expect([await ann.titles('To do'), await ann.titles('Done')]).toMatchObject([
    { length: 50 },
    { length: 25 },
  ])
  await ann.click('Undo')
  expect(await ann.counts()).toEqual(['0', '0', '0', '0'])
})
