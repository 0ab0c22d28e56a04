// Graphs, histories, links and feeds of one root share what they know of it.
import { GObject, ListStore, param } from 'gobject-ts'
import { ObjectGraph, observeChanges, UndoHistory } from 'gobject-ts/graph'
import { bindYjs } from 'gobject-ts/yjs'
import { expect, test } from 'vitest'
import * as Y from 'yjs'

test('under a graph, a history and Yjs, a write runs each rule that it concerns at most twice', () => {
  const runs = { ordered: 0, fits: 0 }
  class Row extends GObject.with({
    properties: { lo: param.int(), hi: param.int({ default: 10 }) },
    rules: { ordered: ({ lo, hi }) => (runs.ordered++, lo <= hi) },
  }) {}
  class Sheet extends GObject.with({
    properties: { rows: ListStore.param(Row), most: param.int({ default: 5 }) },
    rules: { fits: ({ rows, most }) => (runs.fits++, !rows.first || rows.first.lo <= most) },
  }) {}
  const sheet = new Sheet()
  sheet.rows.append(new Row())
  const attached = [new ObjectGraph(sheet), new UndoHistory(sheet), bindYjs(sheet, new Y.Doc())]
  observeChanges(sheet, () => {})

  Object.assign(runs, { ordered: 0, fits: 0 })
  sheet.rows.first.lo = 3
  expect(runs).toEqual({ ordered: expect.toBeOneOf([1, 2]), fits: expect.toBeOneOf([1, 2]) })
  expect(() => (sheet.rows.first.lo = 6)).toThrow('fits')
  for (const each of attached) each.dispose()
})
