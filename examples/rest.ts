// Loads a model from a REST server, sends the user's edits as PATCH requests, and merges the answers.
import { once } from 'node:events'
import { createServer } from 'node:http'
import { text } from 'node:stream/consumers'
import { GObject, ListStore, param } from 'gobject-ts'
import { ObjectGraph, observeChanges, UndoHistory, withOrigin } from 'gobject-ts/graph'
import { fromJson, toJson } from 'gobject-ts/json'

// The server knows nothing of the library. It counts the revisions of its one issue.
const row = { id: 1, title: 'Leak', assignee: 'ann', revision: 1 }
const server = createServer((request, response) => {
  void text(request).then((body) => {
    console.log(`  ${request.method} ${request.url} ${body}`)
    if (request.method === 'PATCH') Object.assign(row, JSON.parse(body), { revision: row.revision + 1 })
    const all = { users: [{ id: 'ann' }, { id: 'bob' }], issues: [row] }
    response.end(JSON.stringify(request.method === 'PATCH' ? row : all))
  })
})
await once(server.listen(0, '127.0.0.1'), 'listening')
const address = server.address()
if (!address || typeof address === 'string') throw new Error('The server has no port')
const url = `http://127.0.0.1:${address.port}`

class User extends GObject.with({ properties: { id: param.string({ identifier: true }) } }) {}
class Issue extends GObject.with({
  properties: {
    id: param.int({ identifier: true }),
    title: param.string(),
    assignee: param.ref(User),
    revision: param.int(),
  },
}) {}
class Project extends GObject.with({
  properties: { users: ListStore.param(User), issues: ListStore.param(Issue) },
}) {}

async function request(path: string, init?: RequestInit): Promise<string> {
  const response = await fetch(url + path, init)
  if (!response.ok) throw new Error(`${path} answered ${response.status}`)
  return response.text()
}
const project = fromJson(Project, await request('/project'))
const [resolve, history] = [new ObjectGraph(project), new UndoHistory(project)]

// Requests go one at a time. An answer would overwrite newer edits, so only an issue's last one is merged.
let sent: Promise<unknown> = Promise.resolve()
const latest = new WeakMap<Issue, RequestInit>()
function patch(issue: Issue, name: string): void {
  const init = { method: 'PATCH', body: toJson(issue, { only: [name], resolve }) }
  latest.set(issue, init)
  const merge = (answer: string) =>
    latest.get(issue) === init && withOrigin('server', () => fromJson(issue, answer, { resolve }))
  sent = sent.then(() => request(`/issues/${issue.id}`, init).then(merge)).catch(console.error)
}
observeChanges(project, (changes) => {
  for (const change of changes.filter(({ origin }) => origin !== 'server'))
    if ('object' in change && change.object instanceof Issue) patch(change.object, change.property.key)
})

// Two edits make two requests and two steps of undo. The answers make neither.
for (const issue of project.issues) {
  issue.title = 'Fix the leak'
  issue.assignee = null
  await sent
  console.log(toJson(issue, { resolve }))
  while (history.undo()) await sent
  console.log(toJson(issue, { resolve }))
}
server.close()
