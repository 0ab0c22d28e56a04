import { expect, test } from 'vitest'
import { usePage } from './page.js'

const page = usePage(new URL('svelte-page.js', import.meta.url))
const texts = (selector) => () => page().locator(selector).allTextContents()

test('bind:value carries a property both ways', async () => {
  await page().locator('input').fill('25')
  expect(await page().evaluate('room.target')).toBe(25)
  await page().evaluate('room.target = 7')
  await expect.poll(texts('output')).toEqual(['7'])
  expect(await page().locator('input').inputValue()).toBe('7')
})

test('a component follows a path whose link is swapped', async () => {
  await expect.poll(texts('p')).toEqual(['none'])
  await page().evaluate(`void (room.neighbour = new Room({ name: 'Hall' }))`)
  await expect.poll(texts('p')).toEqual(['Hall'])
  await page().evaluate(`room.neighbour.name = '<b>Attic</b>'`)
  await expect.poll(texts('p')).toEqual(['<b>Attic</b>'])
})

test('an each block follows a list', async () => {
  await page().evaluate(`for (const name of ['a', 'b', 'c']) rooms.append(new Room({ name }))`)
  await expect.poll(texts('li')).toEqual(['a', 'b', 'c'])
  await page().evaluate('void rooms.splice(1, 1)')
  await expect.poll(texts('li')).toEqual(['a', 'c'])
})

test('an unmounted component leaves no handler behind', async () => {
  const heard = `[room.hasHandlers('notify::target'), rooms.hasHandlers('items-changed')]`
  expect(await page().evaluate(heard)).toEqual([true, true])
  await page().evaluate('remove()')
  expect(await page().evaluate(heard)).toEqual([false, false])
})
