// The subjects, rows and bars of the comparison.
import { median } from './processes.js'

export const subjectNames = {
  'gobject-ts': 'gobject-ts',
  eventemitter3: 'By hand',
  'alien-signals': 'alien-signals',
  preact: 'Preact',
  mobx: 'MobX',
  glib: 'GLib in C',
  gjs: 'GJS',
}

const libraries = ['alien-signals', 'preact', 'mobx']

/** `bar` and `aim` are multiples of the best of `rivals`. Without `aim`, it is the hand-written class. */
export const rows = [
  { key: 'read', label: 'Read', unit: 'ns', bar: 1 },
  { key: 'write', label: 'Write, nobody listening', unit: 'ns', bar: 1, aim: 0.5 },
  { key: 'notify', label: 'Write, one notify handler', unit: 'ns', bar: 0.8, aim: 0.5 },
  { key: 'binding', label: 'Write through a two-way binding', unit: 'ns', bar: 1, aim: 0.5 },
  { key: 'construct', label: 'Construct', unit: 'ns', bar: 1.5, aim: 1 },
  { key: 'idleBytes', label: 'Idle instance', unit: 'bytes', bar: 0.3, aim: 0.2 },
  {
    key: 'emit',
    label: 'Emit, one argument and handler',
    unit: 'ns',
    bar: 2,
    aim: 1,
    rivals: ['eventemitter3'],
  },
  { key: 'constructWith', label: 'Construct with five values', unit: 'ns' },
  { key: 'batch', label: 'Frozen batch of five writes', unit: 'ns' },
  { key: 'connect', label: 'Connect plus disconnect', unit: 'ns' },
  { key: 'firstHandlerBytes', label: "An object's first handler", unit: 'bytes' },
  { key: 'handlerBytes', label: 'A further handler', unit: 'bytes' },
  { key: 'bindingBytes', label: 'Two-way binding of idle objects', unit: 'bytes' },
].map((row) => ({ rivals: libraries, ...row }))

export function figure(results, subject, row) {
  const samples = results.samples[subject]?.[row.key]
  // Other load on the machine only ever adds time, and it comes and goes by the process.
  return samples && (row.unit === 'ns' ? Math.min(...samples) : median(samples))
}

export const format = (number) =>
  number === undefined
    ? '–'
    : number.toLocaleString(
        'en',
        number < 10 ? { minimumFractionDigits: 1, maximumFractionDigits: 1 } : { maximumFractionDigits: 0 },
      )
