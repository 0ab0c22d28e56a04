// Every way to reach a state reaches the same one, in both directions.
import { GObject, ListStore, transaction } from 'gobject-ts'
import { clone, ObjectGraph, UndoHistory } from 'gobject-ts/graph'
import { fromJson, toJson } from 'gobject-ts/json'
import { bindYjs } from 'gobject-ts/yjs'
import { describe, expect, test } from 'vitest'
import * as Y from 'yjs'
import { cases } from './classes.js'

const format = { references: true, trusted: true }

describe.each(Object.entries(cases))('%s', (_, { Class, change, state, changed }) => {
  class Root extends GObject.with({ properties: { rows: ListStore.param(Class) } }) {}
  const first = state(new Class())

  function newRoot(isChanged) {
    const root = new Root()
    root.rows.append(new Class())
    if (isChanged) transaction(() => change(root.rows.first))
    return root
  }
  const stateOf = (root) => state(root.rows.first)

  describe.each([
    ['alone', () => {}],
    ['under a graph', (root) => new ObjectGraph(root)],
  ])('%s', (__, attach) => {
    function attached(isChanged) {
      const root = newRoot(isChanged)
      attach(root)
      return root
    }

    test('a rollback', () => {
      const root = attached(false)
      const fail = () => {
        change(root.rows.first)
        throw new Error('refused')
      }
      expect(() => transaction(fail)).toThrow(/^refused$/)
      expect(stateOf(root)).toEqual(first)
    })

    test('an undo and a redo', () => {
      const root = attached(false)
      const history = new UndoHistory(root)
      transaction(() => change(root.rows.first))
      const states = ['undo', 'redo', 'undo'].map((direction) => (history[direction](), stateOf(root)))
      expect(states).toEqual([first, changed, first])
    })

    test('a clone', () => {
      expect(stateOf(clone(attached(true)))).toEqual(changed)
    })

    test('a load', () => {
      expect(stateOf(fromJson(Root, toJson(attached(true), format), format))).toEqual(changed)
    })

    test('a merge', () => {
      const root = attached(false)
      const row = root.rows.first
      const states = [true, false].map((isChanged) => {
        fromJson(row, toJson(newRoot(isChanged).rows.first, format), { ...format, merge: true, reset: true })
        return state(row)
      })
      expect(states).toEqual([changed, first])
    })

    test('a peer, and one that joins later', () => {
      const [root, early, late] = [attached(false), new Root(), new Root()]
      const [doc, earlyDoc, lateDoc] = [new Y.Doc(), new Y.Doc(), new Y.Doc()]
      doc.on('update', (update) => Y.applyUpdate(earlyDoc, update))
      for (const each of [early, late]) attach(each)
      const links = [bindYjs(root, doc), bindYjs(early, earlyDoc)]
      transaction(() => change(root.rows.first))
      Y.applyUpdate(lateDoc, Y.encodeStateAsUpdate(doc))
      links.push(bindYjs(late, lateDoc))
      expect({
        early: stateOf(early),
        late: stateOf(late),
        problems: links.flatMap(({ problems }) => problems.map(({ message }) => message)),
      }).toEqual({ early: changed, late: changed, problems: [] })
    })
  })

  test.skipIf(changed.closes)('a load without references', () => {
    const options = { trusted: true }
    expect(stateOf(fromJson(Root, toJson(newRoot(true), options), options))).toEqual(changed)
  })
})
