// GRAPH_SEEDS=20000 searches further.
import { batch, transaction } from 'gobject-ts'
import { clone, observeChanges, UndoHistory } from 'gobject-ts/graph'
import assert from 'node:assert/strict'
import { expect, test } from 'vitest'
import { mapObjects, picture, randomDocument, reachable } from './random-edits.js'

const SEEDS = Number(process.env.GRAPH_SEEDS ?? 100)

function forSeeds(audit, count = SEEDS) {
  for (let seed = 1; seed <= count; seed++) {
    try {
      audit(randomDocument(seed))
    } catch (cause) {
      throw new Error(`Seed ${seed}: ${cause.message}`, { cause })
    }
  }
}

function auditUndo({ root, shapes, below, edit }, History = UndoHistory) {
  const all = shapes.flatMap((shape) => [shape, shape.children])
  const look = () => picture(root, (object) => all.indexOf(object))
  const history = new History(root)
  const states = [look()]
  let at = 0
  const go = (by) => {
    const move = () => assert(by < 0 ? history.undo() : history.redo())
    const way = below(6)
    if (way === 0) assert.throws(() => transaction(() => (move(), JSON.parse('{'))), SyntaxError)
    if (way === 1) batch(move)
    else move()
    assert.equal(look(), states[(at += by)], 'a step leads to the state that it left')
    assert.deepEqual(
      [history.canUndo, history.canRedo, history.isDirty],
      [at > 0, at < states.length - 1, at > 0],
    )
  }
  for (let turn = 0; turn < 40; turn++) {
    if (below(5) === 0) {
      for (let left = below(4); left > 0 && at > 0; left--) go(-1)
      for (let left = below(3); left > 0 && at < states.length - 1; left--) go(1)
    }
    // An edit that shows nothing may still be a step, which a second history tells by its status.
    const witness = new UndoHistory(root)
    const isGroup = below(5) === 0
    const ends = isGroup ? [history.beginGroup(), witness.beginGroup()] : []
    for (let left = isGroup ? 6 : 1; left > 0; left--) edit()
    for (const end of ends) end()
    if (witness.canUndo) states.splice(++at, Infinity, look())
    else assert.equal(look(), states[at], 'a change is a step')
    witness.dispose()
  }
  while (at > 0) go(-1)
  while (at < states.length - 1) go(1)
}

function auditReplay({ root, edit, below }, observe = observeChanges) {
  const twins = new Map()
  const pair = (original, copy) => {
    const copies = [...reachable(copy)]
    return [...reachable(original)].map((each, index) => [each, copies[index]])
  }
  const copy = clone(root)
  for (const [original, twin] of pair(root, copy)) twins.set(original, twin)
  observe(root, (changes) => {
    // An object that comes is copied as it is at the end, so its own changes are in the copy.
    const known = new Set(twins.keys())
    const twinOf = (object) => {
      if (twins.has(object)) return twins.get(object)
      const twin = new object.constructor()
      twins.set(object, twin).set(object.children, twin.children)
      for (const key of ['left', 'right', 'next', 'friends', 'named', 'text', 'serial', 'at'])
        if (key in object) twin.setOwnProperty(key, mapObjects(object[key], twinOf))
      twin.children.splice(0, 0, object.children.toArray().map(twinOf))
      return twin
    }
    transaction(() => {
      for (const { list, position, removed, added, object, property, oldValue, newValue } of changes) {
        if (!known.has(list ?? object)) continue
        const twin = twins.get(list ?? object)
        const before = list ? twin.toArray().slice(position, position + removed.length) : twin[property.key]
        const name = (each) => [...twins.values()].indexOf(each)
        assert.deepEqual(
          mapObjects(list ? removed : oldValue, (each) => name(twinOf(each))),
          mapObjects(before, name),
        )
        if (list) twin.splice(position, removed.length, added.map(twinOf))
        else twin.setOwnProperty(property.key, mapObjects(newValue, twinOf))
      }
    })
    const present = reachable(root)
    for (const object of twins.keys()) if (!present.has(object)) twins.delete(object)
  })
  const history = new UndoHistory(root)
  for (let turn = 0; turn < 40; turn++) {
    if (below(6) === 0) history.undo()
    else edit()
    assert.equal(picture(copy), picture(root), 'the replay keeps up')
  }
}

function auditReach({ root, shapes, edit }, observe = observeChanges) {
  const heard = new Set()
  observe(root, (changes) => changes.forEach((change) => heard.add(change.object)))
  for (let turn = 0; turn < 40; turn++) {
    edit()
    heard.clear()
    batch(() => shapes.forEach((shape) => (shape.right++, shape.right--)))
    const present = reachable(root)
    assert.deepEqual(
      shapes.map((each) => heard.has(each)),
      shapes.map((each) => present.has(each)),
    )
  }
}

function auditClone({ root, edit }, copyOf = clone) {
  for (let turn = 0; turn < 20; turn++) edit()
  const [before, copy, originals] = [picture(root), copyOf(root), reachable(root)]
  assert.deepEqual([picture(copy), picture(root)], [before, before])
  assert(![...reachable(copy)].some((each) => originals.has(each)))
}

test('each undo and redo gives the state of its step, with the very same objects', () => forSeeds(auditUndo))
test('the reported changes keep a clone equal', () => forSeeds(auditReplay))
test('exactly the reachable objects are observed', () => forSeeds(auditReach))
test('a clone has the same shape and none of the same objects', () => forSeeds(auditClone))

test('each audit catches a faulty stand-in', () => {
  class Ungrouped extends UndoHistory {
    beginGroup = () => () => {}
  }
  const reversed = (root, callback) => observeChanges(root, (changes) => callback(changes.toReversed()))
  const clinging = (root, callback) => reachable(root).forEach((each) => observeChanges(each, callback))
  const shallow = (root) => clone(root, { share: (each) => each === root.next })
  for (const [audit, faulty] of [
    [auditUndo, Ungrouped],
    [auditReplay, reversed],
    [auditReach, clinging],
    [auditClone, shallow],
  ])
    expect(() => forSeeds((document) => audit(document, faulty), 30)).toThrow(
      expect.objectContaining({ cause: expect.any(assert.AssertionError) }),
    )
})
