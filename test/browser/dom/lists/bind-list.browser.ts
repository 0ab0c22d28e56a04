import { beforeEach, expect, test } from 'vitest'
import { useDom } from '../support.js'

const { page, run, type } = useDom()

beforeEach(() =>
  run(() => {
    document.body.innerHTML = '<ul></ul>'
    const Item = GObject.with({ properties: { name: param.string() } })
    const items = (names) => Array.from(names, (name) => new Item({ name }))
    const ul = $('ul')
    const observer = new MutationObserver(() => {})
    observer.observe(ul, { childList: true })
    const rendered = []
    Object.assign(globalThis, {
      Item,
      items,
      ul,
      rendered,
      list: new ListStore(Item, items('abcd')),
      byName: (a, b) => a.name.localeCompare(b.name),
      insertions: () => observer.takeRecords().reduce((sum, { addedNodes }) => sum + addedNodes.length, 0),
      render(item, signal) {
        const row = document.createElement('li')
        bindText(item, 'name', row, { signal })
        if (item.name === '!') throw new Error('no row')
        rendered.push(item.name)
        return row
      },
      renderField(item, signal) {
        const input = document.createElement('input')
        bindControl(item, 'name', input, { signal })
        return input
      },
    })
  }),
)

test('a replaced range reuses the rows of the items that stay, with the fewest moves', async () => {
  const result = await run(() => {
    bindList(list, ul, render)
    insertions()
    const [a, b, c, d] = list
    list.splice(0, 4, [d, a, ...items('x'), c])
    return [ul.textContent, rendered.join(''), insertions(), b.hasHandlers('notify::name')]
  })
  expect(result).toEqual(['daxc', 'abcdx', 2, false])
})

test('rows match the list after each of 2,000 random splices with repeated items', async () => {
  const mismatches = await run(() => {
    let seed = 1
    const below = (limit) => (seed = (seed * 48271) % 2147483647) % limit
    const pool = items('abcdefgh')
    bindList(list, ul, render)
    return Array.from({ length: 2000 }).filter(() => {
      const position = below(list.nItems + 1)
      const added = Array.from({ length: below(6) }, () => pool[below(8)])
      list.splice(position, below(list.nItems - position + 1), added)
      return ul.textContent !== Array.from(list, ({ name }) => name).join('')
    }).length
  })
  expect(mismatches).toBe(0)
})

test('rows keep to their place among other children and lists, and leave when stopped', async () => {
  const texts = await run(() => {
    ul.append('[', ']')
    const stop = bindList(list, ul, render, { before: ul.lastChild })
    const other = new ListStore(Item, items('z'))
    bindList(other, ul, render)
    ul.append('.')
    const steps = [() => list.removeAll(), () => list.append(...items('x')), stop, () => other.dispose()]
    return [...steps.map((step) => (step(), ul.textContent)), ul.childNodes.length]
  })
  expect(texts).toEqual(['[]z.', '[x]z.', '[]z.', '[].', 3])
})

test('a focused row keeps its focus and caret through a sort', async () => {
  await run(() => bindList(list, ul, renderField))
  await page().locator('input').first().click()
  await type('1')
  await run(() => list.sort((a, b) => byName(b, a)))
  await type('2')
  expect(await run(() => $$('input').map(({ value }) => value))).toEqual(['d', 'c', 'b', 'a12'])
})

test('a row keeps the focus while typing in it moves it in a sorted view', async () => {
  await run(() => {
    bindList(new SortedList(list, byName), ul, renderField)
    $('input').focus()
    $('input').select()
  })
  await type('zoo')
  expect(await run(() => $$('input').map(({ value }) => value))).toEqual(['b', 'c', 'd', 'zoo'])
})

test('a render that throws costs only its own row', async () => {
  const result = await run(() => {
    bindList(list, ul, render)
    const added = items('x!y')
    const thrown = refusal(() => list.splice(1, 0, added))
    const [text, isBound] = [ul.textContent, added[1].hasHandlers('notify::name')]
    list.splice(2, 3)
    return [thrown, text, isBound, ul.textContent]
  })
  expect(result).toEqual([expect.stringContaining('no row'), 'axybcd', false, 'axcd'])
})

test('a first render that throws leaves nothing, unless onError takes the error', async () => {
  const result = await run(() => {
    list.append(...items('!'))
    const failed = [refusal(() => bindList(list, ul, render)), ul.childNodes.length]
    bindList(list, ul, render, { onError: (error, item) => failed.push(item.name) })
    return [...failed, ul.textContent]
  })
  expect(result).toEqual([expect.stringContaining('no row'), 0, '!', 'abcd'])
})

test('a render may change the list or end the binding', async () => {
  const texts = await run(() => {
    const stop = bindList(list, ul, (item, signal) => {
      if (item.name === 'b') list.remove(0)
      if (item.name === 'x') stop()
      return render(item, signal)
    })
    return [
      ul.textContent,
      (list.append(...items('x')), ul.childNodes.length),
      list.last.hasHandlers('notify::name'),
    ]
  })
  expect(texts).toEqual(['bcd', 0, false])
})

test('a render must return an element of its own', async () => {
  const shared = await run(() => {
    const row = document.createElement('li')
    return [() => 'text', () => row].map((render) => refusal(() => bindList(list, ul, render)))
  })
  expect(shared).toEqual([
    expect.stringContaining('return an element'),
    expect.stringContaining('of its own'),
  ])
})

test('among 10,000 rows a change touches one, and a sort renders none', async () => {
  const counts = await run(() => {
    list.splice(0, 4, items(Array.from({ length: 10_000 }, (_, index) => String(index))))
    bindList(list, ul, render)
    insertions()
    list.insert(5000, ...items('x'))
    const inserted = insertions()
    list.sort(byName)
    return [inserted, rendered.length, ul.textContent === Array.from(list, ({ name }) => name).join('')]
  })
  expect(counts).toEqual([1, 10_001, true])
})
