import { effect, transaction } from 'gobject-ts'
import { Draft } from 'gobject-ts/forms'
import { observeChanges, UndoHistory, withOrigin } from 'gobject-ts/graph'
import { describe, expect, test } from 'vitest'
import { Issue, User } from './models.js'

function open(options?) {
  const issue = new Issue({ title: 'Old' })
  return { issue, draft: new Draft(issue, options) }
}
const statusOf = ({ isValid, isDirty, isChecking }) => ({ isValid, isDirty, isChecking })

test('a draft holds invalid values, with all their errors, and the object hears nothing', async () => {
  const { issue, draft } = open()
  const heard = []
  issue.connect('notify', (_, { key }) => heard.push(key))
  Object.assign(draft.values, { title: '', percentDone: '-', status: 'doing' })
  expect({ ...draft.errors }).toEqual({
    title: 'Give it a title',
    percentDone: 'Enter a whole number from 0 to 100.',
    assignee: 'Pick someone',
  })
  expect(await draft.commit()).toBe(null)
  expect(draft.values.percentDone).toBe('-')
  draft.reset()
  expect({ ...statusOf(draft), heard, title: draft.values.title }).toEqual({
    isValid: true,
    isDirty: false,
    isChecking: false,
    heard: [],
    title: 'Old',
  })
  expect(() => (draft.values.titel = 'x')).toThrow(TypeError)
})

test('a change of the object shows where there is no edit, and survives a commit, which is one step', async () => {
  const { issue, draft } = open()
  const history = new UndoHistory(issue)
  Object.assign(draft.values, { title: 'New', end: 12 })
  expect(draft.isValid).toBe(false)
  withOrigin('server', () => issue.set({ title: 'Theirs', start: 4 }))
  expect({ title: draft.values.title, start: draft.values.start, isValid: draft.isValid }).toEqual({
    title: 'New',
    start: 4,
    isValid: true,
  })
  expect(await draft.commit()).toBe(issue)
  expect({ title: issue.title, start: issue.start, isDirty: draft.isDirty }).toEqual({
    title: 'New',
    start: 4,
    isDirty: false,
  })
  history.undo()
  expect({ title: issue.title, end: issue.end, canUndo: history.canUndo }).toEqual({
    title: 'Theirs',
    end: 5,
    canUndo: false,
  })
})

test('errors follow another object that a rule reads, also with two drafts open', () => {
  const { issue, draft } = open()
  const [parent, other] = [new Issue({ title: 'Parent' }), new Draft(issue)]
  draft.values.parent = other.values.parent = parent
  parent.end = 1
  expect([draft.errors.end, other.errors.end]).toEqual(['After its parent', 'After its parent'])
})

test('an edit concerns only the readers of its field, and goes back with a transaction', () => {
  const { draft } = open()
  const seen = []
  effect(() => void seen.push([draft.values.start, draft.errors.start]), { owner: draft })
  draft.values.title = ''
  expect(() => transaction(() => ((draft.values.start = 'x'), JSON.parse('{')))).toThrow(SyntaxError)
  expect({ seen, problems: draft.problems.length }).toEqual({ seen: [[0, undefined]], problems: 1 })
})

test('a draft of a class asks for what is required, and constructs once, with the defaults that it showed', async () => {
  const draft = new Draft(Issue)
  const { id } = draft.values
  expect(await draft.commit()).toBe(null)
  expect(draft.errors.title).toBe('Give it a title')
  Object.assign(draft.values, { title: 'New', status: 'doing', assignee: new User({ id: 'ann' }) })
  const [issue, again] = await Promise.all([draft.commit(), draft.commit()])
  expect({ id: issue.id, title: issue.title, isSame: issue === again }).toEqual({
    id,
    title: 'New',
    isSame: true,
  })
})

test('an edit that the object comes to hold is dropped', () => {
  const { issue, draft } = open()
  draft.values.start = 3
  issue.start = 3
  issue.start = 4
  expect({ start: draft.values.start, isDirty: draft.isDirty }).toEqual({ start: 4, isDirty: false })
})

test('a check runs again when another field that it read changes', async () => {
  const { draft } = open({ checks: { title: async () => draft.values.start === 0 || 'Taken that day' } })
  draft.values.title = 'New'
  await new Promise((resolve) => setTimeout(resolve))
  draft.values.start = 1
  expect(await draft.commit()).toBe(null)
  expect(draft.errors.title).toBe('Taken that day')
})

describe('a check', () => {
  function checked() {
    const calls = []
    const title = (value, { signal }) =>
      new Promise((resolve, reject) => calls.push({ value, signal, resolve, reject }))
    return { ...open({ checks: { title } }), calls }
  }
  const tick = () => new Promise((resolve) => setTimeout(resolve))

  test('runs for a valid edit, and a newer one aborts it and drops its answer', async () => {
    const { draft, calls } = checked()
    for (const title of ['', 'a', 'ab']) draft.values.title = title
    expect(calls.map(({ value, signal }) => [value, signal.aborted])).toEqual([
      ['a', true],
      ['ab', false],
    ])
    calls[0].resolve('Late')
    await tick()
    expect(statusOf(draft)).toEqual({ isValid: true, isDirty: true, isChecking: true })
    calls[1].resolve('Taken')
    await tick()
    expect({ error: draft.errors.title, isChecking: draft.isChecking }).toEqual({
      error: 'Taken',
      isChecking: false,
    })
  })

  test('holds a commit back, which happens once and keeps its origin', async () => {
    const { issue, draft, calls } = checked()
    const origins = []
    observeChanges(issue, (changes) => origins.push(...changes.map(({ origin }) => origin)))
    draft.values.title = 'a'
    const commits = [withOrigin('dialog', () => ({ first: draft.commit() })).first, draft.commit()]
    draft.values.title = 'ab'
    calls[1].resolve(true)
    expect(await Promise.all(commits)).toEqual([issue, issue])
    expect({ title: issue.title, origins }).toEqual({ title: 'ab', origins: ['dialog'] })
  })

  test('that rejects is a problem of its field, and runs again at the next commit', async () => {
    const { issue, draft, calls } = checked()
    draft.values.title = 'a'
    calls[0].reject(new Error('Offline'))
    await tick()
    expect(draft.errors.title).toBe('Offline')
    const commit = draft.commit()
    calls[1].resolve(true)
    expect(await commit).toBe(issue)
  })

  test.each(['dispose', 'reset'])(
    'is aborted by %s, and the commit that waits writes nothing',
    async (method) => {
      const { issue, draft, calls } = checked()
      draft.values.title = 'a'
      const commit = draft.commit()
      draft[method]()
      expect({ result: await commit, isAborted: calls[0].signal.aborted, title: issue.title }).toEqual({
        result: null,
        isAborted: true,
        title: 'Old',
      })
    },
  )
})
