// The functions given to `run` execute in the page, where react-forms-page.js provides the globals.
import { describe, expect, test } from 'vitest'
import { REACT_VERSIONS, usePage } from './page.js'

describe.each(REACT_VERSIONS)('React %i', (react) => {
  const page = usePage(new URL('./react-forms-page.js', import.meta.url), { react })
  const run = (scenario) => page().evaluate(scenario)
  const soon = (scenario) => expect.poll(() => run(scenario), { timeout: 5000 })
  const errors = () => [...document.querySelectorAll('small')].map((each) => each.textContent)
  const text = (name) => page().inputValue(`[name=${name}]`)
  async function type(name, keys) {
    await page().focus(`[name=${name}]`)
    await page().keyboard.press('ControlOrMeta+a')
    await page().keyboard.type(keys)
  }

  test('Save shows all errors, focuses the first in the document, and constructs once they are gone', async () => {
    await run(() => show({ target: Issue }))
    await type('hours', '-')
    await page().selectOption('select', 'doing')
    expect(await run(errors)).toEqual(['Give the hours'])
    for (let tries = 0; tries < 2; tries++) {
      await page().click('#save')
      await soon(() => document.activeElement.name).toBe('title')
    }
    expect(await run(errors)).toEqual(['Give it a title', 'Give the hours', 'Pick a day'])
    await type('title', 'New')
    await type('hours', '2.5')
    await page().fill('[name=due]', '2027-01-05')
    await page().click('[name=urgent]')
    await page().click('#save')
    await soon(() => log.saved.map((each) => each?.toJSON() ?? null)).toMatchObject([
      null,
      null,
      { title: 'New', hours: 2.5, status: 'doing', due: '2027-01-05', urgent: true },
    ])
  })

  test('half-typed numbers and the caret stay, and Cancel leaves the object unheard', async () => {
    await run(() => openIssue({ hours: 1 }))
    for (const [keys, value] of [
      ['-', '-'],
      ['1.', 1],
      ['1.50', 1.5],
    ]) {
      await type('hours', keys)
      expect({ text: await text('hours'), value: await run(() => draft.values.hours) }).toEqual({
        text: keys,
        value,
      })
    }
    await page().keyboard.press('Home')
    await page().keyboard.type('02')
    expect(await run(() => [document.activeElement.value, document.activeElement.selectionStart])).toEqual([
      '021.50',
      2,
    ])
    await type('points', '-')
    expect(await run(errors)).toEqual(['Give the points'])
    await page().click('#cancel')
    await soon(() => document.querySelector('[name=points]').validity.badInput).toBe(false)
    expect({ text: await text('hours'), errors: await run(errors), heard: await run(() => heard) }).toEqual({
      text: '1',
      errors: [],
      heard: [],
    })
  })

  test('two clicks on Save commit once, with the latest check and an outside change', async () => {
    await run(() => {
      openIssue({}, { check: () => 'stale' })
      const answer = new Promise((resolve) => (globalThis.answer = resolve))
      show({ target: issue, check: () => answer })
    })
    await type('title', 'New')
    await run(() => void (issue.hours = 7))
    await expect.poll(() => text('hours')).toBe('7')
    await page().dblclick('#save')
    await run(() => answer(true))
    await soon(() => log.saved.map((each) => each === issue)).toEqual([true, true])
    expect(await run(() => heard)).toEqual(['hours', 'title'])
    expect(await run(() => (undo.undo(), [issue.title, issue.hours]))).toEqual(['Old', 7])
  })

  test('another object gets a new draft, and every other draft is disposed', async () => {
    const live = async () => {
      await gc({ type: 'major', execution: 'async' })
      return [...log.drafts].filter((each) => !each.isDisposed).length
    }
    await run(() => openIssue({}, { check: () => true }))
    await type('hours', '1.')
    await run(() => openIssue({ hours: 1 }, { check: () => true }))
    expect(await text('hours')).toBe('1')
    await run(() => (show(null), show({ target: issue, check: () => true, suspends: true })))
    await run(() => (show(null), openIssue({}), show(null), openIssue({})))
    await soon(live).toBe(1)
    expect(await run(() => draft.isDisposed)).toBe(false)
  })

  test('a keystroke in a form of 200 fields renders that field alone', async () => {
    await run(() => {
      const names = Array.from({ length: 200 }, (_, index) => `field${index}`)
      class Wide extends GObject.with({
        properties: Object.fromEntries(names.map((name) => [name, param.int()])),
      }) {}
      show({ target: new Wide(), names })
      log.renders.length = 0
    })
    await type('field77', '-5')
    expect(await run(() => [...new Set(log.renders)])).toEqual(['field77'])
  })

  test('a chosen object that leaves the choices is a problem, until it returns or another is chosen', async () => {
    const shown = () => ({
      index: document.querySelector('select').selectedIndex,
      error: document.querySelector('small')?.textContent,
    })
    await run(() => (offer(users), void (draft.values.size = 'small')))
    await page().selectOption('select', '2')
    await run(() => offer(users.slice(0, 1)))
    await soon(shown).toEqual({ index: -1, error: 'Choose again' })
    expect(await run(() => draft.commit())).toBe(null)
    await run(() => offer(users))
    await soon(shown).toEqual({ index: 2 })
    expect(await run(() => draft.values.owner === users[1])).toBe(true)
    await run(() => offer([]))
    await page().selectOption('select', '')
    expect(await run(async () => (await draft.commit()).owner)).toBe(null)
  })

  test.each(['string', 'pointer'])('text that `parse` refuses is never saved in a %s', async (kind) => {
    await page().evaluate((kind) => {
      const options = {
        format: (value) => value ?? '',
        parse: (text) => (text.includes('!') ? undefined : text),
      }
      showInputs({ code: param[kind]() }, { name: 'code', options })
    }, kind)
    await type('code', 'a!')
    expect({ text: await text('code'), saved: await run(() => draft.commit()) }).toEqual({
      text: 'a!',
      saved: null,
    })
    expect(await run(errors)).toHaveLength(1)
    await page().keyboard.press('Backspace')
    expect(await run(async () => (await draft.commit()).code)).toBe('a')
  })

  test('a date keeps its time of day through text that does not convert', async () => {
    await run(() => {
      const due = param.date({ default: new Date(2027, 0, 5, 9, 30) })
      showInputs({ due }, { name: 'due', options: { type: 'date' } })
    })
    await page().fill('[name=due]', '')
    await page().fill('[name=due]', '2027-02-06')
    expect(await run(() => draft.values.due - new Date(2027, 1, 6, 9, 30))).toBe(0)
  })

  test.each([
    ['prepend', 'bound'],
    ['append', 'hooked'],
  ])(
    'a commit focuses only the first bad field of React and bindControl together (%s)',
    async (place, first) => {
      const focused = await page().evaluate(async (place) => {
        const required = () => param.string({ required: true })
        showInputs({ hooked: required(), bound: required() }, { name: 'hooked' })
        const input = Object.assign(document.createElement('input'), { name: 'bound' })
        document.body[place](input)
        bindControl(draft, 'bound', input)
        const names = []
        document.addEventListener('focusin', ({ target }) => names.push(target.name))
        await draft.commit()
        return names
      }, place)
      expect(focused).toEqual([first])
    },
  )

  test('a field that its error reveals gets the focus, also from a commit inside a batch', async () => {
    const focused = await run(async () => {
      showInputs({ code: param.string({ required: true }) }, { name: 'code', hidesWhileValid: true })
      await batch(() => draft.commit())
      return document.activeElement.name
    })
    expect(focused).toBe('code')
  })

  test('radio buttons take the focus when none is chosen, and follow the keys and a reset', async () => {
    await run(() => (offer(users), draft.commit()))
    await soon(() => document.activeElement.value).toBe('small')
    await page().keyboard.press('ArrowDown')
    expect(await run(() => draft.values.size)).toBe('large')
    await run(() => draft.reset())
    await soon(() => document.querySelectorAll('input:checked').length).toBe(0)
  })
})
