// What we hold the library to. A bar must be met, and an aim is where we would like to be.
import { EXAMPLE } from '../footprint.js'
import { multiple, table } from './format.js'
import { modelRows } from './models.js'
import { against, graphRows, meanGraphRatio, objectRows, reactiveLibraries, undoRows } from './rows.js'
import { sharedEdits } from './sharing.js'

/** The bar and the aim, as multiples of the best of the rivals. */
const objectBars = {
  read: [reactiveLibraries, 1],
  write: [reactiveLibraries, 1, 0.5],
  notify: [reactiveLibraries, 0.8, 0.5],
  binding: [reactiveLibraries, 1, 0.5],
  construct: [reactiveLibraries, 1.5, 1],
  idleBytes: [reactiveLibraries, 0.3, 0.2],
  emit: [['eventemitter3'], 2, 1],
  constructWith: [['alien-signals'], 1.5, 1],
  batch: [['alien-signals'], 1.5, 1],
  connect: [['alien-signals'], 1, 0.7],
  firstHandlerBytes: [['alien-signals'], 1, 0.5],
  bindingBytes: [['alien-signals'], 1.25, 1],
}

const verdict = (value, limit, unit) =>
  limit === undefined ? '–' : `${limit} ${unit} ${value <= limit ? 'met' : '**missed**'}`

const line = (work, { rival, ratio }, bar, aim) => [
  work,
  rival,
  multiple(ratio),
  verdict(ratio, bar, '×'),
  verdict(ratio, aim, '×'),
]

function objectLines(samples) {
  return objectRows.flatMap((row) => {
    if (!objectBars[row.key]) return []
    const [rivals, bar, aim] = objectBars[row.key]
    const work = `${row.label} (${row.unit})`
    const held = line(work, against(samples, rivals, row), bar, aim)
    // The aim for a read is a plain getter.
    return [
      row.key === 'read'
        ? held.with(4, `${multiple(against(samples, ['eventemitter3'], row).ratio)} a plain getter`)
        : held,
    ]
  })
}

function graphLines(samples) {
  const [closest] = graphRows
    .map((row) => ({ ...against(samples, ['mobx'], row), row }))
    .sort((a, b) => b.ratio - a.ratio)
  return [
    line(
      'Graphs, geometric mean',
      { rival: 'alien-signals or Preact', ratio: meanGraphRatio(samples) },
      1.25,
      1,
    ),
    line(`Every graph; the closest: ${closest.row.label.toLowerCase()}`, closest, 1),
  ]
}

function sharingLines({ yjs, 'gobject-ts': ours, guarded }) {
  const [small, large] = ours.sizes
  const worst = Math.max(...ours.sizes.map(({ write }, at) => write / yjs.sizes[at].write))
  const growths = [ours, guarded].flatMap(({ sizes: [from, to] }) =>
    Object.keys(sharedEdits).map((work) => to[work] / from[work]),
  )
  const tenth = 'A tenth of the rows'
  return [
    line('A shared write, to the peer', { rival: 'Plain Yjs', ratio: worst }, 3),
    line('The shared edit that grows most', { rival: tenth, ratio: Math.max(...growths) }, 3),
    line('Opening a shared document, per row', { rival: tenth, ratio: large.open / small.open }, 1.5),
    ['The update of a shared write', '–', `${large.writeBytes} B`, verdict(large.writeBytes, 200, 'B'), '–'],
  ]
}

const linesOf = {
  object: objectLines,
  graphs: graphLines,
  undo: (samples) => [line(undoRows[0].label, against(samples, ['mobx-keystone'], undoRows[0]), 0.1, 0.03)],
  models: (data) =>
    Object.entries(modelRows).map(([key, { work, beside, bar, aim }]) =>
      line(work, { rival: beside, ratio: data[key].ours / data[key].rival }, bar, aim),
    ),
  sharing: sharingLines,
  json(sizes) {
    const { load, zod } = sizes.find(({ count }) => count === 20_000).ints
    return [
      line('Load 20,000 objects of five ints', { rival: 'JSON.parse and Zod', ratio: load / zod }, 1.5, 1),
    ]
  },
  memory: ({ peaks: { 'JSON.parse': yardstick, ...peaks } }) =>
    Object.entries(peaks).map(([way, peak]) =>
      line(`Peak memory of ${way}`, { rival: 'JSON.parse', ratio: (peak ?? Infinity) / yardstick }, 2),
    ),
  bundles(bundles) {
    const size = bundles.find(({ program }) => program === EXAMPLE).rolldown / 1000
    return [[`${EXAMPLE}, under Rolldown`, '–', `${size.toFixed(2)} kB`, verdict(size, 34, 'kB'), '–']]
  },
}

/** Empty if none of the measured sections has a bar. */
export function barsTable(results) {
  const lines = Object.entries(linesOf).flatMap(([section, of]) =>
    results[section] ? of(results[section].data) : [],
  )
  return lines.length > 0 ? table(['Work', 'Beside', 'Ours', 'Bar', 'Aim'], lines) : ''
}
