import { GObject, ListStore, param } from 'gobject-ts'

let lastId = 0

export class User extends GObject.with({
  properties: { id: param.string({ identifier: true, required: true }) },
}) {}

export class Issue extends GObject.with({
  properties: {
    id: param.string({ identifier: true, createDefault: () => `i${++lastId}` }),
    title: param.string({ required: true, minLength: 1, message: 'Give it a title' }),
    status: param.enum(['todo', 'doing']),
    percentDone: param.int({ min: 0, max: 100, nullable: true }),
    start: param.int(),
    end: param.int({ default: 5 }),
    length: param.int({ computed: true }),
    assignee: param.ref(User),
    parent: param.ref(() => Issue),
  },
  rules: {
    staffed: ({ status, assignee }) =>
      status !== 'doing' || assignee !== null || { property: 'assignee', reason: 'Pick someone' },
    short: ({ length }) => length <= 10 || 'Ten days at most',
    inside: ({ parent, end }) =>
      parent === null || end <= parent.end || { property: 'end', reason: 'After its parent' },
  },
}) {
  get length() {
    return this.end - this.start
  }
}

export class Project extends GObject.with({
  properties: { users: ListStore.param(User), issues: ListStore.param(Issue) },
}) {}
