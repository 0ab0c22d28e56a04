import { describe, expect, test } from 'vitest'
import { usePage } from './page.js'

const page = usePage(new URL('dialog-page.js', import.meta.url))
const run = (code, argument?) => page().evaluate(code, argument)
const field = (name) => page().getByLabel(new RegExp(`^${name}$`, 'i'))
const button = (name) => page().getByRole('button', { name, exact: true })
const hasFocus = (locator) => locator.evaluate((element) => element === document.activeElement)
const expectFields = (expected) => expect.poll(() => run('fields()'), { timeout: 5000 }).toEqual(expected)

async function retype(name, text) {
  await field(name).focus()
  await page().keyboard.press('ControlOrMeta+a')
  await page().keyboard.press('Backspace')
  await page().keyboard.type(text)
}

describe.each(['editor', 'Vue', 'Svelte'])('%s', (view) => {
  test('Save shows all errors, focuses the first, and commits once when there are none', async () => {
    await run((view) => {
      globalThis.answer = Promise.withResolvers()
      show(view, new Draft(Product, { checks: { stock: () => answer.promise } }))
    }, view)
    await expectFields(['', '5', ''])
    await retype('price', '-2')
    const badPrice = ['-2', 'Enter a number of at least 0.']
    await expectFields(['', badPrice, ''])
    await button('Save').click()
    await expectFields([['', 'Name it.'], badPrice, ['', 'This is required.']])
    expect(await hasFocus(field('title'))).toBe(true)
    await page().keyboard.type('Tea')
    await page().keyboard.press('Enter')
    expect(await hasFocus(field('price'))).toBe(true)
    await retype('price', '2')
    await retype('stock', '3')
    await button('Save').dblclick()
    await run('answer.resolve(true)')
    await button('Save').click()
    expect(await run('made.map(({ title, price, stock }) => [title, price, stock])')).toEqual([['Tea', 2, 3]])
  })

  test('half-typed numbers stay as typed, and Cancel leaves the object untouched and unheard', async () => {
    await run((view) => {
      Object.assign(globalThis, { product: new Product({ title: 'Tea', stock: 1 }), heard: [] })
      product.connect('notify', (_, spec) => heard.push(spec.name))
      show(view, new Draft(product))
    }, view)
    await retype('price', '-')
    // The editor's number input does not tell its text.
    await expectFields(['Tea', [view === 'editor' ? '' : '-', 'Enter a number of at least 0.'], '1'])
    await page().keyboard.type('3')
    expect(await run('draft.values.price')).toBe(-3)
    await retype('price', '1.50')
    for (let step = 0; step < 3; step++) await page().keyboard.press('ArrowLeft')
    await page().keyboard.type('23')
    await retype('stock', '-')
    expect([await field('price').inputValue(), await run('draft.values.price')]).toEqual(['123.50', 123.5])
    await button('Cancel').click()
    await expectFields(['Tea', '5', '1'])
    expect(await run('[product.price, product.stock, heard]')).toEqual([5, 1, []])
    await run(`product.title = 'Rice'`)
    await expectFields(['Rice', '5', '1'])
    if (view !== 'editor') expect(await page().locator('h2').textContent()).toBe('Rice')
  })
})

test('the editor of a draft writes to no object, shows every problem, and passes axe-core', async () => {
  await run(() => {
    class Order extends GObject.with({
      properties: {
        low: param.int({ blurb: 'The least.' }),
        high: param.int({ default: 5 }),
        sizes: param.array(param.int({ max: 9 }), { default: [1] }),
        days: param.flags({ mon: 1, tue: 2 }),
        size: param.enum(['s', 'm']),
        due: param.date({ nullable: true }),
        pin: param.string({ writeOnly: true }),
        id: param.int({ constructOnly: true }),
        product: param.object(Product),
      },
      rules: { ordered: ({ low, high }) => low <= high || 'The range is empty.' },
    }) {}
    globalThis.order = new Order({ product: new Product({ title: 'Tea', stock: 1 }) })
    show('editor', new Draft(order))
  })
  expect(await page().locator('[data-property=product] output').allTextContents()).toEqual(['Tea', '5', '1'])
  await retype('low', '7')
  await button('Save').click()
  expect(await run('document.activeElement.textContent')).toBe('The range is empty.')
  await retype('Sizes 1', '12')
  await button('Save').click()
  expect(await hasFocus(field('Sizes 1'))).toBe(true)
  expect(await run('axe.run("dialog").then(({ violations }) => violations.map(({ id }) => id))')).toEqual([])
  await button('Cancel').click()
  expect(await field('Sizes 1').inputValue()).toBe('1')
  expect(await page().locator('.gobject-error:not(:empty)').count()).toBe(0)
  await retype('Sizes 1', '4')
  await field('tue').check()
  await field('size').selectOption('m')
  const saved = () => run('[order.sizes, order.days, order.size]')
  expect(await saved()).toEqual([[1], 0, 's'])
  await button('Save').click()
  expect(await saved()).toEqual([[4], 2, 'm'])
})

test('a keystroke in a form of 200 fields changes that field alone', async () => {
  await run(() => {
    const entries = Array.from({ length: 200 }, (_, index) => [`n${index}`, param.int({ max: 5 })])
    show('editor', new Draft(GObject.with({ properties: Object.fromEntries(entries) })))
    globalThis.changed = new Set()
    new MutationObserver((records) => {
      for (const { target } of records) changed.add(target.closest('[data-property]')?.dataset.property)
    }).observe(document.forms[0], { subtree: true, childList: true, attributes: true })
  })
  await retype('n70', '9')
  expect(await run('[...changed]')).toEqual(['n70'])
})

test('text that `parse` refuses is never saved, and `message` speaks without a draft too', async () => {
  await run(() => {
    document.body.innerHTML = '<input aria-label="drafted"><input aria-label="plain">'
    const [drafted, plain] = document.querySelectorAll('input')
    const properties = { code: param.string(), n: param.int({ message: (value) => `Not ${value}.` }) }
    const model = new (GObject.with({ properties }))()
    globalThis.draft = new Draft(model)
    bindControl(draft, 'code', drafted, { parse: (text) => (text.includes('!') ? undefined : text) })
    bindControl(model, 'n', plain)
  })
  await retype('drafted', 'a!')
  await retype('plain', 'x')
  expect(await run('draft.commit()')).toBe(null)
  expect(await field('plain').evaluate((input) => input.validationMessage)).toBe('Not x.')
})

test('a control clamps a lax value when the user is done, and shows whatever code puts into the draft', async () => {
  await run(() => {
    document.body.innerHTML = '<input aria-label="level">'
    globalThis.draft = new Draft(GObject.with({ properties: { level: param.int({ max: 10, lax: true }) } }))
    bindControl(draft, 'level', document.querySelector('input'))
  })
  await retype('level', '50')
  expect(await field('level').inputValue()).toBe('50')
  await page().keyboard.press('Enter')
  const shown = await run(() => {
    const input = document.querySelector('input')
    const textFor = (value) => ((draft.values.level = value), input.value)
    return {
      clamped: input.value,
      typedBefore: textFor(50),
      fraction: textFor(1.5),
      none: textFor(null),
      object: textFor({}),
    }
  })
  expect(shown).toEqual({ clamped: '10', typedBefore: '50', fraction: '1.5', none: '', object: '' })
})

test('a control says what `parse` has thrown, also when only that reason changes', async () => {
  await run(() => {
    document.body.innerHTML = '<input aria-label="level">'
    const draft = new Draft(GObject.with({ properties: { level: param.int() } }))
    const parse = (text) => {
      throw new Error(`Not ${text}.`)
    }
    bindControl(draft, 'level', document.querySelector('input'), { parse })
  })
  await retype('level', 'ab')
  expect(await field('level').evaluate((input) => input.validationMessage)).toBe('Not ab.')
})

test('a control shows that its chosen target is removed, and the editor that its object is', async () => {
  await run(() => {
    class User extends GObject.with({ properties: { id: param.string({ identifier: true }) } }) {}
    class Task extends GObject.with({
      properties: { due: param.day({ nullable: true }), owner: param.ref(User) },
    }) {}
    const properties = { users: ListStore.param(User), task: param.object(Task) }
    globalThis.team = new (GObject.with({ properties }))({ task: new Task() })
    team.users.append(new User({ id: 'ann' }))
    const graph = new ObjectGraph(team)
    show('editor', new Draft(team.task))
    const markup = '<select aria-label="Who"><option></option><option>ann</option></select>'
    document.querySelector('form').insertAdjacentHTML('beforeend', markup)
    bindControl(draft, 'owner', document.querySelector('select'), {
      parse: (id) => graph.find(User, id) ?? null,
    })
  })
  await field('due').fill('2027-01-05')
  await field('who').selectOption('ann')
  await run('team.users.remove(0)')
  expect(await field('who').evaluate((select) => select.validationMessage)).toBe(
    'What you chose has been removed.',
  )
  await field('who').selectOption('')
  await run('team.task = null')
  expect(await page().locator('.gobject-problems').textContent()).toBe(
    'This has been removed, so it cannot be saved.',
  )
  expect(await run('draft.commit()')).toBe(null)
  expect(await run('draft.values.due')).toBe('2027-01-05')
})
