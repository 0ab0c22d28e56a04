// Turns the data of each section into tables, named as their places in the pages.
import { format, kilobytes, multiple, precise, table } from './format.js'
import {
  against,
  figure,
  graphRows,
  meanGraphRatio,
  objectRows,
  reactiveLibraries,
  signalLibraries,
  subjectNames,
  undoRows,
} from './rows.js'
import { modelHeadline, modelsTable } from './models.js'
import { sharing } from './sharing.js'

/** Ours beside `others`, in the rows that any of those has. With `rivals`, also the ratio to the best of them. */
function comparison(samples, rows, others, rivals) {
  const subjects = ['gobject-ts', ...others.filter((subject) => subject in samples)]
  const cells = (row) => [
    `${row.label} (${row.unit})`,
    ...subjects.map((subject) => format(figure(samples, subject, row))),
    ...(rivals ? [multiple(against(samples, rivals, row).ratio)] : []),
  ]
  return table(
    ['Work', ...subjects.map((subject) => subjectNames[subject]), ...(rivals ? ['Ratio'] : [])],
    rows.filter((row) => against(samples, others, row)).map(cells),
  )
}

function lists({ sizes, subjects }) {
  const works = {
    insert: 'Insert an item',
    change: 'Move an item by a write',
    remove: 'Remove an item',
    changeAll: 'Change all in a batch',
    disposeAll: 'Dispose all',
  }
  const cell = (ms) => (ms === undefined ? '–' : ms < 1 ? `${precise(ms * 1000)} µs` : `${format(ms)} ms`)
  return table(
    ['Work', 'Items', ...Object.keys(subjects)],
    Object.entries(works).flatMap(([work, label]) =>
      sizes.map((size, at) => [
        label,
        format(size),
        ...Object.values(subjects).map((times) => cell(times[at][work])),
      ]),
    ),
  )
}

/** What grows is named in the first of its rows. */
const scaling = (rows) =>
  table(
    ['What grows', 'Work', 'Small (ns)', 'Large (ns)', 'Ratio'],
    rows.map(({ what, work, from, to, small, large }, index) => [
      what === rows[index - 1]?.what
        ? ''
        : `${what}, ${from.toLocaleString('en')} → ${to.toLocaleString('en')}`,
      work,
      format(small),
      format(large),
      (large / small).toFixed(1),
    ]),
  )

const isHardEdit = ({ what, work }) =>
  what.startsWith('Objects under') && !/^(write|append|remove)(: one undo)?$/.test(work)

function json(sizes) {
  const loading = (kinds, count, { parse, zod, load, glibLoad }) => [
    kinds,
    ...[count, parse, zod, load].map(format),
    multiple(load / zod),
    format(glibLoad),
  ]
  return {
    loading: table(
      ['Properties', 'Objects', '`JSON.parse`', 'With Zod', '`fromJson`', 'Ratio to Zod', 'JSON-GLib'],
      [
        ...sizes.map(({ count, ints }) => loading('Five ints', count, ints)),
        ...sizes.map((size) => loading('Five of mixed kinds', size.count, size)),
      ],
    ),
    saving: table(
      ['Objects', '`JSON.stringify`', '`toJson`', 'JSON-GLib', 'Bytes each, loaded'],
      sizes.map(({ count, stringify, save, glibSave, bytes }) =>
        [count, stringify, save, glibSave, bytes].map(format),
      ),
    ),
  }
}

const memory = ({ fileMib, records, peaks }) =>
  table(
    [`Loading ${fileMib} MiB, ${format(records)} records`, 'Peak (MiB)', 'Ratio'],
    Object.entries(peaks).map(([way, peak]) =>
      peak === null ? [way, 'Out of memory', '–'] : [way, format(peak), multiple(peak / peaks['JSON.parse'])],
    ),
  )

const makers = {
  object: (samples) => ({
    reactive: comparison(samples, objectRows, reactiveLibraries, reactiveLibraries),
    validating: comparison(samples, objectRows, ['eventemitter3', 'zod', 'mobx-keystone', 'glib', 'gjs']),
  }),
  graphs: (samples) => ({
    graphs: `${comparison(samples, graphRows, reactiveLibraries, signalLibraries)}

The geometric mean of the ratios is ${meanGraphRatio(samples).toFixed(2)}. In a process that has run nothing else, it is ${meanGraphRatio(samples.bare).toFixed(2)}.`,
  }),
  models: (data) => ({ models: modelsTable(data) }),
  undo: (samples) => ({ undo: comparison(samples, undoRows, ['mobx-keystone'], ['mobx-keystone']) }),
  lists: (data) => ({ lists: lists(data) }),
  scaling: (data) => ({
    scaling: scaling(data.filter((row) => !isHardEdit(row))),
    edits: scaling(data.filter(isHardEdit)),
  }),
  references: (data) => ({ references: scaling(data) }),
  sharing,
  json,
  memory: (data) => ({ memory: memory(data) }),
  bundles: (bundles) => ({
    bundles: table(
      ['Program', 'Rolldown (Vite)', 'esbuild'],
      bundles.map(({ program, rolldown, esbuild }) => [program, kilobytes(rolldown), kilobytes(esbuild)]),
    ),
  }),
  compile: (seconds) => ({
    compile: `TypeScript 7 takes ${seconds[7].toFixed(1)} s and TypeScript 5.9 takes ${seconds[5.9].toFixed(1)} s.`,
  }),
}

export const tablesOf = (section, { data }) => makers[section](data)

/** Where each section was measured, and in how many rounds. */
export function conditions(results) {
  const byMachine = {}
  for (const [section, { machine, rounds }] of Object.entries(results))
    (byMachine[machine] ??= []).push(`${section} ${rounds}`)
  return Object.entries(byMachine)
    .map(([machine, sections]) => `Measured with ${machine}. Rounds: ${sections.join(', ')}.`)
    .join('\n')
}

/** The table of the README. */
export function headline({ object: { data: samples }, models }) {
  const subjects = ['gobject-ts', ...reactiveLibraries]
  const cell = (subject, row) => `${format(figure(samples, subject, row))} ${row.unit}`
  const oneObject = table(
    ['Five int properties', ...subjects.map((subject) => subjectNames[subject])],
    objectRows.slice(0, 6).map((row) => [row.label, ...subjects.map((subject) => cell(subject, row))]),
  )
  return `${oneObject}\n\n${modelHeadline(models.data)}`
}
