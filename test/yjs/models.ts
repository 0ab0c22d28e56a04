import { GObject, ListStore, param, transaction } from 'gobject-ts'

export class User extends GObject.with({
  properties: {
    id: param.string({ identifier: true }),
    name: param.string(),
    isActive: param.boolean({ default: true }),
  },
}) {}

export class Note extends GObject.with({ properties: { text: param.string(), stars: param.int() } }) {}

export class Task extends GObject.with({
  properties: {
    title: param.string(),
    points: param.int({ min: 0, max: 100 }),
    assignee: param.ref(User),
    note: param.object(Note),
    subtasks: ListStore.param(() => Task),
    isOpen: param.boolean({ transient: true }),
  },
}) {}

export class Bug extends Task.with({ properties: { severity: param.int() } }) {
  static {
    this.register('SharedBug')
  }
}

export class Project extends GObject.with({
  properties: {
    name: param.string(),
    budget: param.int({ min: 0, default: 10 }),
    users: ListStore.param(User),
    todo: ListStore.param(Task),
    done: ListStore.param(Task),
    pinned: param.object(Task),
  },
}) {}

export class Range extends GObject.with({
  properties: { low: param.int(), high: param.int({ default: 10 }), label: param.string() },
  rules: { ordered: ({ low, high }) => low <= high || 'low must not pass high' },
}) {}

export const task = (title, props = {}) => new Task({ title, ...props })

/** A project with a task to do for each letter. */
export const projectOf = (letters) =>
  new Project({
    todo: new ListStore(
      Task,
      letters.split('').map((title) => task(title)),
    ),
  })

export const titles = (list) =>
  list
    .toArray()
    .map(({ title }) => title)
    .join('')

export const row = (list, title) => list.find((each) => each.title === title)

export const move = (title, from, to, position) =>
  transaction(() => {
    const moved = row(from, title)
    from.remove(from.indexOf(moved))
    to.insert(position ?? to.nItems, moved)
  })
