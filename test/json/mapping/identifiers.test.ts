import { mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { GObject, ListStore, param, SKIP } from 'gobject-ts'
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

  test('an upsert puts a row of another class in the place of the old one', () => {
    const { project } = open(hasGraph)
    deserialize(project.users, [{ $type: 'IdentifiersAdmin', id: 'u1' }], { merge: 'upsert', typeTags: true })
    expect(ids(project.users)).toEqual(['u1', 'u2'])
    expect(project.users.first).toBeInstanceOf(Admin)
  })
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
