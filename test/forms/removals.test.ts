import { GObject, ListStore, param, transaction } from 'gobject-ts'
import { Draft, validate } from 'gobject-ts/forms'
import { ObjectGraph, UndoHistory } from 'gobject-ts/graph'
import { describe, expect, test } from 'vitest'
import { Issue, Project, User } from './models.js'

function open(options?) {
  const [project, ann, issue] = [new Project(), new User({ id: 'ann' }), new Issue({ title: 'Old' })]
  project.users.append(ann)
  project.issues.append(issue)
  const [graph, history] = [new ObjectGraph(project), new UndoHistory(project)]
  return { project, ann, issue, graph, history, draft: new Draft(issue, options) }
}

describe('a target that is removed', () => {
  const GONE = 'What you chose has been removed.'

  test('is the problem of the field that chose it, until it is back', async () => {
    const { project, ann, issue, history, draft } = open()
    Object.assign(draft.values, { assignee: ann, status: 'doing' })
    project.users.remove(0)
    expect(draft.problems).toEqual([{ code: 'broken-rule', property: 'assignee', message: GONE }])
    expect(await draft.commit()).toBe(null)
    history.undo()
    expect(draft.problems).toEqual([])
    expect(await draft.commit()).toBe(issue)
  })

  class Team extends GObject.with({
    properties: {
      users: ListStore.param(User),
      lead: param.object(User),
      contact: param.ref(User, { onRemove: 'refuse' }),
      guest: param.ref(User),
      watchers: param.array(param.ref(User)),
    },
  }) {}

  test('is told for each field that has one, and not for an object that never was in the graph', () => {
    const [team, ann] = [new Team(), new User({ id: 'ann' })]
    team.users.append(ann)
    new ObjectGraph(team)
    team.users.remove(0)
    const problems = validate(team, { guest: new User({ id: 'out' }), contact: ann, watchers: [ann] })
    expect(problems.map(({ property }) => property)).toEqual(['contact', 'watchers'])
    expect(validate(team, { lead: ann, contact: ann })).toEqual([])
  })

  test('by the edit itself is the problem of the field that held it', () => {
    const ann = new User({ id: 'ann' })
    const team = new Team({ lead: ann, contact: ann })
    new ObjectGraph(team)
    expect(validate(team, { lead: null }).map(({ property }) => property)).toEqual(['lead'])
    expect(validate(team, { lead: null, contact: null })).toEqual([])
  })
})

describe('a draft whose object has left its graph', () => {
  const REMOVED = {
    code: 'broken-rule',
    property: undefined,
    message: 'This has been removed, so it cannot be saved.',
  }

  test.each(['before', 'after'])('saves nothing until it is back, if edited %s that', async (when) => {
    const { project, issue, history, draft } = open()
    if (when === 'before') draft.values.title = 'New'
    project.issues.remove(0)
    expect(draft.problems).toEqual([REMOVED])
    draft.values.title = 'New'
    expect({ saved: await draft.commit(), title: issue.title }).toEqual({ saved: null, title: 'Old' })
    history.undo()
    expect(draft.isValid).toBe(true)
    expect({ saved: await draft.commit(), title: issue.title }).toEqual({ saved: issue, title: 'New' })
  })

  test('saves nothing if that happens while a check runs', async () => {
    const { project, draft } = open({ checks: { title: () => Promise.resolve(true) } })
    draft.values.title = 'New'
    const saved = draft.commit()
    project.issues.remove(0)
    expect(await saved).toBe(null)
  })

  test('has no problem after a move, a failed removal, or the end of the graph', () => {
    const { project, issue, graph, draft } = open()
    transaction(() => project.issues.splice(0, 1, [issue]))
    expect(() =>
      transaction(() => {
        project.issues.remove(0)
        draft.values.title = 'New'
        throw new Error('No')
      }),
    ).toThrow('No')
    expect(draft.problems).toEqual([])
    project.issues.remove(0)
    expect(draft.problems).toEqual([REMOVED])
    graph.dispose()
    expect(draft.problems).toEqual([])
  })

  test('saves once the object is in another graph', async () => {
    const [{ project, issue, draft }, other] = [open(), open().project]
    project.issues.remove(0)
    other.issues.append(issue)
    draft.values.title = 'New'
    expect(await draft.commit()).toBe(issue)
  })
})
