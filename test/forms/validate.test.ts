import { effect, GObject, param } from 'gobject-ts'
import { Draft, validate } from 'gobject-ts/forms'
import { ObjectGraph, observeChanges, UndoHistory } from 'gobject-ts/graph'
import { expect, test } from 'vitest'
import { Issue, Project } from './models.js'

const brief = (problems) => problems.map(({ code, property, message }) => `${code} ${property}: ${message}`)

test.each([
  ['an object', () => new Issue({ title: 'a' })],
  ['a class', () => Issue],
])('every problem of %s is listed, in words for people', (_, make) => {
  expect(
    brief(validate(make(), { title: 'b', status: 'doing', 'percent-done': 101, end: 20, length: 1 })),
  ).toEqual([
    'invalid-value percentDone: Enter a whole number from 0 to 100.',
    'read-only length: This value cannot be changed.',
    'broken-rule assignee: Pick someone',
  ])
  expect(brief(validate(make(), { title: 'b', end: 20 }))).toEqual([
    'broken-rule undefined: Ten days at most',
  ])
  expect(validate(make(), { title: 'b' })).toEqual([])
})

test('a rule that reads an invalid value, also through a getter, is left out', () => {
  expect(
    validate(new Issue({ title: 'a' }), { start: '-', end: 20 }).map(({ property }) => property),
  ).toEqual(['start'])
})

test('a class asks for its required properties, and an unknown name is a problem', () => {
  expect(brief(validate(Issue, { titel: 'a' }))).toEqual([
    'unknown-property undefined: Issue has no property "titel". Did you mean "title"?',
    'missing-value title: Give it a title',
  ])
})

test('the rules and ids of a graph count, and nobody hears the trial', () => {
  const project = new Project()
  const parent = new Issue({ title: 'a', id: 'p' })
  project.issues.splice(0, 0, [parent, new Issue({ title: 'b', id: 'c', parent })])
  const [graph, history, heard] = [new ObjectGraph(project), new UndoHistory(project), []]
  parent.connect('notify', () => heard.push('handler'))
  observeChanges(project, () => heard.push('feed'))
  effect(() => void heard.push(parent.length, graph.find(Issue, 'p') === parent), { owner: project })
  expect(validate(parent, { id: 'c', end: 2 }).map(({ property, message }) => [property, message])).toEqual([
    ['id', 'This id is taken.'],
    [undefined, 'After its parent'],
  ])
  expect({ heard, end: parent.end, canUndo: history.canUndo }).toEqual({
    heard: [5, true],
    end: 5,
    canUndo: false,
  })
  expect(() => (parent.end = 2)).toThrow('After its parent')
})

test("a setter's refusal is a problem of its property, and no message quotes a secret", () => {
  class Account extends GObject.with({
    properties: {
      level: param.int(),
      pin: param.string({ writeOnly: true, maxLength: 4, message: (pin) => `${String(pin)} is long` }),
    },
  }) {
    get level() {
      return 0
    }
    set level(level) {
      if (level > 0) throw new RangeError('Not yet')
    }
  }
  expect(brief(validate(new Account(), { level: 1, pin: '123456' }))).toEqual([
    'invalid-value pin: … is long',
    'invalid-value level: Not yet',
  ])
})

test('a rule that names a property gives it to its error', () => {
  const error = { rule: 'staffed', property: 'assignee', reason: 'Pick someone' }
  expect(() => new Issue({ title: 'a', status: 'doing' })).toThrow(expect.objectContaining(error))
})

test.each(['message', 'check'])('what the %s of a property throws is its problem', async (option) => {
  const broken = (value) => {
    if (value === 'bad') throw new Error('Broken')
    return true
  }
  const options = option === 'check' ? { check: broken } : { minLength: 4, default: 'good', message: broken }
  class Note extends GObject.with({ properties: { text: param.string(options) } }) {}
  for (const target of [Note, new Note()]) {
    expect(brief(validate(target, { text: 'bad' }))).toEqual(['invalid-value text: Broken'])
    const draft = new Draft(target)
    draft.values.text = 'bad'
    expect([draft.isValid, draft.errors.text, await draft.commit()]).toEqual([false, 'Broken', null])
  }
})
