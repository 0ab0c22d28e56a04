// Runs the code of docs/guide/frameworks.md itself.
import { expect, test } from 'vitest'
import { usePage } from './page.js'

const page = usePage(new URL('recipes-page.js', import.meta.url))
const run = (code) => page().evaluate(code)
const shows = (texts) =>
  expect.poll(() => page().locator('output, li').allTextContents(), { timeout: 5000 }).toEqual(texts)

test.each(['Lit', 'Solid'])('the recipe for %s follows a model just while it is shown', async (framework) => {
  await run(`void (globalThis.hide = show.${framework}())`)
  await shows(['1', 'a'])
  await run(`globalThis.added = new Task({ title: 'b', hours: 2 }); void board.tasks.append(added)`)
  await shows(['3', 'a', 'b'])
  await run('void board.tasks.splice(0, 1)')
  await run(`added.title = 'c'`)
  await shows(['2', 'c'])

  await run('hide(); log.length = 0; added.hours = 9')
  expect(await run('log')).toEqual([])
  await run(`void show.${framework}()`)
  await shows(['9', 'c'])
})
