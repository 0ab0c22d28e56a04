// A shared list of rows. `fill(doc, count)` and `open(doc)` each give a peer, whose edits take positions.
import * as Y from 'yjs'
import { ObjectGraph, UndoHistory } from '../../dist/graph/index.js'
import { GObject, ListStore, param, transaction } from '../../dist/index.js'
import { bindYjs } from '../../dist/yjs/index.js'

const valuesOf = (id) => ({ id, title: `Row ${id}`, points: -1 })

/**
 * A map of maps, with a number for each row's place. Nobody observes it and nothing keeps it sorted, so it is the
 * least that Yjs can do.
 */
function plainPeer(doc, keys) {
  const rows = doc.getMap('rows')
  const add = (id, place) => rows.set(String(id), new Y.Map(Object.entries({ ...valuesOf(id), place })))
  return {
    add,
    write: (at, points) => rows.get(keys[at]).set('points', points),
    move: (from, to) => rows.get(keys[from]).set('place', to + 0.5),
    insert(at, id) {
      add(id, at + 0.5)
      keys.push(keys[at])
      keys[at] = String(id)
    },
    remove(at) {
      rows.delete(keys[at])
      keys[at] = keys.at(-1)
      keys.pop()
    },
    rows: () =>
      Object.values(rows.toJSON()).map(({ id, title, points, place }) => ({ id, title, points, place })),
  }
}

const plain = {
  fill(doc, count) {
    const keys = Array.from({ length: count }, (_, id) => String(id))
    const peer = plainPeer(doc, keys)
    doc.transact(() => keys.forEach((_, id) => peer.add(id, id)))
    return peer
  },
  open: (doc) => plainPeer(doc, []),
}

class Row extends GObject.with({
  properties: {
    id: param.int({ identifier: true, required: true }),
    title: param.string(),
    points: param.int(),
  },
}) {}
class Table extends GObject.with({ properties: { rows: ListStore.param(Row) } }) {}

/** `extras(table)` makes what stands on top of the model. */
function ours(extras) {
  function peer(doc, rows) {
    const table = new Table({ rows })
    const link = bindYjs(table, doc)
    return {
      extras: extras(table),
      write: (at, points) => (rows.getItem(at).points = points),
      move: (from, to) =>
        transaction(() => {
          const row = rows.getItem(from)
          rows.remove(from)
          rows.insert(to, row)
        }),
      insert: (at, id) => rows.insert(at, new Row(valuesOf(id))),
      remove: (at) => rows.remove(at),
      rows: () => (link.problems.length > 0 ? [] : rows.toArray()),
    }
  }
  const newRows = (count) => Array.from({ length: count }, (_, id) => new Row(valuesOf(id)))
  return {
    fill: (doc, count) => peer(doc, new ListStore(Row, newRows(count))),
    open: (doc) => peer(doc, new ListStore(Row)),
  }
}

export const sharers = {
  yjs: plain,
  'gobject-ts': ours(() => []),
  guarded: ours((table) => [new ObjectGraph(table), new UndoHistory(table, { limit: 100 })]),
}
