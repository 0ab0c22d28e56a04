import { batch, effect, FilteredList, GObject, ListStore, param, transaction } from 'gobject-ts'
import { clone, ObjectGraph, observeChanges, UndoHistory, withOrigin } from 'gobject-ts/graph'
import { describe, expect, test } from 'vitest'
import { expectRefusal } from '../types/support.js'
import { isCollected } from './models.js'

let lastId = 0
class User extends GObject.with({
  properties: { id: param.string({ identifier: true, required: true }), name: param.string() },
}) {}
class Admin extends User {}
class Issue extends GObject.with({
  properties: {
    id: param.int({ identifier: true, createDefault: () => ++lastId }),
    team: param.string(),
    isOpen: param.boolean(),
    assignee: param.ref(User),
    owner: param.ref(User, { onRemove: 'refuse' }),
    watchers: param.array(param.ref(User)),
    roles: param.record(param.ref(User)),
    parent: param.ref(() => Issue, { onRemove: 'remove' }),
  },
  rules: { sameTeam: ({ parent, team }) => parent === null || parent.team === team },
}) {}
class Project extends GObject.with({
  properties: {
    users: ListStore.param(User),
    issues: ListStore.param(Issue),
    closed: ListStore.param(Issue),
  },
}) {}

function open(Class = Project) {
  const project = new Class()
  const [ann, bob] = [new User({ id: 'ann' }), new Admin({ id: 'bob' })]
  const issue = new Issue({ assignee: ann, watchers: [ann, bob], roles: { lead: ann, aide: bob } })
  const child = new Issue({ parent: issue })
  project.users.splice(0, 0, [ann, bob])
  project.issues.splice(0, 0, [issue, child])
  return {
    project,
    ann,
    bob,
    issue,
    child,
    graph: new ObjectGraph(project),
    history: new UndoHistory(project),
  }
}

const referencesOf = ({ assignee, watchers, roles }) => ({
  assignee: assignee?.id,
  watchers: watchers.map(({ id }) => id),
  roles: Object.keys(roles),
})
const whole = { assignee: 'ann', watchers: ['ann', 'bob'], roles: ['lead', 'aide'] }

describe('a graph', () => {
  test('finds objects, their parents and their referrers', () => {
    const { project, graph, ann, bob, issue } = open()
    expect(graph.find(User, 'bob')).toBe(bob)
    expect(graph.find(Admin, 'ann')).toBe(undefined)
    expect(graph.parentOf(ann)).toBe(project)
    expect(graph.parentOf(project)).toBe(undefined)
    expect(graph.referrersOf(ann)).toEqual([issue])
    expectRefusal(() => graph.find(Issue, '1'), 'invalid-argument')
    expectRefusal(() => graph.find(Project, 1), 'invalid-argument', /identifier/)
  })

  test('is read tracked, and tells nobody of a change that failed', () => {
    const { project, graph, ann, child } = open()
    const [found, referrers, parents] = [[], [], []]
    effect(() => void found.push(graph.find(User, 'cy')?.name), { owner: project })
    effect(() => void referrers.push(graph.referrersOf(ann).length), { owner: project })
    effect(() => void parents.push(graph.parentOf(child) === project), { owner: project })
    expect(() => transaction(() => (project.users.append(new User({ id: 'cy' })), JSON.parse('{')))).toThrow()
    ann.set({ id: 'cy', name: 'Cy' })
    child.assignee = ann
    project.issues.remove(1)
    expect({ found, referrers, parents }).toEqual({
      found: [undefined, 'Cy'],
      referrers: [1, 2, 1],
      parents: [true, false],
    })
  })

  test('tells of a removal although a later inner transaction fails', () => {
    const { project, graph, issue } = open()
    const counts = []
    effect(() => void counts.push(graph.referrersOf(issue).length), { owner: project })
    transaction(() => {
      project.issues.remove(1)
      expect(() => transaction(() => (graph.parentOf(issue), JSON.parse('{')))).toThrow(SyntaxError)
    })
    expect(counts).toEqual([1, 0])
  })

  test('refuses a second object with an id, but lets two swap theirs', () => {
    const { project, ann, bob, graph } = open()
    expectRefusal(
      () => project.users.append(new Admin({ id: 'ann' })),
      'broken-rule',
      /\$\.users\[0\] and \$\.users\[2\]/,
    )
    expectRefusal(() => (bob.id = 'ann'), 'broken-rule')
    expect({ count: project.users.nItems, id: bob.id }).toEqual({ count: 2, id: 'bob' })
    transaction(() => ((ann.id = 'bob'), (bob.id = 'ann')))
    expect(graph.find(User, 'ann')).toBe(bob)
  })

  test('cannot be made of a root that breaks a promise, and keeps none once it is disposed', () => {
    const { project, graph, ann } = open()
    graph.dispose()
    project.users.append(new User({ id: 'ann' }))
    expectRefusal(() => new ObjectGraph(project), 'broken-rule')
    ann.name = 'still writable'
    expectRefusal(() => graph.find(User, 'ann'), 'disposed')
  })

  test('lets go of an object that has left', async () => {
    const { project, history, graph } = open()
    history.dispose()
    const left = (() => {
      const issue = new Issue({ parent: project.issues.first, assignee: project.users.first })
      project.issues.append(issue)
      project.issues.remove(2)
      return new WeakRef(issue)
    })()
    expect(await isCollected(left)).toBe(true)
    expect(graph.isDisposed).toBe(false)
  })
})

describe('a rule in a graph', () => {
  test('holds when the target of a reference changes, until its object leaves', () => {
    const { project, issue, child } = open()
    expectRefusal(() => (issue.team = 'b'), 'broken-rule', /sameTeam.*\(id \d+\)/)
    expect(issue.team).toBe('')
    transaction(() => (issue.team = child.team = 'b'))
    project.issues.remove(1)
    issue.team = 'c'
    expect(issue.team).toBe('c')
  })

  test('holds for a list, a view of it and an object outside', () => {
    const limits = new (GObject.with({ properties: { most: param.int({ default: 1 }) } }))()
    class Limited extends Project.with({
      properties: { openCount: param.int({ computed: true }) },
      rules: { few: ({ openCount }) => openCount <= limits.most },
    }) {
      #open = new FilteredList(this.issues, ({ isOpen }) => isOpen)
      get openCount() {
        return this.#open.nItems
      }
    }
    const { project, issue, child } = open(Limited)
    issue.isOpen = true
    for (const change of [
      () => (child.isOpen = true),
      () => batch(() => (child.isOpen = true)),
      () => project.issues.append(new Issue({ isOpen: true })),
      () => (limits.most = 0),
    ])
      expectRefusal(change, 'broken-rule', /few/)
    expect({ open: project.openCount, most: limits.most }).toEqual({ open: 1, most: 1 })
  })

  test('runs only for a change of what it read', () => {
    let runs = 0
    class Counted extends Issue.with({
      rules: { counted: ({ assignee }) => (runs++, assignee?.name !== 'x') },
    }) {}
    const { project, ann, bob } = open()
    project.issues.splice(
      0,
      0,
      Array.from({ length: 100 }, (_, i) => new Counted({ assignee: i ? ann : bob })),
    )
    runs = 0
    bob.name = 'Bob'
    expect(runs).toBe(2)
  })
})

describe('when an object leaves', () => {
  test('its references are cleared, in one step of undo', () => {
    const { project, issue, history } = open()
    project.users.remove(0)
    expect(referencesOf(issue)).toEqual({ assignee: undefined, watchers: ['bob'], roles: ['aide'] })
    history.undo()
    expect({ ...referencesOf(issue), canUndo: history.canUndo }).toEqual({ ...whole, canUndo: false })
  })

  test('a reference can refuse, unless its object leaves too', () => {
    const { project, issue, child, ann } = open()
    child.owner = ann
    expectRefusal(() => project.users.remove(0), 'broken-rule', /User "ann".*\$\.issues\[1\]\.owner/)
    expect(referencesOf(issue)).toEqual(whole)
    transaction(() => (project.users.remove(0), project.issues.remove(0)))
    expect(project.issues.nItems).toBe(0)
  })

  test('a chain of referrers can go with it', () => {
    const { project, history } = open()
    for (let i = 0; i < 2000; i++) project.issues.append(new Issue({ parent: project.issues.last }))
    project.issues.remove(0)
    expect(project.issues.nItems).toBe(0)
    history.undo()
    expect(project.issues.nItems).toBe(2002)
  })

  test('and comes back in the same transaction, it has only moved', () => {
    const { project, issue, child, graph } = open()
    transaction(() => (project.issues.remove(0), graph.find(Issue, issue.id), project.closed.append(issue)))
    expect(child.parent).toBe(issue)
    expect(project.issues.toArray()).toEqual([child])
  })

  test('nothing can refer to it, and an undo clears what would', () => {
    const { project, issue, child, ann, history } = open()
    issue.assignee = null
    withOrigin('server', () => project.users.remove(0))
    expectRefusal(() => (child.assignee = ann), 'broken-rule', /has been removed/)
    history.undo()
    expect(issue.assignee).toBe(null)
  })

  test('no object that refers to it can come', () => {
    const { project, child } = open()
    project.issues.remove(1)
    expectRefusal(
      () => project.issues.append(new Issue({ parent: child })),
      'broken-rule',
      /has been removed/,
    )
  })

  test('by the undo of its coming, an older reference to it stays', () => {
    const { project, child, history } = open()
    const guest = (child.assignee = new User({ id: 'guest' }))
    project.users.append(guest)
    history.undo()
    expect(child.assignee).toBe(guest)
  })

  test('and others send it again, an undo refers to theirs', () => {
    const { project, issue, history } = open()
    const theirs = new User({ id: 'ann' })
    project.users.remove(0)
    withOrigin('server', () => project.users.append(theirs))
    history.undo()
    expect(referencesOf(issue)).toEqual(whole)
    expect(issue.assignee).toBe(theirs)
  })

  test('that only a failed transaction had brought in, references to it stay', () => {
    const { project, child } = open()
    const guest = (child.assignee = new User({ id: 'guest' }))
    expect(() => transaction(() => (project.users.append(guest), JSON.parse('{')))).toThrow(SyntaxError)
    child.isOpen = true
    expect(child.assignee).toBe(guest)
  })
})

describe('a reference', () => {
  test('is not looked into by a feed or a history', () => {
    const { issue, ann, bob } = open()
    const [history, heard] = [new UndoHistory(issue), []]
    observeChanges(issue, (changes) => heard.push(...changes.map(({ property }) => property.key)))
    issue.assignee = bob
    ann.name = 'Ann'
    history.undo()
    expect({ name: ann.name, heard }).toEqual({ name: 'Ann', heard: ['assignee', 'assignee'] })
  })

  test('is shared by a clone, unless its target is copied too', () => {
    const { project, issue, ann } = open()
    expect(clone(issue).assignee).toBe(ann)
    const copy = clone(project)
    expect(copy.issues.first.assignee).toBe(copy.users.first)
  })
})

test('a clone with newIds takes its ids from createDefault', () => {
  const { project, issue } = open()
  const copies = clone(project.issues, { newIds: true })
  project.closed.splice(0, 0, copies)
  expect(copies.first.id).toBeGreaterThan(issue.id)
  expect(copies.last.parent).toBe(copies.first)
  expectRefusal(() => clone(project, { newIds: true }), 'invalid-argument', /User\.id/)
})

test('a class has one identifier, a stored string or integer', () => {
  for (const define of [
    () => User.with({ properties: { code: param.int({ identifier: true }) } }),
    () => GObject.with({ properties: { id: param.double({ identifier: true }) } }),
    () => GObject.with({ properties: { id: param.int({ identifier: true, transient: true }) } }),
  ])
    expectRefusal(define, 'invalid-definition', /identifier/)
})

describe('an undo leaves a row away whose id is taken', () => {
  test.each([
    ['by a new row of another list', (project, id) => project.closed.append(new Issue({ id }))],
    ['by a write', (project, id) => (project.issues.first.id = id)],
  ])('%s', (_, take) => {
    const { project, graph, history, child, ann } = open()
    batch(() => {
      project.issues.remove(1)
      ann.name = 'Ann'
    })
    withOrigin('server', () => take(project, child.id))
    const twin = graph.find(Issue, child.id)
    history.undo()
    expect({ name: ann.name, rows: project.issues.nItems, parent: graph.parentOf(child) }).toEqual({
      name: '',
      rows: 1,
      parent: undefined,
    })
    expect(graph.find(Issue, child.id)).toBe(twin)
  })
})
