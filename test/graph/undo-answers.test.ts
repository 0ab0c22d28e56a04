// How a history gets on with the handlers, bindings and effects that answer it.
import { batch, computed, effect, GObject, param, signal, transaction } from 'gobject-ts'
import { clone, observeChanges, UndoHistory } from 'gobject-ts/graph'
import { expect, test } from 'vitest'
import { Label, Shape } from './models.js'

class Button extends GObject.with({ signals: { clicked: signal() } }) {}

function inHandler(action) {
  const button = new Button()
  button.connect('clicked', () => void action())
  button.emit('clicked')
}
const places = [
  ['by itself', (action) => action()],
  ['in a batch', batch],
  ['in a transaction', transaction],
  ['in a handler', inHandler],
  ['in a batch in a handler', (action) => inHandler(() => batch(action))],
  ['in an effect', (action) => effect(() => void action())()],
]
const lefts = (list) => list.toArray().map((shape) => shape.left)

test.each(places)('answers to an undo %s do not spoil it', (_, run) => {
  const root = new Label({ next: new Shape() })
  const history = new UndoHistory(root)
  root.connect('notify::left', () => root.next.right++)
  observeChanges(root, (changes) => {
    if (changes.some(({ property }) => property.key === 'left')) root.stamp(root.serial + 1)
  })
  const state = () => [root.left, root.next.right, root.serial, history.canUndo, history.canRedo]
  root.left = 1
  root.left = 2
  run(() => (history.undo(), history.undo()))
  expect(state()).toEqual([0, 10, 0, false, true])
  run(() => history.redo())
  expect(state()).toEqual([1, 11, 1, true, true])
})

test.each(places)('an edit after an undo %s stands', (_, run) => {
  const root = new Shape()
  const history = new UndoHistory(root)
  root.left = 1
  run(() => (batch(() => history.undo()), (root.right = 20)))
  expect([root.left, root.right, history.canRedo, history.undo(), root.right]).toEqual([
    0,
    20,
    false,
    true,
    10,
  ])
})

test.each(places)('what a binding makes of an unrecorded write %s is not recorded', (_, run) => {
  const root = new Shape({ next: new Shape() })
  const history = new UndoHistory(root)
  root.bindProperty('left', root.next, 'left')
  run(() => history.withoutRecording(() => (root.left = 1)))
  expect([root.next.left, history.canUndo, history.isDirty]).toEqual([1, false, false])
})

test('answers are recorded for an object that the same batch also edits', () => {
  const root = new Shape({ next: new Shape() })
  const history = new UndoHistory(root)
  root.bindProperty('right', root.next, 'right')
  batch(() => (history.withoutRecording(() => (root.left = 1)), (root.right = 20)))
  history.undo()
  expect([root.left, root.right, root.next.right]).toEqual([1, 10, 10])
})

test('an undo inside withoutRecording is an undo like any other', () => {
  const root = new Shape()
  const history = new UndoHistory(root)
  for (const left of [1, 2]) root.children.insert(0, new Shape({ left }))
  history.withoutRecording(() => history.undo())
  expect(lefts(root.children)).toEqual([1])
  history.redo()
  expect(lefts(root.children)).toEqual([2, 1])
})

test('an undo takes out the right item when a handler moves it meanwhile, unrecorded', () => {
  const root = new Shape({ next: new Shape() })
  const [history, log] = [new UndoHistory(root), root.next.children]
  batch(() => (root.children.append(new Shape()), log.append(new Shape({ left: 1 }))))
  root.children.connect('items-changed', () =>
    history.withoutRecording(() => log.insert(0, new Shape({ left: 2 }))),
  )
  history.undo()
  expect(lefts(log)).toEqual([2])
})

test('a redo reaches an object that has left without a record', () => {
  const shape = new Shape()
  const root = new Shape({ next: shape })
  const history = new UndoHistory(root)
  shape.left = 1
  history.withoutRecording(() => (root.next = null))
  expect([history.undo(), shape.left, history.redo(), shape.left]).toEqual([true, 0, true, 1])
})

test('an autosave splits neither a group nor a change', () => {
  const root = new Shape()
  const history = new UndoHistory(root)
  observeChanges(root, () => history.markSaved())
  effect(() => void (root.right = root.left + 10))
  const end = history.beginGroup()
  for (const left of [1, 2, 3]) root.left = left
  end()
  root.left = 4
  expect([history.isDirty, history.undo(), root.left, root.right]).toEqual([false, true, 3, 13])
  expect([history.undo(), root.left, history.canUndo, history.isDirty]).toEqual([true, 0, false, false])
})

test('a state saved in the middle of a group is left by the next edit', () => {
  const root = new Shape()
  const history = new UndoHistory(root)
  const end = history.beginGroup()
  root.left = 1
  history.markSaved()
  expect(history.isDirty).toBe(false)
  root.left = 2
  end()
  expect([history.isDirty, history.undo(), root.left, history.isDirty]).toEqual([true, true, 0, true])
})

test('to a second history, an undo is an edit', () => {
  const root = new Shape()
  const [first, second] = [new UndoHistory(root), new UndoHistory(root)]
  root.children.append(new Shape())
  first.undo()
  expect([second.undo(), root.children.nItems, first.canRedo]).toEqual([true, 1, false])
  expect([first.undo(), root.children.nItems]).toEqual([true, 0])
})

test("an undo stands if a property's handler throws, and is taken back if a list's does", () => {
  const root = new Shape()
  const history = new UndoHistory(root)
  root.children.append(new Shape())
  root.left = 1
  root.connect('notify::left', () => (root.right++, JSON.parse('{')))
  expect(() => history.undo()).toThrow(SyntaxError)
  expect([root.left, root.right, history.canRedo]).toEqual([0, 10, true])
  const id = root.children.connect('items-changed', (_list, _at, removed) => removed && JSON.parse('{'))
  expect(() => history.undo()).toThrow(SyntaxError)
  root.children.disconnect(id)
  expect([root.children.nItems, history.undo(), root.children.nItems]).toEqual([1, true, 0])
})

test('an array that a class changes in place is followed and put back', () => {
  class Bag extends GObject.with({ properties: { shapes: param.array(param.object(Shape)) } }) {
    #shapes = []
    get shapes() {
      return this.#shapes
    }
    set shapes(shapes) {
      this.#shapes = [...shapes]
    }
    add(shape) {
      this.#shapes.push(shape)
      this.notify('shapes')
    }
  }
  const [bag, shape] = [new Bag(), new Shape()]
  const history = new UndoHistory(bag)
  bag.add(shape)
  shape.left = 1
  bag.shapes = []
  expect([history.undo(), history.undo(), shape.left, bag.shapes.length]).toEqual([true, true, 0, 1])
  expect([history.undo(), bag.shapes]).toEqual([true, []])
})

test('instances from before and after a hot reload are undone and cloned, each by its own class', () => {
  const Old = Shape.with({ properties: { size: param.int() } })
  Old.register('ReloadedShape')
  const New = Shape.with({ properties: { name: param.string(), size: param.int() } })
  New.register('ReloadedShape', { replace: true })
  const root = new Old({ next: new New() })
  const history = new UndoHistory(root)
  batch(() => ((root.size = 1), root.next.set({ name: 'a', size: 2 })))
  const copy = clone(root)
  history.undo()
  const state = ({ size, next }) => [size, next.name, next.size]
  expect([state(root), state(copy)]).toEqual([
    [0, '', 0],
    [1, 'a', 2],
  ])
})

test('an object that an undo removes does not pull the document along by a binding', () => {
  const [root, outside] = [new Shape(), new Shape()]
  outside.bindProperty('next', root, 'next', { bidirectional: true })
  const history = new UndoHistory(root)
  outside.next = outside
  expect([history.undo(), root.next]).toEqual([true, null])
  expect([history.redo(), root.next === outside, outside.next === outside]).toEqual([true, true, true])
})

test.each([
  ['an effect', (root, react) => effect(() => void (root.left, react()))],
  ['a listener', (root, react) => observeChanges(root, react)],
])('what %s changes after its own undo is an edit, and stays', (_, follow) => {
  const root = new Label()
  const history = new UndoHistory(root)
  follow(root, () => {
    if (root.left !== 7) return
    history.undo()
    root.text = 'Not seven'
  })
  root.left = 7
  expect([root.left, root.text, history.canRedo]).toEqual([0, 'Not seven', false])
  history.undo()
  expect([root.left, root.text, history.canUndo]).toEqual([0, '', false])
})

test('an edit that came to nothing has no bearing on a later undo', () => {
  const root = new Label()
  const history = new UndoHistory(root)
  root.connect('notify::text', () => root.stamp(root.serial + 1))
  root.right = 20
  batch(() => ((root.left = 1), (root.left = 0)))
  history.withoutRecording(() => (root.text = 'Theirs'))
  root.text = 'Mine'
  history.undo()
  expect([root.text, root.serial]).toEqual(['Theirs', 1])
})

test('a derived value that another history has put back is derived anew if its cause cannot return', () => {
  const [root, row] = [new Shape({ next: new Shape() }), new Shape()]
  effect(() => void (root.left = root.children.nItems))
  const [mine, other] = [new UndoHistory(root), new UndoHistory(root)]
  root.children.append(row)
  other.undo()
  mine.withoutRecording(() => root.next.children.append(row))
  mine.undo()
  expect([root.children.nItems, root.left]).toEqual([0, 0])
})

test('a derived value is derived anew also if the undo only puts its effect in doubt', () => {
  const root = new Shape({ next: new Shape() })
  const isLong = computed(() => root.next.right > 10 + root.next.left)
  effect(() => void (root.left = isLong.get() ? 1 : 0))
  const history = new UndoHistory(root)
  root.next.set({ left: 1, right: 20 })
  history.withoutRecording(() => (root.next.right = 25))
  history.undo()
  expect([root.next.left, root.next.right, root.left]).toEqual([0, 25, 1])
})

test('an undo maps the rest of its step over what a handler changes on the way, unrecorded', () => {
  const root = new Shape({ next: new Shape() })
  const [history, log] = [new UndoHistory(root), root.next.children]
  batch(() => (log.append(new Shape({ left: 1 })), root.children.append(new Shape())))
  root.children.connect('items-changed', () =>
    history.withoutRecording(() => log.insert(0, new Shape({ left: 2 }))),
  )
  history.undo()
  expect(lefts(log)).toEqual([2])
})

test('an undo restores the edited end of a binding whose ends differed', () => {
  const root = new Shape({ left: 5, next: new Shape({ left: 1 }) })
  root.bindProperty('left', root.next, 'left', { bidirectional: true, syncCreate: false })
  const history = new UndoHistory(root)
  root.left = 7
  history.undo()
  expect(root.left).toBe(5)
})
