// Edits of a document of 1,000 rows, each recorded as a step that can be undone.
import assert from 'node:assert/strict'
import { variantOf } from '../variant.js'

const { valueAt } = variantOf(import.meta.url)

export function workloads({ Model, recordEdits, writeAll }, count) {
  function recorded(edit) {
    const rows = Array.from({ length: 5 * count }, () => new Model())
    const history = recordEdits(rows)
    const state = () => rows.map(({ a, b, c, d, e }) => [a, b, c, d, e])
    let edits = 0
    const editRows = () => {
      for (let i = 0; i < count; i++) edit(rows[++edits % rows.length], valueAt(edits))
    }
    const undoAll = () => {
      for (let i = 0; i < count; i++) history.undo()
    }
    const redoAll = () => {
      for (let i = 0; i < count; i++) history.redo()
    }
    function verify() {
      history.clear()
      const before = state()
      editRows()
      const after = state()
      assert.notDeepEqual(after, before)
      undoAll()
      assert.deepEqual(state(), before)
      assert(!history.canUndo())
      redoAll()
      assert.deepEqual(state(), after)
    }
    return { prepare: history.clear, run: editRows, verify, undoAll, redoAll }
  }

  const writeOne = (row, value) => (row.a = value)
  return {
    edit: () => recorded(writeOne),
    editFive: () => recorded(writeAll),
    travel() {
      const { run, verify, undoAll, redoAll } = recorded(writeOne)
      run()
      return { run: () => (undoAll(), redoAll()), verify, operations: 2 * count }
    },
  }
}
