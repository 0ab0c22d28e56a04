// One model with every feature. A property that joins it also joins `STORED`, from which the checks read it.
import { effect, FilteredList, GObject, ListSelection, ListStore, param, SortedList } from 'gobject-ts'

let areRulesOn = true

/** For a copy. A rule that reads a list is not checked when that list changes, so the original may break it. */
export function withoutRules(action) {
  areRulesOn = false
  try {
    return action()
  } finally {
    areRulesOn = true
  }
}

export class Task extends GObject.with({
  properties: {
    id: param.int(),
    done: param.boolean(),
    start: param.int({ min: 0 }),
    end: param.int({ default: 5 }),
    tags: param.array(param.string()),
  },
  rules: { ordered: ({ start, end }) => !areRulesOn || start <= end },
}) {}

/** Its accessors clamp and refuse. */
export class Bug extends Task.with({
  properties: { worst: param.int({ default: 5 }), severity: param.int() },
}) {
  #worst = 5
  #severity = 0

  static {
    this.register('EverythingBug')
  }

  get worst() {
    return this.#worst
  }
  set worst(worst) {
    this.#worst = worst
    if (this.#severity <= worst) return
    this.#severity = worst
    this.notify('severity')
  }
  get severity() {
    return this.#severity
  }
  set severity(severity) {
    if (severity > this.#worst) throw new Refusal('Too severe')
    this.#severity = severity
  }
}

export class Refusal extends Error {}

/** What bindings, effects and handlers write. */
export class Summary extends GObject.with({
  properties: { heading: param.string(), cost: param.int(), archived: param.int(), revision: param.int() },
}) {}

export class Quota extends GObject.with({
  properties: { limit: param.int({ default: 9 }), project: param.object(GObject) },
  rules: { roomy: ({ limit, project }) => !areRulesOn || !project || project.open.nItems <= limit },
}) {}

export class Project extends GObject.with({
  properties: {
    title: param.string(),
    rate: param.int({ default: 1 }),
    tasks: ListStore.param(Task),
    archive: ListStore.param(Task),
    current: param.object(Task),
    summary: param.object(Summary),
    quota: param.object(Quota),
  },
  rules: { listed: ({ current, tasks }) => !areRulesOn || !current || tasks.indexOf(current) >= 0 },
}) {
  open = new FilteredList(this.tasks, ({ done }) => !done)
  agenda = new SortedList(this.open, (a, b) => a.start - b.start || a.id - b.id)

  static {
    this.register('EverythingProject')
  }
}

const ofTask = ['id', 'done', 'start', 'end', 'tags']

export const STORED = new Map([
  [Task, ofTask],
  [Bug, [...ofTask, 'worst', 'severity']],
  [Summary, ['heading', 'cost', 'archived', 'revision']],
  [Quota, ['limit', 'project']],
  [Project, ['title', 'rate', 'tasks', 'archive', 'current', 'summary', 'quota']],
])

/** Adds what answers to changes, and returns the selection. */
export function wire(project) {
  const { summary, open, archive } = project
  const selection = new ListSelection(project.agenda)
  project.bindProperty('current', selection, 'item', { bidirectional: true })
  project.bindProperty('title', summary, 'heading')
  effect(() => void (summary.cost = project.rate * open.toArray().reduce((sum, { end }) => sum + end, 0)), {
    owner: project,
  })
  effect(() => void (summary.archived = archive.nItems), { owner: project })
  // Answers that differ each time, so an undo cannot rely on them to go back.
  project.connect('notify::title', () => summary.revision++)
  archive.connect('items-changed', () => summary.revision++)
  return selection
}
