import { expect, test } from 'vitest'
import { usePage } from '../../page.js'

const page = usePage(new URL('entry.ts', import.meta.url))
const run = (action) => page().evaluate(action)
const titles = () => run(() => [...document.querySelectorAll('input')].map((input) => input.value))
const note = () => page().locator('.gobject-note').textContent()

test('a nested object follows its link and lets go of the old one', async () => {
  await run(() => {
    window.old = new Link({ title: 'b' })
    show(new Link({ title: 'a', next: old }))
  })
  await page().getByRole('group', { name: 'Next' }).getByLabel('Title').fill('edited')
  await run(() => void (model.next = new Link({ title: 'c' })))
  expect(await titles()).toEqual(['a', 'c'])
  expect(await run(() => [old.title, old.hasHandlers('notify::title')])).toEqual(['edited', false])
  await run(() => (model.next = null))
  expect([await titles(), await note()]).toEqual([['a'], 'None'])
})

test('a notification without a change keeps the focus in a nested object', async () => {
  await run(() => void show(new Link({ next: new Link({ title: 'b' }) })))
  await page().locator('fieldset input').focus()
  await run(() => model.notify('next'))
  expect(await run(() => document.activeElement.value)).toBe('b')
})

test('a cycle ends in a note, also one that closes later', async () => {
  await run(() => {
    show(new Link({ title: 'a', next: new Link({ title: 'b' }) }), { maxDepth: Infinity })
    model.next.next = model
  })
  expect([await titles(), await note()]).toEqual([['a', 'b'], 'Link (shown above)'])
})

test('nesting stops at maxDepth', async () => {
  await run(
    () => void show(['e', 'd', 'c', 'b', 'a'].reduce((next, title) => new Link({ title, next }), null)),
  )
  expect([await titles(), await note()]).toEqual([['a', 'b', 'c', 'd'], 'Link'])
  await run(() => (editor.dispose(), void show(model, { maxDepth: 0 })))
  expect(await titles()).toEqual(['a'])
})

test('a disposed nested object gives way to a note', async () => {
  await run(() => show(new Link({ title: 'a', next: new Link() })).next.dispose())
  expect([await titles(), await note()]).toEqual([['a'], 'Link (disposed)'])
})

test('a list shows its length', async () => {
  await run(() => edit({ links: ListStore.param(Link) }).links.append(new Link()))
  expect(await page().getByRole('group', { name: 'Links' }).locator('output').allTextContents()).toContain(
    '1',
  )
})

test('two editors of one object stay in step and share no id', async () => {
  await run(() => void show(show(new Link())))
  await page().getByLabel('Title').first().fill('both')
  expect(await titles()).toEqual(['both', 'both'])
  const ids = await run(() => [...document.querySelectorAll('[id]')].map(({ id }) => id))
  expect([ids.length, new Set(ids).size]).toEqual([4, 4])
})

test('Tab visits every field in order', async () => {
  await run(() => void edit({ a: param.int(), b: param.int({ readOnly: true }), c: param.flags(['x']) }))
  for (const label of ['A', 'B', 'x']) {
    await page().keyboard.press('Tab')
    expect(await run(() => document.activeElement.labels[0].textContent)).toBe(label)
  }
})

test('Enter does not navigate', async () => {
  await run(() => {
    edit({ title: param.string() })
    addEventListener('submit', (event) => (window.prevented = event.defaultPrevented))
  })
  await page().getByLabel('Title').press('Enter')
  expect(await run(() => window.prevented)).toBe(true)
})

test.each(['editor.dispose()', 'editor[Symbol.dispose]()', 'model.dispose()', 'controller.abort()'])(
  '%s removes the form and ends its bindings at every depth',
  async (ending) => {
    await run(() => {
      window.controller = new AbortController()
      show(new Link({ next: new Link() }), { signal: controller.signal })
    })
    await run(ending)
    const after = await run(() => {
      for (const input of editor.element.querySelectorAll('input')) {
        input.value = 'late'
        input.dispatchEvent(new Event('input'))
      }
      editor.dispose()
      const isHeard = (link) => link.hasHandlers('notify::title') || link.hasHandlers('notify::next')
      return [editor.element.isConnected, isHeard(model), isHeard(model.next), model.title, model.next.title]
    })
    expect(after).toEqual([false, false, false, '', ''])
  },
)

test('a signal that has aborted gives an empty form', async () => {
  await run(() => void show(new Link(), { signal: AbortSignal.abort() }))
  expect(await run(() => [editor.element.length, model.hasHandlers('notify::title')])).toEqual([0, false])
})

test('bad arguments are refused and leave nothing bound', async () => {
  const outcome = await run(() => {
    const link = new Link()
    const disposed = new Link()
    disposed.dispose()
    const calls = [
      [{}],
      [disposed],
      [link, { maxDepth: -1 }],
      [link, { depth: 1 }],
      [link, { signal: {} }],
      [link, { control: () => document.createElement('div') }],
    ]
    const codes = calls.map((args) => {
      try {
        return createEditor(...args)
      } catch (error) {
        return error.code
      }
    })
    return [...codes, link.hasHandlers('notify::title')]
  })
  expect(outcome).toEqual(['invalid-argument', 'disposed', ...Array(4).fill('invalid-argument'), false])
})
