import { GObject, ListStore, param } from 'gobject-ts'

export class Row extends GObject.with({
  properties: { title: param.string(), lineCount: param.int(), done: param.boolean() },
}) {}

export class Board extends GObject.with({
  properties: {
    name: param.string(),
    fontSize: param.double({ default: 12 }),
    tabSize: param.int({ default: 4 }),
    tags: param.array(param.string()),
    sizes: param.record(param.double()),
    days: param.array(param.date()),
    lead: param.object(Row),
    todo: ListStore.param(Row),
    later: ListStore.param(Row),
  },
}) {}

export const keep = { preserve: true, lenient: true }
