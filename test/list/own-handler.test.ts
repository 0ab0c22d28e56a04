// Loads and undos that a list's own handler asks for. A change of the list has to wait there.
import { GObject, ListStore, param } from 'gobject-ts'
import { ObjectGraph, observeChanges, UndoHistory } from 'gobject-ts/graph'
import { deserialize } from 'gobject-ts/json'
import { describe, expect, test } from 'vitest'
import { thrownBy } from '../robustness/support.js'

class Row extends GObject.with({
  properties: { id: param.string({ identifier: true }), size: param.int() },
}) {}
class Table extends GObject.with({ properties: { rows: ListStore.param(Row), title: param.string() } }) {}

const json = (ids) => ({ rows: [...ids].map((id) => ({ id })) })
const idsOf = (rows) => [...rows].map(({ id }) => id).join('')

/** Appends the row `c`, and runs `action` in the handler. Returns the ids as the signals alone tell them. */
function whileAppending({ rows }, action) {
  const copy = rows.toArray()
  let isFirst = true
  rows.connect('items-changed', (_, position, removed, added) => {
    copy.splice(position, removed, ...rows.toArray().slice(position, position + added))
    if (!isFirst) return
    isFirst = false
    action()
  })
  rows.append(new Row({ id: 'c' }))
  return idsOf(copy)
}

describe.each([
  ['alone', () => {}],
  ['under a graph', (table) => new ObjectGraph(table)],
])('%s', (_, cover) => {
  const make = () => {
    const table = deserialize(Table, json('ab'))
    cover(table)
    return table
  }

  test.each([
    ['a load', {}],
    ['a merge', { merge: { key: 'id' } }],
  ])('%s gives the list its rows, whatever waits ahead of it', (_, options) => {
    for (const ahead of [
      (table) => deserialize(table, json('bx'), options),
      ({ rows }) => rows.remove(0),
      ({ rows }) => rows.append(new Row({ id: 'z' })),
      ({ rows }) => rows.sort((one, other) => other.id.localeCompare(one.id)),
    ]) {
      for (const wanted of ['abc', 'ay', '']) {
        const table = make()
        const heard = whileAppending(table, () => (ahead(table), deserialize(table, json(wanted), options)))
        expect([idsOf(table.rows), heard]).toEqual([wanted, wanted])
      }
    }
  })

  test('an upsert is refused, and changes nothing', () => {
    const table = make()
    const patch = { title: 'New', rows: [{ id: 'a', size: 1 }, { id: 'x' }] }
    let error
    whileAppending(table, () => (error = thrownBy(() => deserialize(table, patch, { merge: 'upsert' }))))
    expect(error).toMatchObject({ code: 'invalid-argument', message: expect.stringContaining('own handler') })
    expect([idsOf(table.rows), table.title, table.rows.first.size]).toEqual(['abc', '', 0])
  })

  test('an undo of that list is refused, and can be made afterwards', () => {
    const table = make()
    const history = new UndoHistory(table)
    let error
    whileAppending(table, () => (error = thrownBy(() => history.undo())))
    expect(error).toMatchObject({ code: 'invalid-argument', message: expect.stringContaining('own handler') })
    expect(idsOf(table.rows)).toBe('abc')
    history.undo()
    expect([idsOf(table.rows), history.canUndo]).toEqual(['ab', false])
  })

  test('a listener of observeChanges can do both', () => {
    const table = make()
    const history = new UndoHistory(table)
    const stop = observeChanges(table, () => {
      stop()
      history.undo()
      deserialize(table, json('x'), { merge: 'upsert' })
    })
    table.rows.append(new Row({ id: 'c' }))
    expect(idsOf(table.rows)).toBe('abx')
  })
})

test('an undo that leaves the list alone is made', () => {
  const table = new Table()
  const history = new UndoHistory(table)
  table.title = 'New'
  history.withoutRecording(() => whileAppending(table, () => history.undo()))
  expect([idsOf(table.rows), table.title]).toEqual(['c', ''])
})
