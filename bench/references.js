// Measures edits under an ObjectGraph, with rules and a history, at two sizes, and prints both as JSON.
import assert from 'node:assert/strict'
import { ObjectGraph, UndoHistory } from '../dist/graph/index.js'
import { GObject, ListStore, param } from '../dist/index.js'
import { deserialize } from '../dist/json/index.js'
import { median } from './processes.js'

const [ROUNDS, EDITS, REFERRERS] = [9, 20, 10]
const [from, to] = [10_000, 100_000]

const id = () => param.int({ identifier: true, required: true })
class User extends GObject.with({ properties: { id: id(), limit: param.int({ default: 1e6 }) } }) {}

function define(onRemove) {
  class Issue extends GObject.with({
    properties: { id: id(), points: param.int(), assignee: param.ref(User, { onRemove }) },
    rules: { fits: ({ points, assignee }) => assignee === null || points <= assignee.limit },
  }) {}
  class Project extends GObject.with({
    properties: { users: ListStore.param(User), issues: ListStore.param(Issue) },
  }) {}
  return { Issue, Project }
}
const classes = { clear: define('clear'), remove: define('remove') }

/** About `count` objects. The ten issues of a user lie evenly spread over their list. */
function open(count, onRemove) {
  const { Issue, Project } = classes[onRemove]
  const users = Array.from({ length: Math.round(count / (REFERRERS + 1)) }, (_, id) => new User({ id }))
  const issues = Array.from(
    { length: users.length * REFERRERS },
    (_, id) => new Issue({ id, assignee: users[id % users.length] }),
  )
  const project = new Project()
  project.users.splice(0, 0, users)
  project.issues.splice(0, 0, issues)
  return { Issue, project, users, issues, graph: new ObjectGraph(project), history: new UndoHistory(project) }
}

/** The median of nanoseconds per call. */
function timed(action, calls = EDITS) {
  const round = () => {
    const start = performance.now()
    for (let i = 0; i < calls; i++) action()
    return ((performance.now() - start) * 1e6) / calls
  }
  return median(Array.from({ length: ROUNDS }, round))
}

const removal = ({ users }) => timed(() => users.remove(users.nItems - 1))

function edits(count) {
  const { Issue, project, users, issues, graph, history } = open(count, 'clear')
  let [turn, nextId] = [0, issues.length]
  // A prime stride, so that no row is still in the processor's cache from the call before.
  const someId = () => (++turn * 7919) % issues.length
  const someUser = () => users[someId() % users.length]
  globalThis.gc()
  const times = {
    find: timed(() => assert(graph.find(Issue, someId())), 1000),
    write: timed(() => issues[someId()].points++, 200),
    'write what ten rules read': timed(() => someUser().limit++),
    'remove, and clear ten referrers': removal(project),
  }
  assert.equal(issues.filter(({ assignee }) => assignee === null).length, ROUNDS * EDITS * REFERRERS)
  users.length = project.users.nItems
  times.append = timed(() => project.issues.append(new Issue({ id: nextId++, assignee: someUser() })), 100)
  times['upsert ten rows, five of them new'] = timed(() => {
    const rows = Array.from({ length: 10 }, (_, at) => ({
      id: at % 2 ? nextId++ : someId(),
      points: turn,
      assignee: someUser().id,
    }))
    deserialize(project, { issues: rows }, { merge: 'upsert', resolve: graph })
  })
  assert.equal(project.issues.nItems, nextId)
  assert(history.undo())
  assert.equal(project.issues.nItems, nextId - 5)
  project.dispose()
  return times
}

function cascade(count) {
  const { project, issues } = open(count, 'remove')
  globalThis.gc()
  const time = removal(project)
  assert.equal(project.issues.nItems, issues.length - ROUNDS * EDITS * REFERRERS)
  project.dispose()
  return { 'remove, and remove ten referrers': time }
}

const measure = (count) => ({ ...edits(count), ...cascade(count) })
// Once unmeasured, so that the small size does not pay for compilation.
measure(from)
const [small, large] = [measure(from), measure(to)]
const what = 'Objects in an ObjectGraph'
console.log(
  JSON.stringify(
    Object.keys(small).map((work) => ({ what, work, from, to, small: small[work], large: large[work] })),
  ),
)
