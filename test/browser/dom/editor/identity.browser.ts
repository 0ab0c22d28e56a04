import { expect, test } from 'vitest'
import { usePage } from '../../page.js'

const page = usePage(new URL('entry.ts', import.meta.url), { timezoneId: 'America/Chicago' })
const run = (action) => page().evaluate(action)
const field = (label) => page().getByLabel(label, { exact: true })

test('a day is the same in the model and in its date input, whatever the zone', async () => {
  await run(
    () => void edit({ born: param.day({ nullable: true, default: '1990-03-01', min: '1900-01-01' }) }),
  )
  const born = field('Born')
  expect(await born.evaluate(({ type, value, min }) => [type, value, min])).toEqual([
    'date',
    '1990-03-01',
    '1900-01-01',
  ])
  for (const [typed, held] of [
    ['2024-02-29', '2024-02-29'],
    ['1899-12-31', '2024-02-29'],
    ['', null],
  ]) {
    await born.fill(typed)
    expect(await run(() => model.born)).toBe(held)
  }
  await run(() => void (model.born = '2027-01-05'))
  expect(await born.inputValue()).toBe('2027-01-05')
})

test('a reference names its target, follows its id, and has no controls', async () => {
  await run(() => {
    class User extends GObject.with({ properties: { id: param.string({ identifier: true }) } }) {}
    edit({ owner: param.ref(User), watchers: param.array(param.ref(User)) })
    model.set({ owner: new User(), watchers: [new User({ id: 'u2' })] })
    model.watchers = [...model.watchers, model.owner]
  })
  const shown = () => page().locator('[data-kind=reference] output').allTextContents()
  expect(await shown()).toEqual(['User', 'User u2, User'])
  await run(() => void (model.owner.id = 'u1'))
  expect(await shown()).toEqual(['User u1', 'User u2, User u1'])
  expect(await page().locator('input').count()).toBe(0)
})
