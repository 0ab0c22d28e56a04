// What the random steps have found, each at its smallest.
import { batch, ListSelection, ListStore, transaction } from 'gobject-ts'
import { Draft, validate } from 'gobject-ts/forms'
import { ObjectGraph, UndoHistory } from 'gobject-ts/graph'
import { expect, test } from 'vitest'
import { Board, Card, User } from './board/model.js'
import { Bug, Refusal, Task } from './model.js'

test('a failed transaction that changed a selection and removed its old item throws only its own error', () => {
  const tasks = new ListStore(Task, [new Task({ id: 1 }), new Task({ id: 2 })])
  const selection = new ListSelection(tasks)
  selection.position = 0
  const abort = () => {
    selection.item = tasks.last
    tasks.remove(0)
    throw new Refusal()
  }
  expect(() => transaction(abort)).toThrow(Refusal)
  expect({ rows: tasks.nItems, selected: selection.item.id }).toEqual({ rows: 2, selected: 1 })
})

test('an open draft follows what its graph would refuse', () => {
  const [ann, card] = [new User({ id: 'a' }), new Card({ id: 1 })]
  const board = new Board()
  board.users.append(ann)
  board.tasks.append(card)
  const graph = new ObjectGraph(board)
  const drafts = [{ id: 2 }, { assignee: ann }, { due: '2027-01-01' }].map((values) => {
    const draft = new Draft(card)
    Object.assign(draft.values, values)
    return draft
  })
  const validity = () => drafts.map(({ isValid }) => isValid)
  expect(validity()).toEqual([true, true, true])
  board.users.remove(0)
  board.archive.append(new Card({ id: 2, parent: card, due: '2027-01-02' }))
  expect(validity()).toEqual([false, false, false])
  graph.dispose()
  expect(validity()).toEqual([true, true, true])
})

test('a draft finds that an undo has removed its target', () => {
  const [ann, card] = [new User({ id: 'a' }), new Card({ id: 1 })]
  const board = new Board()
  board.tasks.append(card)
  const [graph, history, draft] = [new ObjectGraph(board), new UndoHistory(board), new Draft(card)]
  board.users.append(ann)
  draft.values.assignee = ann
  history.undo()
  expect({ found: graph.find(User, 'a'), isValid: draft.isValid }).toEqual({
    found: undefined,
    isValid: false,
  })
})

function staffedBoard(valuesFor) {
  const [board, ann] = [new Board(), new User({ id: 'a' })]
  const card = new Card({ id: 1, ...valuesFor(ann) })
  board.users.append(ann)
  board.tasks.append(card)
  return { board, ann, card, graph: new ObjectGraph(board) }
}

test('validate within a transaction does not let a refused removal through', () => {
  const { board, ann, card } = staffedBoard((owner) => ({ owner }))
  const remove = () => {
    board.users.remove(0)
    validate(card, { points: 1 })
  }
  expect(() => transaction(remove)).toThrow('cannot be removed')
  expect(board.users.first).toBe(ann)
})

test('validate within a transaction does not keep a removal from clearing', () => {
  const { board, card } = staffedBoard((assignee) => ({ assignee }))
  transaction(() => {
    board.users.remove(0)
    validate(card, { points: 1 })
  })
  expect(card.assignee).toBeNull()
})

test('a removal that was refused succeeds in the same batch, once the cause is gone', () => {
  const { board, card } = staffedBoard((assignee) => ({ assignee, points: 4 }))
  batch(() => {
    expect(() => board.users.remove(0)).toThrow('staffed')
    transaction(() => {
      card.points = 0
      board.users.remove(0)
    })
  })
  expect(card.assignee).toBeNull()
})

test('a selection is right at once after an inner transaction that replaced its removed item fails', () => {
  const tasks = new ListStore(Task, [new Task({ id: 1 }), new Task({ id: 2 })])
  const selection = new ListSelection(tasks)
  const items = []
  selection.position = 0
  selection.watch('item', () => {})
  const abort = () => {
    tasks.remove(0)
    selection.item = tasks.last
    throw new Refusal()
  }
  transaction(() => {
    tasks.append(new Task({ id: 3 }))
    expect(() => transaction(abort)).toThrow(Refusal)
    items.push(selection.item?.id)
  })
  expect(items).toEqual([1])
})

test('a second history hears what a setter clamps in a redo, after one that was rolled back', () => {
  const bug = new Bug({ id: 1, severity: 5 })
  const tasks = new ListStore(Task, [bug])
  const [mine, all] = [new UndoHistory(tasks), new UndoHistory(tasks, { records: () => true })]
  tasks.remove(0)
  bug.worst = 0
  mine.undo()
  const abort = () => {
    mine.redo()
    throw new Refusal()
  }
  expect(() => transaction(abort)).toThrow(Refusal)
  mine.redo()
  all.undo()
  expect({ rows: tasks.nItems, worst: bug.worst, severity: bug.severity }).toEqual({
    rows: 1,
    worst: 5,
    severity: 5,
  })
})
