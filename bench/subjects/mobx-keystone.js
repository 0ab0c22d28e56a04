import { reaction } from 'mobx'
import * as keystone from 'mobx-keystone'
import { variantOf } from '../variant.js'

const { decoratedModel, modelAction, tProp, types } = keystone
const { index, kind, initial } = variantOf(import.meta.url)

// By default it checks types only in development.
keystone.setGlobalConfig({ modelAutoTypeChecking: keystone.ModelAutoTypeCheckingMode.AlwaysOn })

const type = {
  int: types.refinement(types.number, (value) => Number.isInteger(value) && value >= 0 && value <= 1e6),
  double: types.number,
  string: types.string,
  boolean: types.boolean,
}[kind]
// A model changes only in an action, and this makes one of each assignment.
const prop = () => tProp(type, initial).withSetter('assign')

class Fields extends keystone.Model({ a: prop(), b: prop(), c: prop(), d: prop(), e: prop() }) {
  constructor(values = {}) {
    super(values)
  }

  writeAll(value) {
    const data = this.$
    data.a = data.b = data.c = data.d = data.e = value
  }
}

export const Model = decoratedModel(`bench/Model${index}`, Fields, { writeAll: modelAction })

export const listen = (model, handler) => reaction(() => model.a, handler)
export const unlisten = (_model, stop) => stop()
export const writeAll = (model, value) => model.writeAll(value)

export function bind(source, target) {
  listen(source, (value) => (target.a = value))
  listen(target, (value) => (source.a = value))
}

const Table = decoratedModel(
  `bench/Table${index}`,
  class extends keystone.Model({ rows: tProp(types.array(Model)) }) {},
  {},
)

export function recordEdits(rows) {
  const history = keystone.undoMiddleware(new Table({ rows }))
  return {
    undo: () => history.undo(),
    redo: () => history.redo(),
    canUndo: () => history.canUndo,
    clear: () => history.clearUndo(),
  }
}
