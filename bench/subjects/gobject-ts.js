import { UndoHistory } from '../../dist/graph/index.js'
import { GObject, ListStore, param, signal } from '../../dist/index.js'
import { variantOf } from '../variant.js'

const { kind } = variantOf(import.meta.url)
const factory = { int: param.int, double: param.double, string: param.string, boolean: param.boolean }[kind]
const spec = () => factory(kind === 'int' ? { min: 0, max: 1e6 } : {})

export class Model extends GObject.with({
  properties: { a: spec(), b: spec(), c: spec(), d: spec(), e: spec() },
  signals: { ping: signal({ params: [spec()] }), pong: signal() },
}) {}

export const listen = (model, handler) => model.connect('notify::a', handler)
export const unlisten = (model, id) => model.disconnect(id)
export const bind = (source, target) => source.bindProperty('a', target, 'a', { bidirectional: true })
export const onPing = (model, handler) => model.connect('ping', handler)

export function writeAll(model, value) {
  model.freezeNotify()
  model.a = model.b = model.c = model.d = model.e = value
  model.thawNotify()
}

export { batch, computed, effect } from '../../dist/index.js'
export const read = (derived) => derived.get()

class Table extends GObject.with({ properties: { rows: ListStore.param(Model) } }) {}

export function recordEdits(rows) {
  const table = new Table()
  table.rows.splice(0, 0, rows)
  const history = new UndoHistory(table)
  return {
    undo: () => history.undo(),
    redo: () => history.redo(),
    canUndo: () => history.canUndo,
    clear: () => history.clear(),
  }
}
