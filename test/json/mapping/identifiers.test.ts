import { mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { effect, GObject, ListStore, param, SKIP } from 'gobject-ts'
import { ObjectGraph, UndoHistory } from 'gobject-ts/graph'
import { deserialize, fromJson, Serializable, serialize, toJson } from 'gobject-ts/json'
import { loadJsonFile, saveJsonFile } from 'gobject-ts/json/node'

class User extends GObject.with({
  properties: { id: param.string({ identifier: true, required: true }), name: param.string() },
}) {}
class Admin extends User.with({ properties: { level: param.int() } }) {
  static {
    this.register('IdentifiersAdmin')
  }
}
class Issue extends GObject.with({
  properties: {
    id: param.int({ identifier: true, required: true }),
    title: param.string(),
    assignee: param.ref(User),
    watchers: param.array(param.ref(User)),
    roles: param.record(param.ref(User)),
    parent: param.ref(() => Issue),
    approver: param.ref(Admin),
  },
}) {}
class Project extends GObject.with({
  properties: { issues: ListStore.param(Issue), users: ListStore.param(User), done: ListStore.param(Issue) },
}) {}

const text = readFileSync(new URL('../samples/identifiers.json', import.meta.url), 'utf8').trimEnd()
const ids = (list) => [...list].map(({ id }) => id)

function open(hasGraph = false) {
  const project = fromJson(Project, text)
  const [ann, bo] = project.users
  const [leak, epic] = project.issues
  return { project, ann, bo, leak, epic, graph: hasGraph ? new ObjectGraph(project) : undefined }
}

describe('a save', () => {
  test('writes ids, which a load resolves forward, also in arrays and records', () => {
    const { project, ann, bo, leak, epic } = open()
    expect(leak.assignee).toBe(bo)
    expect(leak.watchers[0]).toBe(ann)
    expect(leak.roles.qa).toBe(ann)
    expect(leak.parent).toBe(epic)
    expect(toJson(project)).toBe(text)
    expect(toJson(project, { references: true })).toBe(text)
  })

  test('refuses a reference that leads outside, unless resolve finds it', () => {
    const { leak, graph } = open(true)
    expect(() => toJson(leak)).toThrow(/\$\.assignee: .*outside/)
    expect(() => toJson(leak, { resolve: () => undefined })).toThrow('does not find it')
    const copy = deserialize(Issue, serialize(leak, { resolve: graph }), { resolve: graph })
    expect(copy.assignee).toBe(leak.assignee)
  })

  test('refuses a doubled id, and a target that would lose its class', () => {
    const { project, leak } = open()
    project.users.append((leak.approver = new Admin({ id: 'root' })))
    expect(() => toJson(project)).toThrow(/approver: .*typeTags/)
    const loaded = fromJson(Project, toJson(project, { typeTags: true }), { typeTags: true })
    expect(loaded.issues.first.approver).toBe(loaded.users.last)
    project.users.append(new User({ id: 'u1' }))
    expect(() => toJson(project)).toThrow(/users\[3\]: .*twice/)
  })

  test('with only has just those properties, defaults included', () => {
    const { epic } = open()
    expect(serialize(epic, { only: ['title', 'assignee'] })).toEqual({ title: '', assignee: null })
    expect(() => serialize(epic, { only: ['titel'] })).toThrow('title')
  })

  test('with only and references writes each object among those properties', () => {
    class Team extends GObject.with({
      properties: { users: ListStore.param(User), lead: param.object(User), aide: param.object(User) },
    }) {}
    const ann = new User({ id: 'ann' })
    const team = new Team({ lead: ann, aide: ann })
    team.users.append(ann)
    const part = (...only) => serialize(team, { only, references: true })
    expect(part('users')).toEqual({ users: [{ id: 'ann' }] })
    expect(part('lead', 'aide')).toEqual({ lead: { $id: 1, id: 'ann' }, aide: { $ref: 1 } })
  })

  test('in an effect runs again when a target outside gets another id', () => {
    const { leak, bo, graph } = open(true)
    const saved = []
    effect(() => void saved.push(serialize(leak, { resolve: graph }).assignee), { owner: leak })
    bo.id = 'u7'
    expect(saved).toEqual(['u2', 'u7'])
  })

  test('writes a $ref for a target without an identifier', () => {
    class Dot extends GObject {}
    class Plot extends GObject.with({ properties: { dots: ListStore.param(Dot), hot: param.ref(Dot) } }) {}
    const plot = new Plot()
    plot.dots.append((plot.hot = new Dot()))
    expect(() => toJson(plot)).toThrow('no identifier')
    const loaded = fromJson(Plot, toJson(plot, { references: true }), { references: true })
    expect(loaded.hot).toBe(loaded.dots.first)
  })
})

test('a required reference may point at the parent, and a read-only one needs trust', () => {
  class Leaf extends GObject.with({
    properties: {
      tree: param.ref(() => Tree, { required: true }),
      seen: param.ref(() => Tree, { readOnly: true }),
    },
  }) {}
  class Tree extends GObject.with({
    properties: { id: param.int64({ identifier: true }), leaves: ListStore.param(Leaf) },
  }) {}
  const json = { id: 5, leaves: [{ tree: 5, seen: 5 }] }
  const tree = deserialize(Tree, json, { trusted: true })
  expect(tree.leaves.first.tree).toBe(tree)
  expect(serialize(tree, { trusted: true })).toEqual(json)
  expect(deserialize(Tree, json).leaves.first.seen).toBe(null)
})

test('references reach the rows that a hook rewrites, and a save sees those that it skips', () => {
  class Team extends GObject.with({
    properties: { lead: param.ref(User), users: ListStore.param(User) },
    implements: [Serializable],
  }) {
    serializeProperty(pspec, _value, standard) {
      const json = standard()
      return pspec.name === 'users' ? SKIP : json
    }
    deserializeProperty(pspec, json, standard) {
      return standard(pspec.name === 'users' ? json.map((row) => ({ ...row, name: 'Hooked' })) : json)
    }
  }
  const team = deserialize(Team, { lead: 'a', users: [{ id: 'a', name: 'Raw' }] })
  expect(team.lead).toBe(team.users.first)
  expect(team.lead.name).toBe('Hooked')
  expect(() => toJson(team)).toThrow('outside')
})

test('a merge does not turn a shared object into another', () => {
  class Invoice extends GObject.with({ properties: { payer: param.object(User) } }) {}
  const payer = new User({ id: 'a', name: 'Ann' })
  const invoices = new ListStore(Invoice, [new Invoice({ payer }), new Invoice({ payer })])
  const loaded = fromJson(new ListStore(Invoice), toJson(invoices))
  expect(loaded.first.payer).toBe(loaded.last.payer)
  deserialize(invoices.first, { payer: { id: 'b', name: 'Bo' } }, { merge: true })
  expect(serialize(invoices)).toEqual([
    { payer: { id: 'b', name: 'Bo' } },
    { payer: { id: 'a', name: 'Ann' } },
  ])
  expect(() => deserialize(payer, { id: 'b' }, { merge: true })).toThrow('$.id')
})

test('a merge moves a row out of an array that the JSON does not name', () => {
  const rows = () => param.array(param.object(User))
  class Teams extends GObject.with({ properties: { red: rows(), blue: rows() } }) {}
  const teams = deserialize(Teams, { red: [{ id: 'a' }, { id: 'b' }], blue: [{ id: 'c' }] })
  deserialize(teams, { blue: [{ id: 'a' }] }, { merge: true })
  expect({ red: ids(teams.red), blue: ids(teams.blue) }).toEqual({ red: ['b'], blue: ['a'] })
})

describe('a cycle of required properties', () => {
  class Stop extends GObject.with({ properties: { id: param.int({ identifier: true }) } }) {}
  class Leg extends Stop.with({ properties: { next: param.ref(Stop, { required: true }) } }) {}
  class Crate extends Stop.with({ properties: { load: param.object(Stop, { required: true }) } }) {}
  class Depot extends Leg.with({
    properties: { gate: param.object(Stop, { readOnly: true, createDefault: () => new Stop({ id: 9 }) }) },
  }) {}
  const format = { typeTags: { member: 'is', classes: { leg: Leg, crate: Crate, depot: Depot } } }

  function route() {
    const end = new Stop({ id: 1 })
    const first = new Leg({ id: 2, next: end })
    const [second, depot] = [new Leg({ id: 3, next: first }), new Depot({ id: 4, next: first })]
    const crate = new Crate({ id: 5, load: new Leg({ id: 6, next: second }) })
    return { first, second, depot, crate, stops: new ListStore(Stop, [crate, depot, second, first, end]) }
  }

  test.each([
    ['another reference', ({ second }) => second],
    ['the object itself', ({ first }) => first],
    ['a required child', ({ crate }) => crate],
    ['a read-only child', ({ depot }) => depot.gate],
  ])('is not saved if it leads through %s', (_, targetIn) => {
    const made = route()
    const saved = toJson(made.stops, format)
    expect(toJson(fromJson(new ListStore(Stop), saved, format), format)).toBe(saved)
    made.first.next = targetIn(made)
    expect(() => toJson(made.stops, format)).toThrow(
      expect.objectContaining({ code: 'unserializable', message: expect.stringContaining('closes a cycle') }),
    )
  })

  test('is saved if a part of it is outside', () => {
    const { first, second } = route()
    first.next = second
    const resolve = () => second
    expect(fromJson(Leg, toJson(first, { resolve }), { resolve }).next).toBe(second)
  })
})

test('an upsert keeps and moves the rows of arrays', () => {
  const rows = () => param.array(param.object(User))
  class Teams extends GObject.with({ properties: { red: rows(), blue: rows() } }) {}
  const teams = deserialize(Teams, { red: [{ id: 'a' }, { id: 'b' }], blue: [{ id: 'c' }] })
  deserialize(teams, { blue: [{ id: 'a' }] }, { merge: 'upsert' })
  expect({ red: ids(teams.red), blue: ids(teams.blue) }).toEqual({ red: ['b'], blue: ['c', 'a'] })
})

describe.each([false, true])('a load into an object (with a graph: %s)', (hasGraph) => {
  test('never writes through a reference', () => {
    const { leak, ann, bo } = open(hasGraph)
    deserialize(leak, { assignee: { id: 'u1', name: 'X' } }, { merge: true, resolve: () => ann })
    expect(leak.assignee).toBe(ann)
    expect({ ann: ann.name, bo: bo.name }).toEqual({ ann: 'Ann', bo: 'Bo' })
  })

  test.each([
    ['$.issues[0].assignee', { issues: [{ id: 1, title: 'X', assignee: 'u9' }] }, 'upsert'],
    ['$.issues[0].watchers[0]', { issues: [{ id: 1, watchers: [7] }] }, 'upsert'],
    ['$.issues[0].approver', { issues: [{ id: 1, approver: 'u1' }] }, 'upsert'],
    ['$.users[1].id', { users: [{ id: 'u3' }, { id: 'u3' }] }, 'upsert'],
    ['$.done[0].id', { done: [{ id: 1 }] }, false],
    ['$.issues[0].assignee', { users: [], issues: [{ id: 1, assignee: 'u1' }] }, true],
  ])('refuses a bad id at %s, and changes nothing', (path, json, merge) => {
    const { project, graph } = open(hasGraph)
    expect(() => deserialize(project, json, { merge, resolve: graph })).toThrow(
      expect.objectContaining({ path }),
    )
    expect(toJson(project)).toBe(text)
  })

  test.each([true, 'upsert'])('with merge: %s keeps a row that moves, in one step of undo', (merge) => {
    const { project, leak, epic } = open(hasGraph)
    const history = new UndoHistory(project)
    deserialize(project, { issues: [{ id: 1 }], done: [{ id: 2, title: 'Over' }] }, { merge })
    expect(ids(project.issues)).toEqual([1])
    expect(project.done.first).toBe(epic)
    expect(leak.parent).toBe(epic)
    history.undo()
    expect(toJson(project)).toBe(text)
  })

  test.each([true, { key: 'id' }])(
    'with merge: %j moves a row out of a list that it does not name',
    (merge) => {
      const { project, leak, epic } = open(hasGraph)
      deserialize(project, { done: [{ id: 2 }] }, { merge })
      expect({ issues: ids(project.issues), done: ids(project.done) }).toEqual({ issues: [1], done: [2] })
      expect(leak.parent).toBe(epic)
      deserialize(project, { issues: [{ id: 2 }], done: [{ id: 2 }] }, { merge })
      expect({ issues: ids(project.issues), done: ids(project.done) }).toEqual({ issues: [2], done: [2] })
    },
  )

  test('an upsert keeps other rows and subclasses, and appends new rows', () => {
    const { project, ann } = open(hasGraph)
    const admin = new Admin({ id: 'root', level: 3 })
    project.users.append(admin)
    const json = { users: [{ id: 'u0' }, { id: 'root', name: 'R' }], issues: [{ id: 3, assignee: 'u1' }] }
    deserialize(project, json, { merge: 'upsert' })
    expect(ids(project.users)).toEqual(['u1', 'u2', 'root', 'u0'])
    expect(serialize(admin)).toEqual({ id: 'root', name: 'R', level: 3 })
    expect(project.issues.last.assignee).toBe(ann)
  })

  test.each([true, 'upsert'])('with merge: %s hands references over to a row of another class', (merge) => {
    const { project, leak, ann } = open(hasGraph)
    const history = new UndoHistory(project)
    const users = [{ $type: 'IdentifiersAdmin', id: 'u1' }, { id: 'u2' }]
    deserialize(project, { users }, { merge, typeTags: true })
    expect(project.users.first).toBeInstanceOf(Admin)
    expect(leak.watchers[0]).toBe(project.users.first)
    expect(leak.roles.qa).toBe(project.users.first)
    history.undo()
    expect(leak.roles.qa).toBe(ann)
  })

  test.each([true, 'upsert'])('with merge: %s moves a row that also changes its class', (merge) => {
    class Bug extends Issue {}
    const { project, leak } = open(hasGraph)
    const typeTags = { member: 'is', classes: { bug: Bug } }
    deserialize(project, { done: [{ id: 2, is: 'bug' }] }, { merge, typeTags })
    expect({ issues: ids(project.issues), done: ids(project.done) }).toEqual({ issues: [1], done: [2] })
    expect(leak.parent).toBe(project.done.first)
  })

  test('an upsert puts a row of another class in the place of the old one', () => {
    const { project } = open(hasGraph)
    deserialize(project.users, [{ $type: 'IdentifiersAdmin', id: 'u1' }], { merge: 'upsert', typeTags: true })
    expect(ids(project.users)).toEqual(['u1', 'u2'])
    expect(project.users.first).toBeInstanceOf(Admin)
  })
})

test('an upsert adds no row whose read-only id it would lose', () => {
  class Row extends GObject.with({ properties: { id: param.int({ identifier: true, readOnly: true }) } }) {}
  const rows = new ListStore(Row)
  expect(() => deserialize(rows, [{ id: 5 }], { merge: 'upsert' })).toThrow(/\$\[0\]\.id: .*"trusted"/)
  deserialize(rows, [{ id: 5 }], { merge: 'upsert', trusted: true })
  deserialize(rows, [{ id: 5 }], { merge: 'upsert' })
  expect(ids(rows)).toEqual([5])
})

test('an upsert under a graph copies no list', () => {
  const { project } = open(true)
  const copies = [project.issues, project.users].map((list) => vi.spyOn(list.$items, 'slice'))
  deserialize(project, { issues: [{ id: 1, assignee: 'u1' }, { id: 3 }] }, { merge: 'upsert' })
  expect(ids([project.issues.last])).toEqual([3])
  const wholeCopies = copies.flatMap(({ mock }) => mock.calls.filter((range) => range.length === 0))
  expect(wholeCopies).toEqual([])
})

test('what a graph refuses has the path of the id', () => {
  const { project, ann } = open(true)
  project.users.remove(0)
  const before = toJson(project)
  const at = (path) => expect.objectContaining({ path })
  const json = { issues: [{ id: 2, title: 'X', assignee: 'u1' }] }
  expect(() => deserialize(project, json, { merge: 'upsert', resolve: () => ann })).toThrow(
    at('$.issues[0].assignee'),
  )
  expect(() => deserialize(project.done, [{ id: 1 }], { merge: 'upsert' })).toThrow(at('$[0].id'))
  expect(() => deserialize(project.issues.first, { id: 2 })).toThrow(at('$.id'))
  expect(toJson(project)).toBe(before)
})

test('reset clears the references that the JSON leaves out', () => {
  const { project, leak } = open(true)
  deserialize(project, { issues: [{ id: 1 }] }, { merge: 'upsert', reset: true })
  expect({ leak: serialize(leak), users: ids(project.users) }).toEqual({
    leak: { id: 1 },
    users: ['u1', 'u2'],
  })
})

test('the file functions take resolve', async () => {
  const { leak, graph } = open(true)
  const folder = mkdtempSync(join(tmpdir(), 'identifiers-'))
  onTestFinished(() => rmSync(folder, { recursive: true }))
  await saveJsonFile(leak, join(folder, 'leak.json'), { resolve: graph })
  const loaded = await loadJsonFile(Issue, join(folder, 'leak.json'), { resolve: graph })
  expect(loaded.assignee).toBe(leak.assignee)
})
