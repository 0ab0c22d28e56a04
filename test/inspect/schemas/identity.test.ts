import { GObject, ListStore, param } from 'gobject-ts'
import { ObjectGraph } from 'gobject-ts/graph'
import { toStandardSchema } from 'gobject-ts/inspect'
import { serialize } from 'gobject-ts/json'
import { expect, test } from 'vitest'
import { compile, judges } from './support.js'

class User extends GObject.with({ properties: { userId: param.string({ identifier: true }) } }) {}
class Task extends GObject.with({
  properties: { assignee: param.ref(User), watchers: param.array(param.ref(User)) },
}) {}
class Project extends GObject.with({
  properties: { tasks: ListStore.param(Task), users: ListStore.param(User) },
}) {}

function projectWith(user) {
  const project = new Project()
  project.users.append(user)
  project.tasks.append(new Task({ assignee: user, watchers: [user] }))
  return project
}

test.each([{}, { strict: true }, { references: true }])(
  'the schema and the loader agree on references under %o',
  (options) => {
    const judge = judges(Project, options)
    const verdictsOn = (assignee) => judge({ tasks: [{ assignee }], users: [{ userId: 'u1' }] })
    for (const good of ['u1', null, { userId: 'u1' }, { user_id: 'u1' }])
      expect([good, verdictsOn(good)]).toEqual([good, { schema: true, loader: true }])
    for (const bad of [1, true, ['u1']])
      expect([bad, verdictsOn(bad)]).toEqual([bad, { schema: false, loader: false }])
  },
)

test('what a save writes validates, also for a target that has no id yet', () => {
  expect(compile(Project)(serialize(projectWith(new User({ userId: 'u1' }))))).toBe(true)
  const options = { references: true }
  expect(compile(Project, options)(serialize(projectWith(new User()), options))).toBe(true)
})

test('a Standard Schema resolves an id, and gives a dangling one as an issue with its path', () => {
  const user = new User({ userId: 'u1' })
  const { validate } = toStandardSchema(Task, { resolve: new ObjectGraph(projectWith(user)) })['~standard']
  expect(validate({ assignee: 'u1' }).value.assignee).toBe(user)
  expect(validate({ watchers: ['u1', 'u2'] }).issues).toMatchObject([{ path: ['watchers', 1] }])
})
