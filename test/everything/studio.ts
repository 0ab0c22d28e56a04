// The project with setters that depend on order, and with what shows it: a slider, a list of the user's own, a
// mirror of two lists, a detail view and a log that changes in place.
import { FilteredList, GObject, ListModel, ListStore, param } from 'gobject-ts'
import assert from 'node:assert/strict'
import { simple } from './edits.js'
import { Project, Refusal, STORED, Task } from './model.js'
import { identityOf } from './state.js'
import { setUpProject } from './world.js'

/** Its setters refuse `lo > hi`. */
export class Range extends GObject.with({ properties: { lo: param.int(), hi: param.int({ default: 10 }) } }) {
  #lo = 0
  #hi = 10

  get lo() {
    return this.#lo
  }
  set lo(lo) {
    if (lo > this.#hi) throw new Refusal('Too high')
    this.#lo = lo
  }
  get hi() {
    return this.#hi
  }
  set hi(hi) {
    if (hi < this.#lo) throw new Refusal('Too low')
    this.#hi = hi
  }
}

export class Studio extends Project.with({
  properties: { opacity: param.double({ default: 0.345 }), range: param.object(Range) },
}) {}

STORED.set(Range, ['lo', 'hi'])
STORED.set(Studio, [...STORED.get(Project), 'opacity', 'range'])

class Slider extends GObject.with({ properties: { percent: param.int(), label: param.string() } }) {}

class Log extends GObject.with({ properties: { lines: param.array(param.string(), { readOnly: true }) } }) {
  #lines = []

  get lines() {
    return this.#lines
  }
  add(line) {
    this.#lines.push(line)
    this.notify('lines')
  }
}

/** A list as GTK has them, over another list. */
class OwnList extends ListModel {
  #rows = []

  constructor(source) {
    super(Task)
    this.#rows = source.toArray()
    source.connect('items-changed', (_, position, removed, added) => {
      this.#rows.splice(position, removed, ...source.toArray().slice(position, position + added))
      this.emit('items-changed', position, removed, added)
    })
  }

  get nItems() {
    return this.#rows.length
  }
  getItem(position) {
    return this.#rows[position] ?? null
  }
}

/** The rows of both lists, kept by their handlers. */
function mirror(...lists) {
  const both = new ListStore(
    Task,
    lists.flatMap((list) => list.toArray()),
  )
  let inFirst = lists[0].nItems
  for (const list of lists)
    list.connect('items-changed', (_, position, removed, added) => {
      const rows = list.toArray().slice(position, position + added)
      if (list === lists[0]) inFirst += added - removed
      both.splice(list === lists[0] ? position : inFirst + position, removed, rows)
    })
  return both
}

/** The model's own values do not survive rounding, and the slider's do. So an echo would be neither. */
const OPACITIES = [0.345, 0.126, 0.871]
const PERCENTS = [20, 50, 60]

const edits = {
  opacity({ project, views }, { number }) {
    project.opacity = OPACITIES[number(3)]
    views.slider.label = 'abc'[number(3)]
  },
  slide: ({ views }, { number }) => (views.slider.percent = PERCENTS[number(3)]),
  lo: ({ project }, { number }) => (project.range.lo = 10 * number(7)),
  range(world, { number }) {
    const [{ range }, lo] = [world.project, 20 * number(4)]
    world.transaction(() => range.set(lo > range.hi ? { hi: lo + 10, lo } : { lo, hi: lo + 10 }))
  },
  log: ({ views }, { number }) => views.log.add(`line ${number(9)}`),
}

export function setUpStudio(world) {
  world.bindSlider ??= bindSlider
  setUpProject(world, Studio, { range: new Range() })
  const { project, selection } = world
  const [slider, log, seen] = [new Slider(), new Log(), { end: undefined, lines: [] }]
  world.bindSlider(project, slider)
  selection.watch('item.end', (end) => (seen.end = end))
  log.watch('lines', (lines) => (seen.lines = [...lines]))
  const ownOpen = new FilteredList(new OwnList(project.tasks), ({ done }) => !done)
  world.views = { slider, log, seen, ownOpen, both: mirror(project.tasks, project.archive) }
  world.edits = { ...simple, ...edits }
}

function bindSlider(project, slider) {
  project.bindProperty('opacity', slider, 'percent', {
    bidirectional: true,
    transformTo: (opacity) => Math.round(opacity * 100),
    transformFrom: (percent) => percent / 100,
  })
}

export function viewsAreFresh({ project, selection, views: { slider, log, seen, ownOpen, both } }) {
  const named = (rows) => Array.from(rows, identityOf)
  function verify() {
    const { opacity, tasks, archive } = project
    assert(OPACITIES.includes(opacity) || PERCENTS.includes(opacity * 100), `${opacity} is an echo`)
    assert.deepEqual(
      { percent: slider.percent, ...seen, ownOpen: named(ownOpen), both: named(both) },
      {
        percent: Math.round(opacity * 100),
        end: selection.item?.end,
        lines: [...log.lines],
        ownOpen: named(tasks.toArray().filter(({ done }) => !done)),
        both: named([...tasks, ...archive]),
      },
    )
  }
  return { afterStep: verify, afterUpdate: verify }
}
