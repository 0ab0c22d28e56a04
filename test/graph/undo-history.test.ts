import { batch, effect, GObject, ListStore, param, transaction } from 'gobject-ts'
import { UndoHistory } from 'gobject-ts/graph'
import { expect, test, vi } from 'vitest'
import { expectRefusal } from '../types/support.js'
import { isCollected, Label, Shape } from './models.js'

function edited(root = new Shape(), options?) {
  const history = new UndoHistory(root, options)
  return { root, history, status: () => [history.canUndo, history.canRedo, history.isDirty] }
}
const lefts = (list) => list.toArray().map((shape) => shape.left)

test('undo and redo walk the steps, and the status follows', () => {
  const { root, history, status } = edited()
  expect([history.undo(), history.redo(), status()]).toEqual([false, false, [false, false, false]])
  root.left = 1
  history.markSaved()
  root.set({ left: 20, right: 30 })
  expect(status()).toEqual([true, false, true])
  expect([history.undo(), root.left, root.right, status()]).toEqual([true, 1, 10, [true, true, false]])
  expect([history.undo(), root.left, status()]).toEqual([true, 0, [false, true, true]])
  expect([history.redo(), root.left]).toEqual([true, 1])
  root.left = 2
  expect([history.redo(), status()]).toEqual([false, [true, false, true]])
})

test('an effect sees the document and the status agree', () => {
  const { root, history } = edited()
  const seen = []
  effect(() => void seen.push(`${root.left} ${history.canUndo}`))
  root.left = 1
  history.undo()
  expect(seen).toEqual(['0 false', '1 true', '0 false'])
})

test('the very same objects come back, as they were when they left', () => {
  const { root, history } = edited()
  const shape = new Label({ text: 'a', next: root })
  root.children.append(shape)
  root.children.remove(0)
  shape.set({ left: 5, text: 'b' })
  shape.children.append(new Shape())
  root.next = shape
  history.undo()
  history.undo()
  expect(root.children.first).toBe(shape)
  expect([shape.left, shape.text, shape.children.nItems]).toEqual([0, 'a', 0])
  history.redo()
  history.redo()
  expect([root.next === shape, shape.left, shape.text, shape.children.nItems]).toEqual([true, 5, 'b', 1])
})

test('what handlers, bindings and effects changed is part of the step, and they cannot spoil its undoing', () => {
  const [bound, counter, mirror] = [new Shape(), new Shape(), new Shape()]
  const root = new Shape({ friends: [bound, counter, mirror] })
  root.bindProperty('left', bound, 'left')
  bound.left = 9
  root.connect('notify::left', () => counter.right++)
  root.children.connect('items-changed', (list, at, removed, added) =>
    mirror.children.splice(at, removed, list.toArray().slice(at, at + added)),
  )
  effect(() => void (mirror.left = -root.left))
  const { history } = edited(root)
  const state = () => [root.left, bound.left, counter.right, mirror.left, mirror.children.nItems]
  batch(() => ((root.left = 2), root.children.append(new Shape())))
  history.undo()
  expect([state(), history.canUndo]).toEqual([[0, 9, 10, 0, 0], false])
  history.redo()
  expect([state(), history.canRedo]).toEqual([[2, 2, 11, -2, 1], false])
})

test('a group is one step, and a change that comes to nothing is none', () => {
  const { root, history } = edited()
  batch(() => (root.left++, root.left--))
  expectRefusal(() => (root.left = 99), 'broken-rule')
  root.hovered = root
  expect(history.canUndo).toBe(false)
  const end = history.beginGroup()
  for (const left of [1, 2, 3]) root.left = left
  history.beginGroup()()
  root.children.append(new Shape())
  end()
  end()
  root.right = 20
  history.undo()
  expect([root.left, history.undo(), root.left, root.children.nItems, history.canUndo]).toEqual([
    3,
    true,
    0,
    0,
    false,
  ])
})

test('read-only state, dates and values behind accessors go back', () => {
  const { root, history } = edited(new Label({ text: 'a', at: new Date(1) }))
  root.stamp(7)
  root.shout()
  root.at = null
  while (history.undo());
  expect([root.serial, root.text, root.at]).toEqual([0, 'a', new Date(1)])
})

test('an undo takes out the right item after an unrecorded change has moved it', () => {
  const { root, history } = edited()
  root.children.append(new Shape({ left: 1 }))
  history.markSaved()
  history.withoutRecording(() => root.children.insert(0, new Shape({ left: 2 })))
  expect(history.isDirty).toBe(false)
  history.undo()
  expect([lefts(root.children), history.canUndo]).toEqual([[2], false])
  history.redo()
  expect(lefts(root.children)).toEqual([2, 1])
})

test('a redo keeps an item that was added without recording', () => {
  const { root, history } = edited()
  root.children.append(new Shape({ left: 1 }))
  history.withoutRecording(() => root.children.insert(0, new Shape({ left: 2 })))
  history.undo()
  history.withoutRecording(() => root.children.append(new Shape({ left: 3 })))
  history.redo()
  expect(lefts(root.children)).toEqual([2, 1, 3])
})

test('an undo that would break a rule changes nothing', () => {
  const { root, history } = edited()
  root.right = 50
  history.withoutRecording(() => (root.left = 40))
  expectRefusal(() => history.undo(), 'broken-rule')
  expect([root.right, history.canUndo, history.canRedo]).toEqual([50, true, false])
})

test('an undo in a batch leaves later edits alone, and one in a failed transaction never happened', () => {
  const { root, history, status } = edited()
  root.left = 1
  expect(() => transaction(() => (history.undo(), JSON.parse('{')))).toThrow(SyntaxError)
  expect([root.left, status()]).toEqual([1, [true, false, true]])
  batch(() => (history.undo(), (root.right = 20)))
  expect([root.left, root.right, history.undo(), root.right, history.canUndo]).toEqual([
    0,
    20,
    true,
    10,
    false,
  ])
})

test('steps past the limit are forgotten, and what only they held is collected', async () => {
  const { root, history } = edited(new Shape({ next: new Shape() }), { limit: 2 })
  const removed = new WeakRef(root.next)
  root.next = null
  root.left = 1
  expect(await isCollected(removed)).toBe(false)
  root.left = 2
  expect(await isCollected(removed)).toBe(true)
  while (history.undo());
  expect([root.left, root.next, history.isDirty]).toEqual([0, null, true])
  expectRefusal(() => new UndoHistory(root, { limit: -1 }), 'invalid-argument')
})

test('a disposed history records nothing, and its type leaves its name to programs', () => {
  const { root, history } = edited(new ListStore(Shape))
  root.append(new Shape())
  history.dispose()
  root.append(new Shape())
  expect([history.undo(), history.canUndo, root.nItems]).toEqual([false, false, 2])
  const Own = GObject.with({ properties: { a: param.int() } })
  Own.register(UndoHistory.gtype.name)
  expect(Own.gtype.name).toBe(UndoHistory.gtype.name)
})

test('putting a link back into a doubly linked chain does not read the rest of it', () => {
  const links = Array.from({ length: 30 }, () => new Shape())
  const join = (first, second) => batch(() => ((first.next = second), (second.friends = [first])))
  links.reduce((first, second) => (join(first, second), second))
  const { root, history } = edited(links[0])
  const reads = vi.spyOn(links.at(-1).children, '$items', 'get')
  join(root, links[2])
  history.undo()
  expect([root.next === links[1], reads.mock.calls.length]).toEqual([true, 0])
})

test('an object that came while it broke a rule does not block the undo', () => {
  const { root, history } = edited()
  const shape = new Shape()
  transaction(() => ((shape.left = 20), root.children.append(shape), (shape.right = 30)))
  expect([history.undo(), root.children.nItems, shape.left, shape.right]).toEqual([true, 0, 20, 30])
  expect([history.redo(), root.children.first === shape, shape.right]).toEqual([true, true, 30])
})

test('a function that would not be covered is refused before it runs', () => {
  const root = new Shape()
  const history = new UndoHistory(root)
  expectRefusal(() => history.withoutRecording(async () => root.left++), 'invalid-argument', /promise/)
  expectRefusal(() => history.beginGroup(() => root.left++), 'invalid-argument', /runs no function/)
  root.left = 1
  root.left = 2
  history.undo()
  expect(root.left).toBe(1)
})
