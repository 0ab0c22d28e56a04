import { batch, effect, GObject, param, transaction } from 'gobject-ts'
import { Draft, validate } from 'gobject-ts/forms'
import { describe, expect, test } from 'vitest'
import { Issue } from './models.js'

const answers = () => new Promise((resolve) => setTimeout(resolve))

function takeBack(action) {
  expect(() =>
    transaction(() => {
      action()
      throw new Error('No')
    }),
  ).toThrow('No')
}

test('the draft of a class follows what its rules read of other objects', () => {
  class Child extends GObject.with({
    properties: { parent: param.ref(Issue) },
    rules: { early: ({ parent }) => !parent || parent.end > 3 },
  }) {}
  for (const Class of [Child, Issue]) {
    const [parent, draft] = [new Issue({ title: 'Parent', end: 2 }), new Draft(Class)]
    Object.assign(draft.values, Class === Issue ? { title: 'Child', parent } : { parent })
    const before = draft.isValid
    parent.end = 9
    expect({ before, after: draft.isValid }).toEqual({ before: false, after: true })
  }
})

describe('an edit that a failed transaction brings back', () => {
  test('follows what the rules read', () => {
    const [parent, draft] = [new Issue({ title: 'Parent', end: 2 }), new Draft(new Issue({ title: 'Old' }))]
    draft.values.parent = parent
    takeBack(() => draft.reset())
    parent.end = 9
    expect(draft.isValid).toBe(true)
  })

  test('is checked again', async () => {
    const draft = new Draft(new Issue({ title: 'Old' }), {
      checks: { title: () => Promise.resolve('Taken') },
    })
    draft.values.title = 'New'
    takeBack(() => draft.reset())
    await answers()
    expect({ error: draft.errors.title, isChecking: draft.isChecking }).toEqual({
      error: 'Taken',
      isChecking: false,
    })
  })
})

describe('a commit that waits for a check', () => {
  function open() {
    const issue = new Issue({ title: 'Old' })
    const draft = new Draft(issue, { checks: { title: () => Promise.resolve(true) } })
    draft.values.title = 'New'
    return { issue, draft, saved: draft.commit() }
  }

  test('does not go ahead inside a transaction that fails', async () => {
    const { issue, draft, saved } = open()
    takeBack(() => (draft.values.title = 'Old'))
    expect({ saved: await saved, title: issue.title }).toEqual({ saved: issue, title: 'New' })
  })

  test('does not go ahead between the edits of a batch', async () => {
    const { issue, draft, saved } = open()
    batch(() => Object.assign(draft.values, { title: 'Old', end: 7 }))
    await saved
    expect({ end: issue.end, isDirty: draft.isDirty }).toEqual({ end: 7, isDirty: false })
  })
})

test.each([
  ['isValid', (draft) => draft.isValid],
  ['isChecking', (draft) => draft.isChecking],
  ['errors', (draft) => draft.errors.title],
  ['problems', (draft) => draft.problems],
])("a check that reads the draft's %s does not start itself again", async (_, read) => {
  let runs = 0
  function title() {
    if (++runs < 20) read(draft)
    return Promise.resolve(draft.values.end > 5 || 'Taken')
  }
  const draft = new Draft(new Issue({ title: 'Old' }), { checks: { title } })
  draft.values.title = 'New'
  await answers()
  expect({ runs, error: draft.errors.title }).toEqual({ runs: 1, error: 'Taken' })
  draft.values.end = 6
  await answers()
  expect({ runs, error: draft.errors.title }).toEqual({ runs: 2, error: undefined })
})

test('a date that is read, changed and written back is an edit', async () => {
  class Meeting extends GObject.with({ properties: { at: param.date({ default: new Date(1) }) } }) {}
  const [draft, shown] = [new Draft(Meeting), []]
  effect(() => void shown.push(draft.values.at.getTime()), { owner: draft })
  for (const time of [2, 3]) {
    const { at } = draft.values
    at.setTime(time)
    draft.values.at = at
    at.setTime(99)
  }
  expect({ shown: [...shown], saved: (await draft.commit()).at.getTime() }).toEqual({
    shown: [1, 2, 3],
    saved: 3,
  })
})

test('an invalid write-only value hides no rule that does not read it', () => {
  class Account extends GObject.with({
    properties: { age: param.int({ default: 20 }), pin: param.string({ writeOnly: true, maxLength: 4 }) },
    rules: { adult: ({ age }) => age >= 18 || { property: 'age', reason: 'Too young' } },
  }) {}
  for (const target of [Account, new Account()])
    expect(validate(target, { age: 3, pin: '12345' }).map(({ property }) => property)).toEqual(['pin', 'age'])
})
