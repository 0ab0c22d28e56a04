import { effect, FilteredList, GObject, ListSelection, ListStore, param, transaction } from 'gobject-ts'
import { ObjectGraph, UndoHistory, withOrigin } from 'gobject-ts/graph'
import { deserialize } from 'gobject-ts/json'
import { describe, expect, test } from 'vitest'

class Row extends GObject.with({
  properties: { id: param.string({ identifier: true }), isHidden: param.boolean({ transient: true }) },
}) {}
class Board extends GObject.with({
  properties: {
    rows: ListStore.param(Row),
    current: param.ref(Row),
    chosen: param.array(param.ref(Row, { nullable: false })),
    selection: param.object(GObject, { transient: true }),
  },
  // A graph guards the selection, since this reads it.
  rules: { reads: ({ selection }) => selection?.position !== 99 },
}) {}

describe.each(['without', 'with'])('a bound selection, %s a graph', (kind) => {
  function open() {
    const [board, a, b] = [new Board(), new Row({ id: 'a' }), new Row({ id: 'b' })]
    board.rows.splice(0, 0, [a, b])
    const selection = new ListSelection(new FilteredList(board.rows, (row) => !row.isHidden), {
      multiple: true,
    })
    board.selection = selection
    if (kind === 'with') new ObjectGraph(board)
    return { board, a, b, selection }
  }

  function openBound() {
    const opened = open()
    const { board, a, b, selection } = opened
    board.current = a
    board.bindProperty('current', selection, 'item', { bidirectional: true })
    const history = new UndoHistory(board)
    selection.item = b
    a.isHidden = true
    const state = () => ({ current: board.current?.id, item: selection.item?.id })
    return { ...opened, history, state }
  }

  test.each([
    ['an undo', ({ history }) => history.undo()],
    [
      'a merge',
      ({ board }) => withOrigin('server', () => deserialize(board, { current: 'a' }, { merge: true })),
    ],
  ])('waits for a hidden row that %s brings, and leaves the model alone', (_, bring) => {
    const opened = openBound()
    const { board, a, selection, state } = opened
    const [heard, answers] = [[], []]
    board.connect('notify::current', () => heard.push(board.current?.id))
    effect(() => void (answers[0] = selection.isSelected(a)), { owner: board })
    bring(opened)
    expect({ ...state(), heard, answers }).toEqual({
      current: 'a',
      item: undefined,
      heard: ['a'],
      answers: [false],
    })
    a.isHidden = false
    expect({ ...state(), answers }).toEqual({ current: 'a', item: 'a', answers: [true] })
    a.isHidden = true
    expect(state()).toEqual({ current: undefined, item: undefined })
  })

  test('gives up waiting when another row is selected, unless that is taken back', () => {
    const { a, b, selection, history, state } = openBound()
    history.undo()
    expect(() =>
      transaction(() => {
        selection.item = b
        throw new Error('No')
      }),
    ).toThrow('No')
    expect(state()).toEqual({ current: 'a', item: undefined })
    selection.item = b
    a.isHidden = false
    expect(state()).toEqual({ current: 'b', item: 'b' })
  })

  test('still refuses a hidden row from a plain edit, or from a direct write', () => {
    const { board, a, selection } = openBound()
    expect(() => withOrigin('server', () => (selection.item = a))).toThrow('an item of the list')
    expect(() => (board.current = a)).toThrow('an item of the list')
  })

  test('shows those of several rows that it can', () => {
    const { board, a, b, selection } = open()
    board.bindProperty('chosen', selection, 'items', { bidirectional: true })
    a.isHidden = true
    withOrigin('server', () => (board.chosen = [a, b]))
    expect({ chosen: board.chosen, items: selection.items }).toEqual({ chosen: [a, b], items: [b] })
    a.isHidden = false
    expect(selection.items).toEqual([a, b])
  })
})
