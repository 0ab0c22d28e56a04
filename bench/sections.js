// The sections of the benchmark. `measure(rounds, scratch)` gives a section's data; `scratch` is an empty folder.
import { join } from 'node:path'
import { bundleSizes, compileTimes } from './footprint.js'
import { compiled, figuresFrom, inNode, succeeds } from './processes.js'
import { reactiveLibraries, signalLibraries } from './report/rows.js'

/** They take long, and are too far behind for further rounds to change a ratio that matters. */
const MOST_ROUNDS = { 'mobx-keystone': 1, gjs: 2, mobx: 3 }

/**
 * For each subject and row, the figure of each round.
 * Interleaved, so that a slow minute of the machine falls on every subject alike.
 */
function compare(measurers, rounds) {
  const samples = {}
  for (let round = 0; round < rounds; round++) {
    for (const [subject, measure] of Object.entries(measurers)) {
      if (round >= (MOST_ROUNDS[subject] ?? rounds)) continue
      for (const [row, figure] of Object.entries(measure()))
        ((samples[subject] ??= {})[row] ??= []).push(figure)
    }
  }
  return samples
}

const running = (script, subjects) =>
  Object.fromEntries(subjects.map((subject) => [subject, () => inNode(script, subject)]))

/** Of two results of one shape, the lesser number in each place. */
function lesser(a, b) {
  if (typeof a === 'number') return Math.min(a, b ?? a)
  if (typeof a !== 'object' || a === null) return a ?? b
  if (Array.isArray(a)) return a.map((each, index) => lesser(each, b[index]))
  return Object.fromEntries(Object.keys(a).map((key) => [key, lesser(a[key], b[key])]))
}

const bestOf = (rounds, measure) => Array.from({ length: rounds }, measure).reduce(lesser)

const reactive = ['gobject-ts', ...reactiveLibraries]

function oneObject(rounds, scratch) {
  const measurers = running('measure.js', [...reactive, 'eventemitter3', 'zod', 'mobx-keystone'])
  const glib = compiled('glib', 'gobject-2.0', scratch)
  if (glib) measurers.glib = () => figuresFrom(glib)
  if (succeeds('gjs', '--version')) measurers.gjs = () => figuresFrom('gjs', '-m', 'bench/subjects/gjs.js')
  return compare(measurers, rounds)
}

function json(rounds, scratch) {
  const glib = compiled('json-glib', 'json-glib-1.0', scratch)
  const file = join(scratch, 'items.json')
  return [10_000, 20_000, 100_000].map((count) => ({
    ...bestOf(rounds, () => inNode('json.js', String(count), file)),
    ...(glib && figuresFrom(glib, file)),
  }))
}

/** As samples of one round, like those of `compare`. */
function graphs(rounds) {
  const samplesOf = (...args) =>
    JSON.parse(JSON.stringify(bestOf(rounds, () => inNode('graphs.js', ...args))), (_key, value) =>
      typeof value === 'number' ? [value] : value,
    )
  return { ...samplesOf(), bare: samplesOf('--bare', 'gobject-ts', ...signalLibraries) }
}

function sharing(rounds) {
  const subjects = ['yjs', 'gobject-ts', 'guarded']
  return bestOf(rounds, () => Object.fromEntries(subjects.map((each) => [each, inNode('sharing.js', each)])))
}

/** `rounds` is the number of processes that each figure is the best of, unless the command line gives another. */
export const sections = {
  object: { rounds: 5, measure: oneObject },
  graphs: { rounds: 3, measure: graphs },
  models: { rounds: 3, measure: (rounds) => bestOf(rounds, () => inNode('models.js')) },
  undo: {
    rounds: 3,
    measure: (rounds) => compare(running('undo.js', ['gobject-ts', 'mobx-keystone']), rounds),
  },
  lists: { rounds: 1, measure: (rounds) => bestOf(rounds, () => inNode('lists.js')) },
  scaling: { rounds: 2, measure: (rounds) => bestOf(rounds, () => inNode('scaling.js')) },
  references: { rounds: 3, measure: (rounds) => bestOf(rounds, () => inNode('references.js')) },
  sharing: { rounds: 1, measure: sharing },
  json: { rounds: 1, measure: json },
  memory: { rounds: 1, measure: (rounds) => bestOf(rounds, () => inNode('load-memory.js', '32')) },
  bundles: { rounds: 1, ignoresLoad: true, measure: (_rounds, scratch) => bundleSizes(scratch) },
  compile: { rounds: 2, measure: (rounds, scratch) => compileTimes(scratch, rounds) },
}
