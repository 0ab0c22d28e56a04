import { expect, test } from 'vitest'
import { usePage } from '../../page.js'

const page = usePage(new URL('entry.ts', import.meta.url), { timezoneId: 'Asia/Tokyo' })
const run = (action) => page().evaluate(action)
const field = (label) => page().getByLabel(label, { exact: true })
const press = (key) => page().keyboard.press(key)
const type = (text) => page().keyboard.type(text)
const focused = () => run(() => document.activeElement.ariaLabel)
const messages = () => page().locator('.gobject-error:not(:empty)').allTextContents()

test('required, transient, nullable, date and schema properties have fields', async () => {
  await run(() => {
    const properties = {
      email: param.schema(v.pipe(v.string(), v.email()), { required: true }),
      age: param.int({ nullable: true, default: 3, transient: true }),
      agrees: param.boolean({ nullable: true, default: true }),
      size: param.enum(['s', 'm'], { nullable: true, default: 'm' }),
      due: param.date({ required: true }),
    }
    show(new (GObject.with({ properties }))({ email: 'a@b.cc', due: new Date(0) }))
  })
  expect(await field('Due').inputValue()).toBe('1970-01-01T09:00')
  await field('Due').fill('2021-01-01T08:00')
  await field('Email').fill('c@d.ee')
  await field('Age').fill('')
  for (const label of ['Agrees', 'Size']) await field(label).selectOption('')
  expect(
    await run(() => [model.email, model.age, model.agrees, model.size, model.due.toISOString()]),
  ).toEqual(['c@d.ee', null, null, null, '2020-12-31T23:00:00.000Z'])
})

test('the items of an array are added, changed and removed by keyboard', async () => {
  await run(() => void edit({ tags: param.array(param.string(), { nullable: true }) }))
  for (const text of ['one', 'two']) {
    await field('Add to Tags').press('Enter')
    await type(text)
  }
  expect([await run(() => model.tags), await focused()]).toEqual([['one', 'two'], 'Tags 2'])
  await run(() => (model.tags = ['a', 'b\nc']))
  expect([await field('Tags 2').inputValue(), await focused()]).toEqual(['b\nc', 'Tags 2'])
  await field('Remove Tags 1').press('Enter')
  expect([await run(() => model.tags), await focused()]).toEqual([['b\nc'], 'Remove Tags 1'])
  await press('Enter')
  expect([await run(() => model.tags), await focused()]).toEqual([null, 'Add to Tags'])
})

test('a refused item holds back no other, and a refused length makes the form invalid', async () => {
  await run(
    () =>
      void edit({
        sizes: param.array(param.int({ min: 0, max: 9 }), { default: [1, 2], maxLength: 2 }),
        days: param.array(param.date()),
      }),
  )
  await field('Sizes 1').fill('50')
  await field('Sizes 2').fill('3')
  expect([await run(() => model.sizes), await messages()]).toEqual([
    [1, 3],
    ['Expected an integer from 0 to 9.'],
  ])
  await field('Sizes 1').fill('5')
  await field('Add to Sizes').click()
  expect(await run(() => [model.sizes, editor.element.checkValidity()])).toEqual([[5, 3], false])
  await field('Remove Sizes 1').click()
  expect(await run(() => [model.sizes, editor.element.checkValidity()])).toEqual([[3, 0], true])
  await field('Add to Days').click()
  expect(await run(() => model.days)).toEqual([])
  await field('Days 1').fill('1970-01-01T09:00')
  expect([await run(() => model.days.map(Number)), await messages()]).toEqual([[0], []])
})

test('a record refuses a duplicate key until it is free, and takes any other', async () => {
  await run(() => void edit({ stock: param.record(param.int(), { default: { ab: 1, cd: 2 } }) }))
  const stock = () => run(() => JSON.stringify(model.stock))
  await field('Key of Stock 2').selectText()
  await type('ab')
  await press('Tab')
  expect([await stock(), await messages()]).toEqual(['{"ab":1,"cd":2}', ['This key is already in use.']])
  await field('Key of Stock 1').fill('cd')
  await press('Tab')
  expect([await stock(), await messages(), await focused()]).toEqual(['{"cd":1,"ab":2}', [], 'Stock 1'])
  await field('Add to Stock').click()
  await type('__proto__')
  await press('Tab')
  await type('7')
  await field('Remove Stock 1').click()
  expect(await stock()).toBe('{"ab":2,"__proto__":7}')
})

test('a long array gets its rows a page at a time, and loses no hidden item', async () => {
  await run(() => void edit({ all: param.array(param.int(), { default: [...Array(150).keys()] }) }))
  expect(await page().locator('.gobject-item').count()).toBe(100)
  await field('Add to All').click()
  await page().getByText('Show more (50 hidden)').click()
  expect(await focused()).toBe('All 101')
  const shown = await run(() => [...document.querySelectorAll('.gobject-control')].map((each) => +each.value))
  expect([shown, await run(() => model.all)]).toEqual(Array(2).fill([...Array(150).keys(), 0]))
})

test('every sort of field shows a broken rule, and tries again when the object changes', async () => {
  await run(() => {
    const properties = {
      open: param.boolean(),
      count: param.int(),
      bits: param.flags(['x']),
      tags: param.array(param.string()),
      pin: param.int({ writeOnly: true }),
    }
    const closed = ({ open, count, bits, tags, pin }) =>
      open || count + bits + tags.length + pin === 0 || 'closed'
    show(new (GObject.with({ properties, rules: { closed } }))())
  })
  await field('Count').fill('1')
  await field('x').check()
  await field('Pin').fill('4')
  await field('Add to Tags').click()
  expect(await messages()).toEqual(Array(4).fill('closed'))
  await run(() => (model.open = true))
  expect(await messages()).toEqual([])
  expect(await run(() => [model.count, model.bits, model.tags, editor.element.checkValidity()])).toEqual([
    1,
    1,
    [''],
    true,
  ])
})

test('a row of a record is not written until it has a key', async () => {
  await run(() => void edit({ stock: param.record(param.int(), { default: { ab: 1 } }) }))
  await field('Add to Stock').click()
  await field('Stock 2').fill('7')
  await field('Stock 1').fill('2')
  expect(await run(() => model.stock)).toEqual({ ab: 2 })
  expect(await page().locator('input.gobject-key').count()).toBe(2)
})

test('a write by code keeps the rows of an array, and the focus in them', async () => {
  await run(() => void edit({ sizes: param.array(param.int(), { default: [1, 2] }) }))
  await field('Sizes 2').focus()
  const staysFocused = () => {
    const before = document.activeElement
    model.sizes = [3, 4, 5]
    return [document.activeElement === before, before.value]
  }
  expect(await run(staysFocused)).toEqual([true, '4'])
})
