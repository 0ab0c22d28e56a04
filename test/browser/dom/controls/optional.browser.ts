import { expect, test } from 'vitest'
import { useDom } from '../support.js'

const { page, run, state } = useDom()
const fill = (text) => page().fill('input', text)

test('an empty field is null, and null is an empty field', async () => {
  for (const [spec, text] of [
    ['int(', '0'],
    ['float(', '0.1'],
    ['int64(', '5'],
    ['boolean(', 'false'],
    ["enum(['a'],", 'a'],
  ]) {
    await run(`mount('<input>', param.${spec}{ nullable: true }))`)
    expect(await state()).toEqual([null, '', ''])
    await fill(text)
    await fill('')
    await fill('?')
    expect(await run(() => writes.map((value) => value === null))).toEqual([false, true])
  }
})

test('null is an empty option, a checkbox that is neither on nor off, or a group without a tick', async () => {
  await run(() =>
    mount('<select><option>a<option value="">None</select>', param.enum(['a'], { nullable: true })),
  )
  expect(await run(() => control.selectedIndex)).toBe(1)
  for (const index of [0, 1]) await page().selectOption('select', { index })
  expect(await run(() => writes)).toEqual(['a', null])
  await run(() => mount('<input type=checkbox>', param.boolean({ nullable: true })))
  expect(await run(() => control.indeterminate)).toBe(true)
  await page().click('input')
  expect(await run(() => [model.value, control.indeterminate])).toEqual([true, false])
  await run(() => mount('<input type=checkbox value=a>', param.array(param.string(), { nullable: true })))
  await page().click('input')
  await page().click('input')
  expect(await run(() => writes)).toEqual([['a'], null])
})

test('a schema takes text or JSON, gives its own reason, and never confuses 5 with "5"', async () => {
  await run(() =>
    mount('<input>', param.schema(v.pipe(v.string(), v.email('No address')), { default: 'a@b.cc' })),
  )
  await fill('5')
  expect(await state()).toEqual(['a@b.cc', '5', 'No address'])
  await run(() => mount('<input>', param.schema(v.tuple([v.number()]), { default: [1] })))
  await fill('[2')
  expect(await state()).toEqual([[1], '[2', 'Expected JSON.'])
  await fill('[2]')
  expect(await state()).toEqual([[2], '[2]', ''])
  await run(() =>
    mount('<input>', param.schema(v.nullable(v.union([v.string(), v.number()])), { default: '5' })),
  )
  expect(await state()).toEqual(['5', '"5"', ''])
  for (const text of ['6', '"6"', 'x', '']) await fill(text)
  expect(await run(() => writes)).toEqual([6, '6', 'x', null])
})

test('one-way bindings spell dates, records and data', async () => {
  const texts = await run(() =>
    [
      param.date({ default: new Date(0) }),
      param.record(param.float({ nullable: true }), { default: { a: 0.1, b: null } }),
      param.schema(v.object({ a: v.number() }), { default: { a: 1 } }),
      param.int({ nullable: true }),
    ].map((spec) => (bindText(holder(spec), 'value', document.body), document.body.textContent)),
  )
  expect(texts).toEqual(['1970-01-01T00:00:00.000Z', 'a: 0.1, b: ', '{"a":1}', ''])
})
