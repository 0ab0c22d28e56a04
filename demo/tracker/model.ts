import { type ClassOf, GObject, ListStore, param } from 'gobject-ts'

export const STATUSES = ['To do', 'Doing', 'Done'] as const

const id = param.string({ identifier: true, createDefault: () => crypto.randomUUID() })
const text = (message: string) => param.string({ required: true, pattern: /\S/, message })

export class User extends GObject.with({ properties: { id, name: text('Give a name') } }) {}

export class Issue extends GObject.with({
  properties: {
    id,
    title: text('Give it a title'),
    status: param.enum(STATUSES),
    due: param.day({ nullable: true, message: 'Give a whole date, or none' }),
    assignee: param.ref(User, { message: 'That user was removed. Choose again' }),
    subIssues: ListStore.param((): ClassOf<Issue> => Issue),
  },
}) {
  /** Whether this issue, or one below it, passes the test. */
  some(test: (issue: Issue) => boolean): boolean {
    return test(this) || this.subIssues.toArray().some((each) => each.some(test))
  }
}

export class Project extends GObject.with({
  properties: { users: ListStore.param(User), issues: ListStore.param(Issue) },
}) {}

/** The state of one window. It is no part of the project, so it is not shared or undone. */
export class Session extends GObject.with({
  properties: { isOnline: param.boolean(), search: param.string() },
}) {}
