import { describe, expect, test } from 'vitest'
import { useDom } from '../support.js'

const { page, run, type, press, enter } = useDom()
const shown = () => run(() => ({ value: model.value, text: control.value, isValid: control.validity.valid }))

async function typeInto(selector, text) {
  await run((each) => ($(each).focus(), $(each).select()), selector)
  await type(text)
}

describe('when the user is done with refused input', () => {
  const mountNumber = (html = '<input>') =>
    run((each) => mount(`${each}<button>`, param.int({ max: 30, default: 21 })), html)

  test.each([
    ['<input>', 'Tab'],
    ['<input>', 'Enter'],
    ['<input type=number>', 'Tab'],
  ])('the property goes back to what it held before they began: %s, %s', async (html, key) => {
    await mountNumber(html)
    await enter()
    await type('55')
    expect(await shown()).toEqual({ value: 5, text: '55', isValid: false })
    await press(key)
    expect(await shown()).toEqual({ value: 21, text: '55', isValid: false })
  })

  test('it also does if the text ends as it began, so that there is no change event', async () => {
    await mountNumber()
    await enter()
    await type('55')
    await press('Tab')
    await enter()
    await type('55')
    await press('Tab')
    expect(await shown()).toEqual({ value: 21, text: '55', isValid: false })
  })

  test('it goes back no further than the last input that was finished', async () => {
    await mountNumber()
    await enter()
    await type('7')
    await press('Enter')
    await enter()
    await type('55')
    await press('Tab')
    expect((await shown()).value).toBe(7)
  })

  test('what someone else has written meanwhile stays', async () => {
    await mountNumber()
    await enter()
    await type('1')
    await run(() => void (model.value = 9))
    await press('End')
    await type('9')
    await press('Tab')
    expect(await shown()).toEqual({ value: 9, text: '99', isValid: false })
  })

  test('a required field that is emptied key by key does not keep its first letter', async () => {
    await run(() => mount('<input required><button>', param.string({ default: 'Ann' })))
    await page().focus('input')
    for (const key of ['End', 'Backspace', 'Backspace', 'Backspace', 'Tab']) await press(key)
    expect(await shown()).toEqual({ value: 'Ann', text: '', isValid: false })
  })

  test.each([
    ['the item', 'param.array(param.int({ max: 65535 }), { default: [80] })'],
    ['the array', 'param.array(param.int(), { default: [80], check: ([port]) => port < 65536 })'],
  ])("so it does in the editor's row, if %s refuses", async (_, spec) => {
    await run(`{
      window.model = holder(${spec})
      document.body.replaceChildren(createEditor(model).element)
    }`)
    await typeInto('.gobject-item input', '70000')
    await press('Tab')
    expect(
      await run(() => ({
        value: model.value,
        text: $('.gobject-item input').value,
        isValid: $('form').checkValidity(),
      })),
    ).toEqual({ value: [80], text: '70000', isValid: false })
  })
})

describe('input that a rule has refused', () => {
  const seen = () => run(() => ({ low: model.low, high: model.high, reason: $('#low').validationMessage }))

  async function refuseLow() {
    await run(() => {
      document.body.innerHTML = '<input id=high><input id=low><input id=other>'
      window.model = new (GObject.with({
        properties: { low: param.int(), high: param.int({ default: 100 }), other: param.int() },
        rules: { range: ({ low, high }) => low <= high || 'out of order', small: ({ other }) => other < 9 },
      }))()
      window.steps = new UndoHistory(model)
      for (const each of $$('input')) bindControl(model, each.id, each, { event: 'change' })
    })
    await typeInto('#high', '10')
    await typeInto('#low', '50')
    await press('Enter')
    expect(await seen()).toEqual({ low: 0, high: 10, reason: 'out of order' })
  }

  test('is not written at an undo or a redo', async () => {
    await refuseLow()
    await run(() => steps.undo())
    expect({ ...(await seen()), canRedo: await run(() => steps.canRedo) }).toMatchObject({
      low: 0,
      high: 100,
      canRedo: true,
    })
    await run(() => steps.redo())
    expect(await seen()).toMatchObject({ low: 0, high: 10 })
  })

  test('is not written at a change with an origin, nor at a later write that the rule does not read', async () => {
    await refuseLow()
    await run(() => void withOrigin('peer', () => (model.high = 90)))
    await run(() => void (model.other = 1))
    await typeInto('#other', '2')
    await press('Enter')
    expect(await seen()).toMatchObject({ low: 0, high: 90 })
    await run(() => void (model.high = 80))
    expect(await seen()).toEqual({ low: 50, high: 80, reason: '' })
  })

  test('leaves no valid start of itself behind, and still waits', async () => {
    await run(() => {
      document.body.innerHTML = '<input id=low><input id=high>'
      window.model = new (GObject.with({
        properties: { low: param.int({ default: 1 }), high: param.int({ default: 10 }) },
        rules: { range: ({ low, high }) => low <= high || 'out of order' },
      }))()
      for (const each of $$('input')) bindControl(model, each.id, each)
    })
    await typeInto('#low', '50')
    await press('Tab')
    expect(await seen()).toEqual({ low: 1, high: 10, reason: 'out of order' })
    await typeInto('#high', '60')
    expect(await seen()).toEqual({ low: 50, high: 60, reason: '' })
  })

  test.each(['id', 'name'])(
    'waits for the other row that has the %s, and for no other property',
    async (key) => {
      await run((property) => {
        document.body.innerHTML = '<input>'
        class Row extends GObject.with({
          properties: { id: param.string({ identifier: true }), name: param.string(), size: param.int() },
        }) {}
        class Table extends GObject.with({
          properties: { rows: ListStore.param(Row) },
          rules: { unique: ({ rows }) => rows.first?.name !== rows.last?.name || rows.nItems < 2 || 'taken' },
        }) {}
        const table = new Table()
        table.rows.splice(
          0,
          0,
          ['a', 'b'].map((id) => new Row({ id, name: id })),
        )
        Object.assign(window, {
          model: table.rows.first,
          rival: table.rows.last,
          kept: new ObjectGraph(table),
        })
        bindControl(model, property, $('input'), { event: 'change' })
      }, key)
      await typeInto('input', 'b')
      await press('Enter')
      await run((property) => void withOrigin('peer', () => (rival[property] = 'c')), key)
      await run(() => void (model.size = 1))
      expect(await run((property) => model[property], key)).toBe('a')
      await run((property) => void (rival[property] = 'b'), key)
      await run((property) => void (rival[property] = 'd'), key)
      expect(await run((property) => model[property], key)).toBe('b')
    },
  )
})
