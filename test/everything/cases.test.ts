// What the random steps have found, each at its smallest.
import { ListSelection, ListStore, transaction } from 'gobject-ts'
import { expect, test } from 'vitest'
import { Refusal, Task } from './model.js'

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
