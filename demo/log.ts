// The latest signals, newest first.
import { GObject, ListStore, param, type ParamSpec } from 'gobject-ts'
import { bindList } from 'gobject-ts/dom'
import { find, stamp } from './page.js'

const LONGEST = 40

class Entry extends GObject.with({
  properties: { source: param.string(), name: param.string(), value: param.string() },
}) {}

const entries = new ListStore(Entry)

export function log(source: GObject, name: string, value: unknown): void {
  const text = value instanceof GObject ? value.gtype.name : JSON.stringify(value)
  entries.insert(0, new Entry({ source: source.gtype.name, name, value: text }))
  if (entries.nItems > LONGEST) entries.remove(LONGEST)
}

/** A `notify` handler for any object. */
export function logNotify(source: GObject, spec: ParamSpec): void {
  log(source, `notify::${spec.name}`, Reflect.get(source, spec.key))
}

export function showLog(): void {
  find('#clear').addEventListener('click', () => entries.removeAll())
  bindList(entries, find('#log'), (entry) => {
    const row = stamp('#entry')
    for (const key of ['source', 'name', 'value'] as const) find(`.${key}`, row).textContent = entry[key]
    return row
  })
}
