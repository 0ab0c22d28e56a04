import { expect, test } from 'vitest'
import { usePage } from '../../page.js'

const page = usePage(new URL('entry.ts', import.meta.url))
const run = (action) => page().evaluate(action)
const field = (label) => page().getByLabel(label, { exact: true })
const descriptions = (locator) =>
  locator.evaluate((element) =>
    element
      .getAttribute('aria-describedby')
      .split(' ')
      .map((id) => document.getElementById(id).textContent),
  )

test('the nick labels a control, or else the name in words, and the blurb describes it', async () => {
  await run(
    () => void edit({ a: param.int({ nick: 'Age', blurb: 'In years' }), serialNumber: param.string() }),
  )
  expect(await descriptions(field('Age'))).toEqual(['In years', ''])
  await field('Serial number').fill('A-1')
  expect(await run(() => model.serialNumber)).toBe('A-1')
})

test('each kind of control writes the model and follows it', async () => {
  await run(() => {
    edit({
      count: param.int(),
      ratio: param.double(),
      big: param.int64(),
      on: param.boolean(),
      mode: param.enum(['a', 'b']),
      size: param.enum({ SMALL: 1, EXTRA_LARGE: 5, HUGE: 5 }),
      letter: param.unichar({ default: 'x' }),
    })
  })
  await field('Count').fill('7')
  await field('Ratio').fill('0.125')
  await field('Big').fill('9007199254740993')
  await field('On').check()
  await field('Mode').selectOption({ label: 'b' })
  await field('Size').selectOption({ label: 'extra-large' })
  await field('Letter').fill('😀')
  expect(await run(() => model.toJSON())).toEqual({
    count: 7,
    ratio: 0.125,
    big: '9007199254740993',
    on: true,
    mode: 'b',
    size: 5,
    letter: '😀',
  })
  await run(() => model.set({ count: 2, on: false, size: 1 }))
  expect([await field('Count').inputValue(), await field('On').isChecked()]).toEqual(['2', false])
  expect(await field('Size').locator('option').allTextContents()).toEqual(['small', 'extra-large'])
  expect(await field('Size').locator(':checked').textContent()).toBe('small')
})

test('refused input shows a message until the user or the model replaces it', async () => {
  await run(() => void edit({ level: param.int({ min: 1, max: 9 }) }))
  const level = field('Level')
  for (const mend of [() => level.fill('3'), () => run(() => (model.level = 4))]) {
    const before = await run(() => model.level)
    await level.fill('50')
    expect(await run(() => model.level)).toBe(before)
    expect(await level.getAttribute('aria-invalid')).toBe('true')
    expect((await descriptions(level))[0]).toContain('1 to 9')
    await mend()
    expect(await level.getAttribute('aria-invalid')).toBeNull()
    expect(await descriptions(level)).toEqual([''])
  }
})

test('an override has its own label and the range of what it overrides', async () => {
  await run(() => {
    const Base = GObject.with({ properties: { size: param.int({ min: 1, max: 9 }) } })
    class Parent extends Base {}
    const size = param.override(Parent.findProperty('size'), { nick: 'Width', default: 4 })
    show(new (Parent.with({ properties: { size } }))())
  })
  expect(await field('Width').evaluate(({ min, max, value }) => [min, max, value])).toEqual(['1', '9', '4'])
})

test('flags are checkboxes, also for the top bit and for a member of several bits', async () => {
  await run(() => void edit({ access: param.flags({ NONE: 0, READ: 1, WRITE: 2, BOTH: 3, TOP: 1 << 31 }) }))
  expect(await page().getByRole('group', { name: 'Access' }).getByRole('checkbox').count()).toBe(4)
  await field('top').check()
  await field('both').check()
  await field('read').uncheck()
  expect(await run(() => model.access)).toBe(2 ** 31 + 2)
  expect(await field('both').evaluate((box) => box.indeterminate)).toBe(true)
  await run(() => (model.access = 3))
  expect([await field('both').isChecked(), await field('top').isChecked()]).toEqual([true, false])
})

test('flags can pass through a refused combination', async () => {
  await run(() => {
    edit({ side: param.flags(['left', 'right'], { default: 1, check: (v) => v % 3 > 0 || 'pick one' }) })
  })
  await field('right').check()
  expect(await run(() => [model.side, editor.element.checkValidity()])).toEqual([1, false])
  expect(await page().locator('.gobject-error').textContent()).toContain('pick one')
  await field('left').uncheck()
  expect(await run(() => [model.side, editor.element.checkValidity()])).toEqual([2, true])
})

test('read-only, construct-only and computed properties are live outputs', async () => {
  await run(() => {
    class Box extends GObject.with({
      properties: {
        side: param.int({ default: 2 }),
        area: param.int({ dependsOn: ['side'] }),
        id: param.string({ constructOnly: true }),
        open: param.boolean({ readOnly: true }),
      },
    }) {
      get area() {
        return this.side ** 2
      }
    }
    show(new Box({ id: 'B1' })).setOwnProperty('open', true)
  })
  await field('Side').fill('5')
  const outputs = await page()
    .locator('output')
    .evaluateAll((all) =>
      all.map((it) => [it.labels[0].textContent, it.value, it.parentElement.dataset.access]),
    )
  expect(outputs).toEqual([
    ['Area', '25', 'computed'],
    ['Id', 'B1', 'construct-only'],
    ['Open', 'Yes', 'read-only'],
  ])
})

test('write-only controls start blank, write finished input and never quote a secret', async () => {
  await run(() => {
    const writeOnly = true
    edit({
      secret: param.string({ writeOnly, minLength: 4, default: 'none' }),
      pin: param.int({ writeOnly }),
      seed: param.uint64({ writeOnly }),
      command: param.enum({ STOP: 3, HALT: 3, GO: 7 }, { writeOnly }),
      armed: param.boolean({ writeOnly }),
      bits: param.flags(['low', 'high'], { writeOnly }),
      peer: param.object(Link, { writeOnly }),
    })
    window.written = []
    const { setProperty } = model
    model.setProperty = (name, value) => (setProperty.call(model, name, value), written.push(value))
  })
  expect([await field('Secret').inputValue(), await field('Command').inputValue()]).toEqual(['', ''])
  await field('Secret').fill('zq')
  await field('Secret').blur()
  expect(await descriptions(field('Secret'))).toEqual(['Expected a string of at least 4 characters.'])
  await field('Secret').fill('longer')
  await field('Pin').fill('12')
  await field('Seed').fill('5')
  await field('Seed').blur()
  await field('Command').selectOption({ label: 'go' })
  await field('Armed').click()
  await field('high').check()
  expect(await run(() => written)).toEqual(['longer', 12, 5n, 7, true, 2])
  expect(await field('Peer').textContent()).toBe('Write-only')
})

test('kinds without a control are shown in words', async () => {
  await run(() => {
    const loop = { id: 1 }
    loop.self = loop
    edit({
      tags: param.array(param.enum({ RED: 0, DARK_BLUE: 1 }), { default: [1, 0], readOnly: true }),
      many: param.array(param.int(), { default: Array(25).fill(0), readOnly: true }),
      type: param.gtype({ default: GType.INT }),
      data: param.variant('(sx)', { default: ['a', 2n] }),
      loop: param.pointer({ default: loop }),
      bare: param.pointer({ default: Object.create(null) }),
      weight: param.float({ readOnly: true, default: 0.1 }),
      nothing: param.pointer(),
    })
  })
  expect(await page().locator('output').allTextContents()).toEqual([
    'dark-blue, red',
    `${Array(20).fill(0).join(', ')} and 5 more`,
    await run(() => GType.INT.name),
    'a, 2',
    'id: 1, self: {id: 1, self: {id: 1, self: …}}',
    'None',
    '0.1',
    'None',
  ])
})

test('text with line breaks keeps them when edited', async () => {
  await run(() => void edit({ notes: param.string() }))
  await field('Notes').focus()
  await run(() => (model.notes = 'one\ntwo'))
  await page().keyboard.press('Control+End')
  await page().keyboard.type('!')
  expect(await run(() => model.notes)).toBe('one\ntwo!')
})

test('markup in labels, help, choices and values stays text, and nothing has an inline style', async () => {
  const html = '<b style="color:red">x</b>'
  await page().evaluate((html) => {
    edit({
      a: param.string({ nick: html, blurb: html, default: html, readOnly: true }),
      b: param.enum([html]),
      c: param.flags([html]),
    })
  }, html)
  expect(await page().locator('b, [style]').count()).toBe(0)
  expect((await page().locator('form').textContent()).split(html)).toHaveLength(6)
})

test('the options choose the properties and their controls', async () => {
  await run(() => {
    edit(
      { level: param.int({ min: 0, max: 200, default: 150 }), hidden: param.int() },
      {
        filter: (spec) => spec.key !== 'hidden',
        control: ({ min, max }) =>
          Object.assign(document.createElement('input'), { type: 'range', min, max }),
      },
    )
  })
  await page().getByRole('slider', { name: 'Level' }).press('ArrowRight')
  expect([await run(() => model.level), await field('Hidden').count()]).toEqual([151, 0])
})

test('deprecated properties are left out', async () => {
  await run(() => void edit({ old: param.int({ deprecated: true }), current: param.int() }))
  expect(await page().locator('label').allTextContents()).toEqual(['Current'])
})
