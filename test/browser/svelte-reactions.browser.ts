import { describe, expect, test } from 'vitest'
import { usePage } from './page.js'

function open(entry) {
  const page = usePage(new URL(entry, import.meta.url))
  const run = (code) => page().evaluate(code)
  const texts = (selector) => () => page().locator(selector).allTextContents()
  const type = async (selector, text) => {
    await page().locator(selector).fill('')
    await page().locator(selector).pressSequentially(text)
  }
  return { page, run, texts, type }
}

describe('a reaction', () => {
  const { page, run, texts, type } = open('svelte-reactions-page.js')

  test.each(['copy', 'article', 'changed', 'summed'])(
    'keeps the object that it made while that is edited, hidden and shown: %s',
    async (id) => {
      await type(`#${id}`, 'typed')
      await expect.poll(texts(`.${id}`)).toEqual(['typed'])
      await page().locator('button').click()
      await expect.poll(texts('b')).toEqual([])
      await page().locator('button').click()
      await expect.poll(texts(`.${id}`)).toEqual(['typed'])
    },
  )

  test('makes a new object when what it was made from changes, even while hidden', async () => {
    await page().locator('button').click()
    await run(`note.title = 'b'; many[2999].n = 7; retitle('Second')`)
    await page().locator('button').click()
    await expect.poll(texts('b')).toEqual(['b', 'Second', 'b!', '7'])
  })

  test('runs once if it reads and writes an object, a copy or a list that it made', async () => {
    expect(await run('runs')).toEqual({ object: 1, copy: 1, list: 1, nested: 1 })
  })

  test('follows an object that the reaction around it made', async () => {
    await run('made.n = 9')
    expect(await run('({ n: made.n, runs: runs.nested })')).toEqual({ n: 9, runs: 2 })
  })

  test('follows a view that it made', async () => {
    await run(`void notes.append(new Note({ title: 'b' }))`)
    await expect.poll(texts('li')).toEqual(['a', 'b'])
    await run('note.n = 1')
    await expect.poll(texts('li')).toEqual(['b'])
  })

  test("sees old state and an object's new value in its teardown", async () => {
    await run('raise()')
    expect(await run('teardowns')).toEqual([{ state: 0, object: 1, kept: 0 }])
  })
})

describe('in async mode', () => {
  const { run, texts, type } = open('svelte-async-page.js')

  test('a derived value keeps the object that it made while that is edited', async () => {
    await type('input', 'typed')
    await expect.poll(texts('b')).toEqual(['typed'])
  })

  test("markup that runs during an await shows old state and an object's new value", async () => {
    await expect.poll(texts('output')).toEqual(['0'])
    await run('raise()')
    expect(await texts('p')()).toEqual(['0 0 0'])
    await run('touch()')
    await expect.poll(texts('p')).toEqual(['1 0 1'])
    await run('finish()')
    await expect.poll(texts('p')).toEqual(['1 1 1'])
  })

  test('a discarded fork keeps its write to an object, which shows when the markup next runs', async () => {
    await expect.poll(texts('output')).toEqual(['0'])
    expect(await run('speculate()')).toEqual({ state: 0, object: 5 })
    expect(await texts('p')()).toEqual(['0 0 0'])
    await run('touch()')
    await expect.poll(texts('p')).toEqual(['1 0 5'])
  })
})
