import { expect, test } from 'vitest'
import { useDom } from '../support.js'

const { page, run, state } = useDom()

const inputs = (type, values) =>
  values.map((value) => `<input type=${type} name=n value="${value}">`).join('')
const options = (values) => values.map((value) => `<option value="${value}">${value}</option>`).join('')
const mountHtml = (html, spec) => run(`mount(${JSON.stringify(html)}, ${spec})`)
const chosen = () => run(() => [model.value, $$(':checked').map(({ value }) => value)])
const click = (value) => page().click(`[value="${value}"]`)
const ACCESS = 'param.flags({ NONE: 0, READ: 1, WRITE: 2, BOTH: 3, RUN: 4 }, { default: 4 })'

test('a checkbox follows a boolean both ways, and snaps back when a handler objects', async () => {
  await mountHtml('<input type=checkbox required>', 'param.boolean({ default: true })')
  expect(await chosen()).toEqual([true, ['on']])
  await page().click('input')
  expect(await chosen()).toEqual([false, []])
  await run(() => model.connect('notify::value', () => (model.value = false)))
  await page().click('input')
  expect(await chosen()).toEqual([false, []])
})

test('radio buttons name an enum member by nick, name or number', async () => {
  await mountHtml(inputs('radio', ['low', 'MID', '9']), 'param.enum({ LOW: 0, MID: 5, TOP: 9, OTHER: 10 })')
  expect(await chosen()).toEqual([0, ['low']])
  await click('MID')
  expect(await chosen()).toEqual([5, ['MID']])
  await run(() => (model.value = 9))
  expect(await chosen()).toEqual([9, ['9']])
  await run(() => (model.value = 10))
  expect(await chosen()).toEqual([10, []])
})

test('radio buttons bound one by one act as a group', async () => {
  await mountHtml(inputs('radio', ['1', '2', '99']), 'param.int({ max: 5, default: 1 })')
  await run(() => (unbind(), $$('input').forEach((radio) => bindControl(model, 'value', radio))))
  await click('2')
  await click('99')
  expect(await run(() => [model.value, $('[value="99"]').validity.customError])).toEqual([2, true])
  await click('2')
  expect(await run(() => [writes, $$(':invalid').length])).toEqual([[2], 0])
})

test('a select follows both ways, and flags a placeholder', async () => {
  await mountHtml(`<select>${options(['', 'a', 'b'])}</select>`, 'param.enum(["a", "b"], { default: "b" })')
  expect(await state()).toEqual(['b', 'b', ''])
  await page().selectOption('select', 'a')
  await page().selectOption('select', '')
  expect(await state()).toEqual(['a', '', 'Expected one of "a", "b".'])
})

test('a select finds its value among options that come later', async () => {
  await mountHtml('<select></select>', 'param.string({ default: "b" })')
  await run(() => control.append(new Option('a')))
  expect(await chosen()).toEqual(['b', []])
  await run(() => control.append(new Option('b')))
  expect(await chosen()).toEqual(['b', ['b']])
})

test('checkboxes edit the flags that they stand for and keep the others', async () => {
  await mountHtml(inputs('checkbox', ['none', 'read', 'write', 'both']), ACCESS)
  await click('both')
  expect(await chosen()).toEqual([7, ['read', 'write', 'both']])
  await click('read')
  expect(await chosen()).toEqual([6, ['write']])
  await click('none')
  expect(await chosen()).toEqual([0, ['none']])
  await click('read')
  expect(await chosen()).toEqual([1, ['read']])
})

test('a multiple select edits flags', async () => {
  await mountHtml(`<select multiple>${options(['read', 'write', 'both', 'run'])}</select>`, ACCESS)
  await click('both')
  expect(await chosen()).toEqual([3, ['read', 'write', 'both']])
  await click('read')
  expect(await chosen()).toEqual([1, ['read']])
})

test('a multiple select edits an array, keeping its order and the items not offered', async () => {
  const spec = 'param.array(param.int(), { default: [9, 3], maxLength: 3 })'
  await mountHtml(`<select multiple>${options([1, 2, 3])}</select>`, spec)
  await page().selectOption('select', ['1', '3'])
  expect(await chosen()).toEqual([
    [9, 3, 1],
    ['1', '3'],
  ])
  await page().selectOption('select', ['1', '2', '3'])
  expect(await run(() => [model.value, control.validity.customError])).toEqual([[9, 3, 1], true])
})

test('a reset restores a group, and a read-only choice is disabled', async () => {
  await mountHtml(`<form>${inputs('radio', ['a', 'b'])}</form>`, 'param.enum(["a", "b"])')
  await click('b')
  await run(() => $('form').reset())
  expect(await chosen()).toEqual(['a', ['a']])
  await mountHtml('<input type=checkbox>', 'param.boolean({ readOnly: true })')
  expect(await run(() => control.disabled)).toBe(true)
})
