// A seeded model with its histories, and the steps that are taken on it.
import { batch, transaction } from 'gobject-ts'
import { Draft, validate } from 'gobject-ts/forms'
import { clone, ObjectGraph, observeChanges, UndoHistory, withOrigin } from 'gobject-ts/graph'
import { fromJson, toJson } from 'gobject-ts/json'
import { edit, isRefusal, newTask, simple } from './edits.js'
import { Project, Quota, Refusal, Summary, wire } from './model.js'

/** What the checks judge. A test of a check replaces one of these. */
const library = {
  clone,
  Draft,
  fromJson,
  ObjectGraph,
  observeChanges,
  toJson,
  transaction,
  UndoHistory,
  validate,
  wire,
  withOrigin,
}

/** Gives a world its model, and the simple edits of that. */
export function setUpProject(world, Class = Project, values = {}) {
  const project = new Class({ summary: new Summary(), quota: new Quota(), ...values })
  project.quota.project = project
  for (let left = 1 + world.below(4); left > 0; left--) project.tasks.append(newTask(world))
  Object.assign(world, { project, edits: simple, selection: world.wire(project) })
}

export function createWorld(seed, setUp, standIns) {
  let state = Math.imul(seed, 0x9e3779b1)
  const below = (bound) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0
    return Math.floor((state / 2 ** 32) * bound)
  }
  const world = {
    ...library,
    ...standIns,
    below,
    pick: (items) => items[below(items.length)],
    /** Every task so far, listed or not. */
    tasks: [],
    lastId: 0,
    hasForeignChanges: seed % 3 !== 0,
    trace: [],
    checks: [],
    /** Runs something that may be refused. */
    attempt(action) {
      const whenRefused = world.checks.map((check) => check.beforeAttempt?.())
      try {
        action()
      } catch (error) {
        if (!isRefusal(error)) throw error
        world.trace.push(`refused: ${error.message}`)
        for (const verify of whenRefused) verify?.(error)
      }
    },
  }
  setUp(world)
  const { project } = world
  world.mine = new world.UndoHistory(
    project,
    seed % 2 ? {} : { onBlocked: () => world.trace.push('blocked') },
  )
  // To this one nothing is foreign.
  world.all = new world.UndoHistory(project, { records: () => true })
  return world
}

/** Each takes a step and tells what it was. `isForeign` is as `world.mine` sees it. */
const steps = {
  edit(world) {
    edit(world)
    return {}
  },
  group(world) {
    const ends = [world.mine.beginGroup(), world.all.beginGroup()]
    for (let left = 3; left > 0; left--) edit(world)
    for (const end of ends) end()
    return {}
  },
  foreign(world) {
    if (!world.hasForeignChanges) return steps.edit(world)
    if (world.below(2)) world.withOrigin('server', () => edit(world))
    else world.mine.withoutRecording(() => edit(world))
    return { isForeign: true }
  },
  undo: (world) => travel(world, 'mine', 'undo'),
  redo: (world) => travel(world, 'mine', 'redo'),
  other: (world) => travel(world, 'all', world.pick(['undo', 'undo', 'redo'])),
}

const MIX = 'edit edit edit edit group foreign foreign undo undo undo undo redo redo other'.split(' ')

export function takeStep(world) {
  const kind = world.pick(MIX)
  world.trace.push(`\n${kind}:`)
  const step = steps[kind](world)
  for (const check of world.checks) check.afterStep?.(step)
}

function travel(world, name, direction) {
  const step = { history: world[name], direction, isTaken: false }
  const go = () => step.history[direction]()
  const way = world.below(8)
  world.trace.push(`${name}.${direction}()${[' after one that is rolled back', ' in a batch'][way] ?? ''}`)
  if (way === 0)
    world.attempt(() =>
      world.transaction(() => {
        go()
        throw new Refusal('Abort')
      }),
    )
  world.attempt(() => {
    step.isBlocked = true
    step.isTaken = way === 1 ? batch(go) : go()
    step.isBlocked = false
  })
  return step
}

/** A check is a function of the world that returns `{ afterStep, beforeAttempt }`, both optional. */
export function run(seed, checks, { length = 40, setUp = setUpProject, ...standIns } = {}) {
  const world = createWorld(seed, setUp, standIns)
  try {
    world.checks = checks.map((check) => check(world))
    for (let turn = 0; turn < length; turn++) takeStep(world)
  } catch (cause) {
    throw new Error(`Seed ${seed}: ${cause.message}\n${world.trace.join(' ')}`, { cause })
  }
}
