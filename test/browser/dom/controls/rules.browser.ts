import { expect, test } from 'vitest'
import { useDom } from '../support.js'

const { page, run } = useDom()
const fill = (name, text) => page().fill(`#${name}`, text)
const seen = () => run(() => [model.low, model.high, ...$$('input').map((each) => each.validationMessage)])

const bindRange = (rule = `low <= high || 'out of order'`) =>
  run(`{
    document.body.innerHTML = '<form><input id=high><input id=low><input id=other></form>'
    window.model = new (GObject.with({
      properties: { low: param.int(), high: param.int({ default: 10 }), other: param.int() },
      rules: { range: ({ low, high }) => ${rule}, small: ({ other }) => other < 5 || 'too big' },
    }))()
    window.stops = $$('input').map((each) => bindControl(model, each.id, each))
    undefined
  }`)

test("a rule's reason appears at the field, whose input is written once the object allows it", async () => {
  await bindRange()
  await fill('low', '20')
  await page().focus('#high')
  expect(await seen()).toEqual([0, 10, '', 'out of order', ''])
  await fill('high', '30')
  expect(await seen()).toEqual([20, 30, '', '', ''])
  await fill('low', '50')
  // The program's second write would throw if the input came between the two.
  await run(() => void ((model.high = 90), (model.high = 40)))
  expect(await seen()).toEqual([20, 40, '', 'out of order', ''])
  await run(() => (model.high = 60))
  expect(await seen()).toEqual([50, 60, '', '', ''])
})

test('inputs that are valid only together are written together, beside one that stays refused', async () => {
  await bindRange(`high - low === 10 || 'not 10 apart'`)
  await fill('other', '9')
  await fill('low', '20')
  await fill('high', '30')
  expect(await seen()).toEqual([20, 30, '', '', 'too big'])
  await run(() => $('form').reset())
  expect(await seen()).toEqual([0, 10, '', '', ''])
  expect(await run(() => $$('input').map((each) => each.value))).toEqual(['10', '0', '0'])
})

test('input stops waiting when it is edited, its property is written or its binding ends', async () => {
  for (const [end, low] of [
    [() => fill('low', 'x'), 0],
    [() => run(() => (model.low = 3)), 3],
    [() => run(() => stops[1]()), 0],
  ]) {
    await bindRange()
    await fill('low', '20')
    await end()
    await run(() => (model.high = 30))
    expect(await run(() => model.low)).toBe(low)
  }
})

test('a RuleError from a handler is no refusal of the input', async () => {
  await bindRange()
  await run(() => {
    addEventListener('error', (event) => (event.preventDefault(), (window.thrown = event.error.code)))
    model.connect('notify::low', () => (model.other = 9))
  })
  await fill('low', '2')
  expect([await seen(), await run(() => thrown)]).toEqual([[2, 10, '', '', ''], 'broken-rule'])
})
