import { ObjectGraph, UndoHistory, withOrigin } from '../../dist/graph/index.js'
import { GObject, ListStore, param, SortedList, transaction } from '../../dist/index.js'

/** Uses the rest of the library once. Until then V8 folds away the checks for it, and meets few kinds of node. */
export function useEverything() {
  class Row extends GObject.with({
    properties: { size: param.int(), double: param.int({ computed: true }) },
    rules: { small: ({ size }) => size < 1e6 },
  }) {
    get double() {
      return this.size * 2
    }
  }
  const rows = new ListStore(Row, [new Row(), new Row()])
  const sorted = new SortedList(rows, (a, b) => a.double - b.double, { track: true })
  const [history, graph] = [new UndoHistory(rows), new ObjectGraph(rows)]
  rows.first.connect('notify::double', () => {})
  for (let size = 1; size <= 200; size++) {
    withOrigin('server', () => (rows.last.size = size))
    transaction(() => (rows.first.size = size))
    history.undo()
  }
  for (const each of [sorted, history, graph]) each.dispose()
}
