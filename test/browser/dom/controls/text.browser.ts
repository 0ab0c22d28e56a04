import { expect, test } from 'vitest'
import { isFirefox } from '../../browsers.js'
import { useDom } from '../support.js'

const { page, run, type, press, enter, state } = useDom()

test.each([
  ['<input>', 'param.string()', 'héllo', 'héllo'],
  ['<textarea></textarea>', 'param.string()', 'a\nb', 'a\nb'],
  ['<input>', 'param.int()', '-12', -12],
  ['<input type=number>', 'param.double()', '-1.5e2', -150],
  ['<input type=number>', 'param.float()', '0.1', Math.fround(0.1)],
  ['<input type=number>', 'param.uint64()', '18446744073709551615', 2n ** 64n - 1n],
  ['<input>', 'param.unichar()', '😀', '😀'],
  ['<input>', 'param.enum({ SLOW: 0, VERY_FAST: 7 })', 'very-fast', 7],
  ['<input>', 'param.flags(["read", "write", "run"])', 'read | run', 5],
  ['<input>', 'param.boolean()', 'true', true],
])('%s takes what is typed for %s', async (html, spec, text, value) => {
  await run(`mount('${html}', ${spec})`)
  await enter()
  await type(text)
  expect(await state()).toEqual([value, text, ''])
})

test('a float shows without single-precision noise, also through an override', async () => {
  const shown = await run(() => {
    const Base = GObject.with({ properties: { value: param.float() } })
    const value = param.override(Base.findProperty('value'), { default: 0.1 })
    const model = new (Base.with({ properties: { value } }))()
    const input = document.createElement('input')
    bindControl(model, 'value', input)
    return [input.value, ...[16777216, 1e-7, 3.14159].map((next) => ((model.value = next), input.value))]
  })
  expect(shown).toEqual(['0.1', '16777216', '1e-7', '3.14159'])
})

test('an empty field is null for a nullable string', async () => {
  await run(() => mount('<input>', param.string({ nullable: true, default: 'a' })))
  await page().fill('input', '')
  expect(await state()).toEqual([null, '', ''])
})

test.each(['', '-', '1e', '0x10', '1.5', '99', 'abc'])(
  '%j leaves an int alone and is flagged',
  async (text) => {
    await run(() => mount('<input>', param.int({ min: 0, max: 20, default: 7 })))
    await page().fill('input', text)
    await press('Tab')
    expect(await state()).toEqual([7, text, 'Expected an integer from 0 to 20.'])
    await run(() => (model.value = 8))
    expect(await state()).toEqual([8, '8', ''])
  },
)

test("a check's reason is the message, and the page's own constraints count too", async () => {
  await run(() =>
    mount('<input pattern="[a-z]*">', param.string({ check: (name) => name !== 'root' || 'Taken' })),
  )
  await page().fill('input', 'root')
  expect(await state()).toEqual(['', 'root', 'Taken'])
  await page().fill('input', 'R2')
  expect(await run(() => [model.value, control.validity.patternMismatch])).toEqual(['', true])
})

test.each(['text', 'number'])(
  '"1." and "1.50" stay as typed in a %s field until it is left',
  async (kind) => {
    await run((kind) => mount(`<input type=${kind}>`, param.double({ alwaysNotify: true })), kind)
    await enter()
    await type('1.50')
    expect(await state()).toEqual([1.5, '1.50', ''])
    await press('Tab')
    expect(await state()).toEqual([1.5, '1.5', ''])
    expect(await run(() => writes)).toEqual([1, 1.5])
  },
)

test('a lax property is clamped only when the user is done', async () => {
  await run(() => mount('<input type=number>', param.int({ min: 5, max: 30, lax: true })))
  await enter()
  await type('150')
  await press('Tab')
  expect(await run(() => [writes, control.value])).toEqual([[15, 30], '30'])
})

test("a handler's correction shows, and the caret stays where the user types", async () => {
  await run(() => {
    mount('<input>', param.string({ default: 'AZ' }))
    model.connect('notify::value', () => (model.value = model.value.toUpperCase().replace(/\d/g, '')))
    control.focus()
    control.setSelectionRange(1, 1)
  })
  await type('b1c')
  expect(await run(() => [model.value, control.value, control.selectionStart])).toEqual(['ABCZ', 'ABCZ', 3])
})

test('a change from elsewhere keeps the selection on the same text', async () => {
  const selected = await run(() => {
    mount('<input>', param.string({ default: 'one two three' }))
    control.focus()
    control.setSelectionRange(4, 7)
    return ['zero one two three', 'zero one two three four'].map((next) => {
      model.value = next
      return control.value.slice(control.selectionStart, control.selectionEnd)
    })
  })
  expect(selected).toEqual(['two', 'two'])
})

// WebDriver BiDi, which drives Firefox, has no command for an IME.
async function compose(text) {
  const session = await page().context().newCDPSession(page())
  await session.send('Input.imeSetComposition', {
    text,
    selectionStart: text.length,
    selectionEnd: text.length,
  })
}

test.skipIf(isFirefox)('a composition is neither read nor overwritten until it ends', async () => {
  await run(() => mount('<input>', param.string()))
  await enter()
  await compose('に')
  await run(() => (model.value = 'other'))
  await compose('にほん')
  expect(await state()).toEqual(['other', 'にほん', ''])
  await page().keyboard.insertText('日本')
  expect(await run(() => [writes, control.value])).toEqual([['other', '日本'], '日本'])
})

test.skipIf(isFirefox)('a change that was held back shows when the composition is cancelled', async () => {
  await run(() => mount('<input>', param.string()))
  await enter()
  await compose('に')
  await run(() => (model.value = 'other'))
  await compose('')
  expect(await state()).toEqual(['other', 'other', ''])
})

test('a slider takes the range of its property', async () => {
  await run(() => mount('<input type=range>', param.double({ min: 200, max: 400, default: 250.5 })))
  expect(await state()).toEqual([250.5, '250.5', ''])
  await page().focus('input')
  await press('End')
  expect(await state()).toEqual([400, '400', ''])
})

test('event: "change" validates while typing and writes at the end', async () => {
  await run(() => mount('<input>', param.int(), { event: 'change' }))
  await enter()
  await type('12x')
  expect(await run(() => control.validity.customError)).toBe(true)
  await press('Backspace')
  expect(await state()).toEqual([0, '12', ''])
  await press('Enter')
  expect(await state()).toEqual([12, '12', ''])
})

test('a lossy format never rounds the model', async () => {
  await run(() => mount('<input>', param.double(), { format: (value) => value.toFixed(1) }))
  await enter()
  await type('1.234')
  await press('Tab')
  await run(() => control.dispatchEvent(new Event('change')))
  expect(await state()).toEqual([1.234, '1.2', ''])
})

test('a user can type back the text that was first shown', async () => {
  await run(() => mount('<input>', param.int({ default: 1 })))
  await page().focus('input')
  await press('End')
  await type('2')
  await press('Backspace')
  expect(await run(() => writes)).toEqual([12, 1])
})

test('format and parse bind any kind, and what parse throws is the message', async () => {
  await run(() => {
    const parse = (text) => {
      if (text.includes(';')) throw new Error('Use commas')
      return text.split(',')
    }
    mount('<input>', param.array(param.string()), { format: (tags) => tags.join(), parse })
  })
  await enter()
  await type('a,b;')
  expect(await state()).toEqual([['a', 'b'], 'a,b;', 'Use commas'])
})

test.each(['readOnly', 'constructOnly'])('a %s property is only shown', async (access) => {
  await run((access) => mount('<input>', param.int({ [access]: true, default: 3 })), access)
  await enter()
  await type('9')
  await run(() => model.setOwnProperty('value', model.value + 1))
  expect(await run(() => [control.value, control.readOnly, unbind(), control.readOnly])).toEqual([
    '4',
    true,
    undefined,
    false,
  ])
})

test('a reset restores the value that was bound, unless it is cancelled or overtaken', async () => {
  await run(() =>
    mount('<form><input name=elements><button type=reset></button></form>', param.int({ default: 7 })),
  )
  await page().fill('input', '12')
  await page().fill('input', 'x')
  await page().click('button')
  await expect.poll(state).toEqual([7, '7', ''])
  await run(() => ($('form').reset(), (model.value = 3)))
  expect(await state()).toEqual([3, '3', ''])
  await run(() => (($('form').onreset = () => false), $('form').reset()))
  expect(await state()).toEqual([3, '3', ''])
})

test('a reset reaches a control that joined a shadow tree after it was bound', async () => {
  await run(() => {
    mount('<input>', param.int({ default: 7 }))
    unbind()
    control.remove()
    bindControl(model, 'value', control)
    document.body.attachShadow({ mode: 'open' }).appendChild(document.createElement('form')).append(control)
    model.value = 1
  })
  await run(() => control.form.reset())
  expect(await state()).toEqual([7, '7', ''])
})

test.each(['unbind()', 'model.dispose()', 'ending.abort()'])('%s ends both directions', async (end) => {
  await run(`ending = new AbortController(); mount('<input>', param.int(), { signal: ending.signal })`)
  await page().fill('input', 'x')
  await run(end)
  await page().fill('input', '5')
  await run(() => model.value++)
  expect(await state()).toEqual([1, '5', ''])
})

test.each([
  [`bindControl(holder(param.int()), 'valeu', input)`, /unknown-property.*Did you mean "value"/],
  [`bindControl(holder(param.int()), 'value', null)`, /invalid-argument.*got null/],
  [`bindControl(holder(param.int()), 'value', [])`, /invalid-argument.*empty group/],
  [`bindControl(holder(param.int()), 'value', [input, input])`, /invalid-argument.*all radio/],
  [`bindControl({}, 'value', input)`, /invalid-argument.*a GObject/],
  [`bindControl(holder(param.int()), 'value', input, { event: 'blur' })`, /invalid-argument.*"change"/],
  [`bindControl(holder(param.pointer()), 'value', input)`, /inconvertible.*format and parse/],
  [`bindControl(holder(param.int({ writeOnly: true })), 'value', input)`, /write-only/],
  [`mount('<input type=checkbox>', param.int())`, /inconvertible.*needs a boolean/],
  [`mount('<input type=file>', param.string())`, /invalid-argument.*"file"/],
])('%s is refused', async (call, message) => {
  expect(await run(`input = document.createElement('input'); refusal(() => ${call})`)).toMatch(message)
})
