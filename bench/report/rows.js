// The subjects and rows of the comparisons, and the figure that stands for the rounds of each.
import { median } from '../processes.js'

export const subjectNames = {
  'gobject-ts': 'gobject-ts',
  eventemitter3: 'By hand',
  'alien-signals': 'alien-signals',
  preact: 'Preact',
  mobx: 'MobX',
  zod: 'Zod',
  'mobx-keystone': 'mobx-keystone',
  glib: 'GLib in C',
  gjs: 'GJS',
}

export const signalLibraries = ['alien-signals', 'preact']
export const reactiveLibraries = [...signalLibraries, 'mobx']

const rowsOf = (labels) =>
  Object.entries(labels).map(([key, label]) => ({ key, label, unit: key.endsWith('Bytes') ? 'bytes' : 'ns' }))

export const objectRows = rowsOf({
  read: 'Read',
  write: 'Write, nobody listening',
  notify: 'Write, one notify handler',
  binding: 'Write through a two-way binding',
  construct: 'Construct',
  idleBytes: 'Idle instance',
  emit: 'Emit, one argument and handler',
  constructWith: 'Construct with five values',
  batch: 'Frozen batch of five writes',
  connect: 'Connect plus disconnect',
  firstHandlerBytes: "An object's first handler",
  handlerBytes: 'A further handler',
  bindingBytes: 'Two-way binding of idle objects',
})

export const graphRows = rowsOf({
  effect: 'One effect',
  chain: 'A chain of 50',
  fan: 'Fan-out to 50 values and effects',
  diamond: 'A diamond with five sides',
  total: 'A total over 200 objects',
  batched: 'A batch of writes to ten objects',
})

export const undoRows = rowsOf({
  edit: 'A recorded write',
  editFive: 'Five writes as one step',
  travel: 'An undo or a redo',
})

export function figure(samples, subject, row) {
  const rounds = samples[subject]?.[row.key]
  // Other load on the machine only ever adds time, and it comes and goes by the process.
  return rounds && (row.unit === 'ns' ? Math.min(...rounds) : median(rounds))
}

/** Our figure as a multiple of the best of `rivals`. Undefined if none of them does that work. */
export function against(samples, rivals, row) {
  const of = (subject) => figure(samples, subject, row)
  const [rival] = rivals.filter((subject) => of(subject) !== undefined).sort((a, b) => of(a) - of(b))
  return rival && { rival: subjectNames[rival], ratio: of('gobject-ts') / of(rival) }
}

/** The geometric mean over all graphs of our time as a multiple of the quicker signal library's. */
export function meanGraphRatio(samples) {
  const product = graphRows.reduce((all, row) => all * against(samples, signalLibraries, row).ratio, 1)
  return product ** (1 / graphRows.length)
}
