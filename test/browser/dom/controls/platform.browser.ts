import { describe, expect, test } from 'vitest'
import { isFirefox } from '../../browsers.js'
import { useDom } from '../support.js'

const { page, run, type, press, enter, state } = useDom()
const leave = () => run(() => control.blur())
const bounds = () => run(() => [control.min, control.max, control.value])

describe('date and time inputs', () => {
  test.each([
    ['date', '2020-03-04', 3, 'input'],
    ['date', '2020-03-04', 3, 'change'],
    ['time', '10:30', 3, 'input'],
    ['month', '2020-03', 2, 'change'],
    ['week', '2020-W10', 2, 'input'],
    ['datetime-local', '2020-03-04T10:30', 6, 'input'],
  ])('clearing a %s of %s (%i segments) writes null at %s', async (kind, text, segments, event) => {
    await run(
      `mount('<input type=${kind}>', param.string({ nullable: true, default: '${text}' }), { event: '${event}' })`,
    )
    // Where the browser lacks the type, the text is one segment.
    const isText = await run(() => control.type === 'text')
    await (isText ? enter() : page().focus('input'))
    for (let at = 0; at < (isText ? 1 : segments); at++) {
      if (at) await press('Tab')
      await press('Backspace')
    }
    expect(await state()).toEqual([event === 'input' ? null : text, '', ''])
    await leave()
    expect(await run(() => [writes, control.validity.valid])).toEqual([[null], true])
  })

  test.each(['Enter', 'leaving'])('event: "change" writes a typed date once, at %s', async (end) => {
    await run(() => mount('<input type=date>', param.string(), { event: 'change' }))
    await page().focus('input')
    await type('03042021')
    expect(await run(() => writes)).toEqual([])
    await (end === 'Enter' ? press('Enter') : leave())
    expect(await run(() => writes)).toEqual(['2021-03-04'])
  })

  // Firefox's popup is outside the page, where no key of a test reaches it.
  test.skipIf(isFirefox)('a pick from the popup is written at once', async () => {
    await run(() => mount('<input type=date>', param.string({ default: '2020-03-04' }), { event: 'change' }))
    await page().focus('input')
    await press('Space')
    // The popup takes keys only once it has loaded.
    const move = async () => (await press('ArrowRight'), run(() => control.value))
    await expect.poll(move, { timeout: 15_000 }).not.toBe('2020-03-04')
    await press('Enter')
    await expect.poll(() => run(() => writes.length === 1 && writes[0] === control.value)).toBe(true)
  })

  test("an editor shows a partly filled date's message until it is cleared", async () => {
    await run(() => {
      const control = () => Object.assign(document.createElement('input'), { type: 'date' })
      document.body.append(createEditor(holder(param.string({ nullable: true })), { control }).element)
    })
    await page().focus('input')
    // Firefox counts a segment only once it is complete.
    await type('12')
    expect(await page().textContent('.gobject-error')).toMatch(/^Expected/)
    await press('ArrowLeft')
    await press('Backspace')
    expect(await page().textContent('.gobject-error')).toBe('')
  })
})

describe("the page's own message", () => {
  test('holds no write back, and returns after ours', async () => {
    await run(() => {
      mount('<input>', param.string({ check: (name) => !name.includes('!') || 'Letters only' }))
      model.connect('notify::value', () => control.setCustomValidity(model.value === 'bob' ? 'Taken' : ''))
    })
    await enter()
    await type('bob!')
    expect(await state()).toEqual(['bob', 'bob!', 'Letters only'])
    await press('Backspace')
    expect(await state()).toEqual(['bob', 'bob', 'Taken'])
    await type('by')
    expect(await state()).toEqual(['bobby', 'bobby', ''])
  })

  test('outlasts the binding when it replaced ours', async () => {
    await run(() => mount('<input>', param.int()))
    await page().fill('input', 'x')
    await run(() => (control.setCustomValidity('Offline'), unbind()))
    expect(await state()).toEqual([0, 'x', 'Offline'])
  })

  test.each([`param.flags(['a'])`, 'param.boolean({ writeOnly: true })'])(
    'stays in the editor of %s',
    async (spec) => {
      await run(`document.body.append(createEditor(holder(${spec})).element)`)
      await run(() => $('input').setCustomValidity('Offline'))
      await page().click('input')
      expect(await page().textContent('.gobject-error')).toBe('Offline')
    },
  )
})

describe('bounds', () => {
  test.each([
    ['number step=5', 'int({ min: 1, max: 100, default: 10 })', ['5', '100', '10']],
    ['range step=10', 'int({ min: 1, max: 100, default: 50 })', ['10', '100', '50']],
    ['range step=10 value=3', 'int({ min: -11, max: 100, default: 53 })', ['-7', '100', '53']],
    ['number step=0.1', 'double({ min: 0.25, default: 0.7 })', ['0.3', '', '0.7']],
    ['number step=0.01', 'double({ min: 0.07, default: 1 })', ['0.07', '', '1']],
    ['number step=5 min=2', 'int({ min: 1, default: 7 })', ['2', '', '7']],
    ['range', 'int({ min: 200, default: 500 })', ['200', '500', '500']],
    ['range min=200', 'int({ default: 200 })', ['200', '300', '200']],
    ['range', 'int({ max: -10, default: -20 })', ['-110', '-10', '-20']],
    ['range step=10', 'double({ default: -30 })', ['-30', '', '-30']],
    ['range', 'int({ default: 30 })', ['', '', '30']],
  ])("<input type=%s> shows a %s on the page's steps", async (html, spec, shown) => {
    await run(`mount('<input type=${html}>', param.${spec})`)
    expect(await bounds()).toEqual(shown)
    expect(await run(() => control.validity.valid)).toBe(true)
  })

  test("a step that the page sets later counts, and the page's later bound stays", async () => {
    await run(() => mount('<input type=number>', param.int({ min: 1, max: 100 })))
    await run(() => Object.assign(control, { step: '5', max: '50' }) && 0)
    await page().fill('input', '10')
    expect(await state()).toEqual([10, '10', ''])
    await run(() => unbind())
    expect(await bounds()).toEqual(['', '50', '10'])
  })

  test('a slider grows to each value, and keeps its scale when moved', async () => {
    await run(() => (mount('<input type=range>', param.int({ min: 200 })), (model.value = 900)))
    await page().focus('input')
    await press('ArrowLeft')
    expect([await run(() => model.value), await bounds()]).toEqual([899, ['200', '900', '899']])
  })
})

// Firefox has no `appearance: base-select`.
test.skipIf(isFirefox).each(['', 'this.options[0].text += 1'])(
  'a pick survives <selectedcontent oninput="%s">',
  async (code) => {
    await run((code) => {
      const style = '<style>select, ::picker(select) { appearance: base-select }</style>'
      const button = '<button><selectedcontent></selectedcontent></button>'
      const html = `${style}<select oninput="${code}">${button}<option value=a>a<option>b</select>`
      mount(html, param.enum(['a', 'b']), { event: 'change' })
    }, code)
    await page().click('select')
    await page().click('option:last-of-type')
    expect(await state()).toEqual(['b', 'b', ''])
  },
)

test.each(['remove', 'append', 'addEventListener'])('an editor survives a control named %s', async (name) => {
  await run((name) => {
    const control = () => Object.assign(document.createElement('input'), { name })
    window.editor = createEditor((window.model = holder(param.string())), { control })
    document.body.append(editor.element)
  }, name)
  await page().fill('input', 'a')
  expect(await run(() => (editor.dispose(), [model.value, $$('form').length]))).toEqual(['a', 0])
})

test("the page's message returns although the control was disabled when ours ended", async () => {
  await run(() => {
    mount('<input>', param.int({ max: 9 }))
    control.setCustomValidity('Ask first')
  })
  await page().fill('input', '50')
  const afterwards = () => {
    const ours = control.validationMessage
    control.disabled = true
    model.value = 3
    control.disabled = false
    return [ours, control.validationMessage]
  }
  expect(await run(afterwards)).toEqual([expect.stringContaining('Expected'), 'Ask first'])
})
