// Handlers that keep one list in step with others, on the way back of a transaction or an undo.
import { GObject, ListStore, param, transaction } from 'gobject-ts'
import { UndoHistory } from 'gobject-ts/graph'
import { describe, expect, test } from 'vitest'
import { Item, item, values } from './fixtures.js'

class Board extends GObject.with({
  properties: {
    open: ListStore.param(Item),
    done: ListStore.param(Item),
    all: ListStore.param(Item),
    openCount: param.int({ min: 0 }),
  },
}) {}

/** `all` is `open` and then `done`. `seen` gets the two at each signal. */
function setUp() {
  const board = new Board()
  const { open, done, all } = board
  const seen = []
  const mirror = (offset) => (list, position, removed, added) => {
    all.splice(offset() + position, removed, list.toArray().slice(position, position + added))
    if (list === open) board.openCount += added - removed
    seen.push(`${values(open).join('')}|${values(done).join('')}`)
  }
  open.connect(
    'items-changed',
    mirror(() => 0),
  )
  done.connect(
    'items-changed',
    mirror(() => board.openCount),
  )
  open.splice(0, 0, [item(1), item(2)])
  done.append(item(3))
  seen.length = 0
  return { board, seen }
}

const state = ({ open, done, all, openCount }) => ({
  open: values(open),
  done: values(done),
  all: values(all),
  openCount,
})

function move(from, to) {
  const row = from.first
  from.remove(0)
  to.append(row)
}

describe.each([
  ['one way', ({ open, done }) => move(open, done)],
  ['the other way', ({ open, done }) => move(done, open)],
  ['there and back', ({ open, done }) => (move(open, done), move(open, done), move(done, open))],
])('a move %s between two mirrored lists', (_, edit) => {
  const wayBack = (forth) => [...forth.toReversed().slice(1), '12|3']

  test('that fails goes back through the states that it came by, and throws only its own error', () => {
    const { board, seen } = setUp()
    const [before, refusal] = [state(board), new Error('refused')]
    let forth
    let thrown
    try {
      transaction(() => {
        edit(board)
        forth = seen.splice(0)
        throw refusal
      })
    } catch (error) {
      thrown = error
    }
    expect(thrown).toBe(refusal)
    expect({ ...state(board), seen }).toEqual({ ...before, seen: wayBack(forth) })
  })

  test('is undone and redone through those states', () => {
    const { board, seen } = setUp()
    const [history, before] = [new UndoHistory(board), state(board)]
    transaction(() => edit(board))
    const [forth, after] = [seen.splice(0), state(board)]
    history.undo()
    expect({ ...state(board), seen: seen.splice(0) }).toEqual({ ...before, seen: wayBack(forth) })
    history.redo()
    expect({ ...state(board), seen }).toEqual({ ...after, seen: forth })
  })
})

test('a failed transaction outlasts a handler that changes its list again 50 times', () => {
  const list = new ListStore(GObject)
  let left = 0
  list.connect('items-changed', () => list.nItems === 0 && left-- > 0 && list.append(new GObject()))
  const fail = () => {
    list.append(new GObject())
    left = 50
    throw new Error('refused')
  }
  expect(() => transaction(fail)).toThrow(/^refused$/)
  expect({ rows: list.nItems, left }).toEqual({ rows: 0, left: -1 })
})
