import { beforeEach, describe, expect, test } from 'vitest'
import { usePage } from './page.js'

const page = usePage(new URL('bridges-page.js', import.meta.url))
const run = (code) => page().evaluate(code)
const texts = (selector) => () => page().locator(selector).allTextContents()

describe.each(['Vue', 'Svelte'])('%s', (framework) => {
  beforeEach(() => run(`void (globalThis.hide = show('${framework}', board))`))

  test('a field carries a property both ways, and held objects keep their identity', async () => {
    await page().locator('input').fill('<b>')
    await expect.poll(texts('p')).toEqual(['<b> <B>'])
    await run(`task.title = 'c'`)
    await expect.poll(texts('p')).toEqual(['c C'])
    expect(await page().locator('input').inputValue()).toBe('c')
    expect(await run('log')).toEqual(['<b>', 'c'])
    expect(await run('inside.held().every((each) => each === task)')).toBe(true)
  })

  test('rows and a computed property follow a list, its items and bindings', async () => {
    await run(`globalThis.added = new Task({ title: 'b', hours: 2 }); void board.tasks.append(added)`)
    await expect.poll(texts('li')).toEqual(['a', 'b'])
    await expect.poll(texts('output')).toEqual(['3 6'])
    await run(`task.bindProperty('hours', added, 'hours'); task.hours = 5`)
    await expect.poll(texts('output')).toEqual(['10 20'])
    await run('void board.tasks.splice(0, 1)')
    await expect.poll(texts('li')).toEqual(['b'])
    await expect.poll(texts('output')).toEqual(['5 10'])
  })

  test('each of a thousand items is followed', async () => {
    await run(`void board.tasks.splice(1, 0, Array.from({ length: 999 }, () => new Task()))`)
    await expect.poll(() => page().locator('li').count()).toBe(1000)
    const missed = await run(`(async () => {
      const missed = []
      for (const [index, each] of board.tasks.toArray().entries()) each.title = String(index)
      await new Promise((resolve) => setTimeout(resolve))
      document.querySelectorAll('li').forEach((row, index) => row.textContent === String(index) || missed.push(index))
      return missed
    })()`)
    expect(missed).toEqual([])
  })

  test('a transaction that fails leaves nothing in a derived value that was read in it', async () => {
    const seen = await run(`{
      const seen = []
      try { transaction(() => { task.hours = 200; seen.push(inside.unread()) }) } catch { seen.push(inside.unread()) }
      seen
    }`)
    expect(seen).toEqual([200, 1])
    await expect.poll(texts('output')).toEqual(['1 2'])
  })

  test('an effect depends on nothing that an append, its rules or its handlers read', async () => {
    await run('task.hours = 7')
    await expect.poll(texts('output')).toEqual(['7 14'])
    await run(`task.title = 'b'`)
    await expect.poll(texts('p')).toEqual(['b B'])
    expect(await run('inside.journal.tasks.toArray().map((each) => each.title)')).toEqual(['a', 'b'])
  })

  test('a derived value that is first read in a handler stays fresh', async () => {
    await run(`task.connect('notify::title', () => inside.unread()); task.title = 'b'`)
    await expect.poll(texts('p')).toEqual(['b B'])
    expect(await run('task.hours = 3; [inside.unread(), (task.hours = 4, inside.unread())]')).toEqual([3, 4])
  })

  test('an object that is made during a render is followed', async () => {
    await expect.poll(texts('h1')).toEqual(['draft!'])
    await run('void (globalThis.draft = inside.draft())')
    if (framework === 'Svelte') expect(await run('inside.edited()')).toBe('x!')
    await run(`draft.title = 'final'`)
    await expect.poll(texts('h1')).toEqual(['final'])
  })

  test('a removed component is collected while its model lives, and then the model', async () => {
    await run(`{
      const own = (globalThis.own = new Board())
      own.tasks.append(new Task())
      const hide = show('${framework}', own)
      globalThis.references = [new WeakRef(inside.journal), new WeakRef(own)]
      hide()
      inside = undefined
    }`)
    expect(await run('isCollected(references[0])')).toBe(true)
    expect(await run('own = undefined; isCollected(references[1])')).toBe(true)
  })
})

test('Vue and Svelte share a model, however often they are enabled', async () => {
  await run(`for (const each of ['Vue', 'Svelte', 'Vue', 'Svelte']) show(each, board); 0`)
  await page().locator('input').first().fill('b')
  await expect.poll(texts('p')).toEqual(Array(4).fill('b B'))
  await page().locator('input').last().fill('c')
  await expect.poll(texts('p')).toEqual(Array(4).fill('c C'))
  expect((await run('log')).join('')).toBe('bbbbcccc')
})
