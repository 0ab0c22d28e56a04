import {
  batch,
  effect,
  FilteredList,
  GObject,
  ListSelection,
  ListStore,
  param,
  transaction,
} from 'gobject-ts'
import { observeChanges, UndoHistory, withOrigin } from 'gobject-ts/graph'
import { deserialize } from 'gobject-ts/json'
import { describe, expect, test } from 'vitest'
import { expectRefusal } from '../types/support.js'

class Task extends GObject.with({ properties: { id: param.int(), done: param.boolean() } }) {}
class Doc extends GObject.with({
  properties: {
    title: param.string(),
    a: param.int(),
    b: param.int(),
    total: param.int(),
    current: param.object(Task),
    tasks: ListStore.param(Task),
    archive: ListStore.param(Task),
  },
}) {}

const task = (id) => new Task({ id })
const ids = (list) => list.toArray().map(({ id }) => id)

function open(rows = [], Class = Doc, options?) {
  const doc = new Class()
  doc.tasks.splice(0, 0, rows.map(task))
  return { doc, tasks: doc.tasks, history: new UndoHistory(doc, options) }
}

describe.each([
  ['withOrigin', (_, action) => withOrigin('server', action)],
  ['withoutRecording', (history, action) => history.withoutRecording(action)],
])('after a change under %s, undo', (_, foreign) => {
  test('keeps a value that was written later', () => {
    const { doc, history } = open()
    doc.set({ title: 'mine', a: 1 })
    foreign(history, () => (doc.title = 'theirs'))
    doc.title = 'mine again'
    while (history.undo());
    expect({ title: doc.title, a: doc.a }).toEqual({ title: 'theirs', a: 0 })
    while (history.redo());
    expect({ title: doc.title, a: doc.a }).toEqual({ title: 'mine again', a: 1 })
  })

  test('of a group goes back to a value that was written in its middle', () => {
    const { doc, history } = open()
    const end = history.beginGroup()
    doc.a = 1
    foreign(history, () => (doc.a = 2))
    doc.a = 3
    end()
    history.undo()
    expect(doc.a).toBe(2)
  })

  test.each([
    ['an insert at the front', 1, (tasks) => tasks.insert(0, task(9)), [9, 1, 2, 3, 4, 5]],
    ['the same, for the first row', 0, (tasks) => tasks.insert(0, task(9)), [9, 1, 2, 3, 4, 5]],
    ['the removal of both neighbours', 2, (tasks) => tasks.splice(1, 2), [1, 3, 5]],
  ])('puts a row beside its old neighbours after %s', (_, position, change, expected) => {
    const { tasks, history } = open([1, 2, 3, 4, 5])
    tasks.remove(position)
    foreign(history, () => change(tasks))
    history.undo()
    expect(ids(tasks)).toEqual(expected)
  })

  test.each([
    ['a removal', (tasks) => tasks.remove(1), [3, 1]],
    ['a reload', (tasks) => tasks.splice(0, 3, [7, 8, 9].map(task)), [7, 8, 9]],
    ['another sort', (tasks) => tasks.sort((a, b) => b.id - a.id), [3, 2, 1]],
  ])('of a sort keeps %s', (_, change, expected) => {
    const { tasks, history } = open([3, 1, 2])
    tasks.sort((a, b) => a.id - b.id)
    foreign(history, () => change(tasks))
    history.undo()
    expect(ids(tasks)).toEqual(expected)
  })

  test.each([
    ['puts back', (doc, row) => doc.tasks.append(row), { tasks: [1, 3, 2], archive: [] }],
    ['puts elsewhere', (doc, row) => doc.archive.append(row), { tasks: [1, 3], archive: [2] }],
    [
      'merges by its key',
      (doc) => deserialize(doc, { tasks: [{ id: 1 }, { id: 2 }, { id: 3 }] }, { merge: { key: 'id' } }),
      { tasks: [1, 2, 3], archive: [] },
    ],
  ])('lists a removed row once if that %s', (_, change, expected) => {
    const { doc, tasks, history } = open([1, 2, 3])
    const row = tasks.getItem(1)
    tasks.remove(1)
    foreign(history, () => change(doc, row))
    history.undo()
    expect({ tasks: ids(tasks), archive: ids(doc.archive) }).toEqual(expected)
  })

  test('leaves a moved row away if that removed it', () => {
    const { doc, tasks, history } = open([1, 2])
    batch(() => (doc.archive.append(tasks.first), tasks.remove(0)))
    foreign(history, () => doc.archive.remove(0))
    history.undo()
    expect({ tasks: ids(tasks), archive: ids(doc.archive) }).toEqual({ tasks: [2], archive: [] })
  })

  test('takes no other row for one that it could not bring back', () => {
    const { doc, tasks, history } = open([1])
    tasks.insert(0, task(2))
    batch(() => (doc.archive.append(tasks.first), tasks.remove(0)))
    foreign(history, () => doc.archive.remove(0))
    while (history.undo());
    expect(ids(tasks)).toEqual([1])
  })

  test.each([true, false])('keeps what it wrote to a row that was moved, or is away: %s', (isMoved) => {
    const { tasks, history } = open([0, 1])
    const row = tasks.first
    const end = history.beginGroup()
    tasks.remove(0)
    if (isMoved) tasks.append(row)
    end()
    foreign(history, () => (row.id = 42))
    history.undo()
    expect(ids(tasks)).toEqual([42, 1])
  })

  test.each([
    ['an effect', (doc) => effect(() => void (doc.total = doc.a * doc.b), { owner: doc })],
    [
      'a handler',
      (doc) => doc.connect('notify', (_, { key }) => key !== 'total' && (doc.total = doc.a * doc.b)),
    ],
  ])('lets %s derive a value anew', (_, derive) => {
    const { doc, history } = open()
    derive(doc)
    doc.set({ a: 2, b: 3 })
    doc.a = 4
    foreign(history, () => (doc.b = 5))
    history.undo()
    expect(doc.total).toBe(10)
  })

  test('and redo let an effect derive a value anew, even if that change left its result alone', () => {
    const { doc, history } = open()
    doc.b = 1
    effect(() => void (doc.total = doc.a * doc.b), { owner: doc })
    doc.a = 2
    history.undo()
    foreign(history, () => doc.set({ a: 5, b: 0 }))
    history.redo()
    expect(doc.total).toBe(0)
  })

  test('puts back what a handler resets', () => {
    const { doc, history } = open()
    doc.b = 7
    doc.connect('notify::a', () => (doc.b = 0))
    doc.a = 1
    foreign(history, () => (doc.title = 'theirs'))
    history.undo()
    expect({ a: doc.a, b: doc.b }).toEqual({ a: 0, b: 7 })
  })
})

describe('rules', () => {
  class Listed extends Doc.with({
    rules: { listed: ({ current, tasks }) => current === null || tasks.indexOf(current) >= 0 },
  }) {}
  class Ordered extends Doc.with({ rules: { ordered: ({ a, b }) => a <= b } }) {}

  test('block no undo without foreign changes', () => {
    const { doc, tasks, history } = open([1], Listed)
    doc.current = tasks.first
    tasks.remove(0)
    doc.current = null
    history.undo()
    history.undo()
    expect({ tasks: ids(tasks), current: doc.current.id }).toEqual({ tasks: [1], current: 1 })
    while (history.redo());
    expect({ tasks: ids(tasks), current: doc.current }).toEqual({ tasks: [], current: null })
  })

  test('still refuse an edit after an undo in the same transaction', () => {
    const { doc, history } = open([], Ordered)
    doc.b = 1
    expectRefusal(() => transaction(() => (history.undo(), (doc.a = 5))), 'broken-rule')
  })

  test('leave every state beyond a dropped step unsaved', () => {
    const { doc, history } = open([], Ordered, { onBlocked() {} })
    for (const title of ['one', 'two', 'three']) doc.title = title
    doc.b = 5
    withOrigin('server', () => (doc.a = 3))
    while (history.undo());
    expect({ title: doc.title, isDirty: history.isDirty }).toEqual({ title: '', isDirty: true })
  })

  test('drop a step that they block under onBlocked, and the next is taken', () => {
    const errors = []
    const { doc, history } = open([], Ordered, { onBlocked: (error) => errors.push(error.rule) })
    doc.title = 'mine'
    doc.b = 5
    withOrigin('server', () => (doc.a = 3))
    expect(history.undo()).toBe(true)
    expect({
      errors,
      title: doc.title,
      b: doc.b,
      canUndo: history.canUndo,
      isDirty: history.isDirty,
    }).toEqual({
      errors: ['ordered'],
      title: '',
      b: 5,
      canUndo: false,
      isDirty: true,
    })
  })
})

test.each([false, true])('undo selects a task again that a filter had dropped; track: %s', (track) => {
  const { doc, tasks, history } = open([1, 2])
  const selection = new ListSelection(new FilteredList(tasks, ({ done }) => !done, { track }))
  doc.bindProperty('current', selection, 'item', { bidirectional: true })
  const row = tasks.first
  doc.current = row
  batch(() => ((doc.title = 'ticked'), (row.done = true)))
  expect(doc.current).toBe(null)
  history.undo()
  expect({ done: row.done, current: doc.current?.id, selected: selection.item?.id }).toEqual({
    done: false,
    current: 1,
    selected: 1,
  })
})

test('a splice that changes nothing is no step', () => {
  const { doc, tasks, history } = open([1, 2])
  doc.a = 1
  history.undo()
  tasks.splice(0, 2, tasks.toArray())
  expect({ isDirty: history.isDirty, canRedo: history.canRedo }).toEqual({ isDirty: false, canRedo: true })
})

test('answers to an undo that wait for a thaw are still its own', () => {
  const { doc, history } = open()
  doc.connect('notify::a', () => doc.b++)
  doc.a = 1
  doc.freezeNotify()
  history.undo()
  doc.thawNotify()
  expect({ b: doc.b, canRedo: history.canRedo }).toEqual({ b: 0, canRedo: true })
})

describe('an origin', () => {
  function observed() {
    const { doc, history } = open()
    const origins = {}
    observeChanges(doc, (changes) => {
      for (const { property, origin } of changes) origins[property?.key ?? 'list'] = origin
    })
    return { doc, history, origins }
  }

  test.each([
    ['a batch', (_, action) => batch(action)],
    ['a transaction', (_, action) => transaction(action)],
    [
      'a freeze',
      (doc, action) => (doc.freezeNotify(), action(), withOrigin('other', () => doc.thawNotify())),
    ],
  ])('reaches the responses that %s delays', (_, delay) => {
    const { doc, origins } = observed()
    doc.bindProperty('a', doc, 'b')
    doc.connect('notify::title', () => doc.tasks.append(task(1)))
    effect(() => void (doc.total = doc.a), { owner: doc })
    delay(doc, () => (withOrigin('server', () => (doc.a = 1)), (doc.title = 'mine')))
    expect(origins).toStrictEqual({
      a: 'server',
      b: 'server',
      total: 'server',
      title: undefined,
      list: undefined,
    })
  })

  test('of an undo is its history', () => {
    const { doc, history, origins } = observed()
    doc.a = 1
    withOrigin('server', () => history.undo())
    expect(origins.a).toBe(history)
  })

  test('makes steps if the history records it', () => {
    const { doc, history } = open([], Doc, { records: (origin) => origin === 'toolbar' })
    withOrigin('toolbar', () => (doc.a = 1))
    withOrigin('toolbar', () => withOrigin(null, () => (doc.b = 1)))
    while (history.undo());
    expect({ a: doc.a, b: doc.b }).toEqual({ a: 0, b: 1 })
  })

  test('is never undefined, and its function never async', () => {
    expectRefusal(() => withOrigin(undefined, () => {}), 'invalid-argument')
    expectRefusal(() => withOrigin('server', async () => {}), 'invalid-argument', /promise/)
  })
})

describe('markSaved with a promise', () => {
  test('marks the state at the call, once it resolves', async () => {
    const { doc, history } = open()
    doc.a = 1
    const saving = history.markSaved(Promise.resolve())
    doc.a = 2
    await saving
    expect(history.isDirty).toBe(true)
    history.undo()
    expect(history.isDirty).toBe(false)
  })

  test('marks nothing if it rejects', async () => {
    const { doc, history } = open()
    doc.a = 1
    await expect(history.markSaved(Promise.reject(new Error('full')))).rejects.toThrow('full')
    expect(history.isDirty).toBe(true)
  })
})

describe("a class's own setters", () => {
  class Dial extends GObject.with({
    properties: { max: param.int({ default: 10 }), value: param.int(), note: param.string() },
    rules: { roomy: ({ max }) => max > 2 },
  }) {
    #max = 10
    #value = 0
    get max() {
      return this.#max
    }
    set max(max) {
      this.#max = max
      if (this.#value > max) this.turn(max)
    }
    get value() {
      return this.#value
    }
    set value(value) {
      this.note = 'touched'
      if (value > this.#max) throw new RangeError('too far')
      this.#value = value
    }
    turn(value) {
      this.#value = value
      this.notify('value')
    }
  }

  function watched() {
    const dial = new Dial()
    dial.turn(8)
    const heard = []
    observeChanges(dial, (changes) => heard.push(...changes.map((each) => [each.oldValue, each.newValue])))
    return { dial, heard }
  }

  test('lose what they clamped when a rule refuses the write', () => {
    const { dial, heard } = watched()
    expectRefusal(() => (dial.max = 1), 'broken-rule')
    expect({ max: dial.max, value: dial.value, heard }).toEqual({ max: 10, value: 8, heard: [] })
  })

  test.each([(action) => action(), transaction])('leave nothing of a set in which one throws', (around) => {
    const { dial, heard } = watched()
    around(() => expect(() => dial.set({ max: 9, value: 99 })).toThrow('too far'))
    expect({ max: dial.max, note: dial.note, heard }).toEqual({ max: 10, note: '', heard: [] })
  })

  test('are reported if a method changed their field in a failed transaction', () => {
    const { dial, heard } = watched()
    expect(() => transaction(() => (dial.turn(3), JSON.parse('{')))).toThrow(SyntaxError)
    expect(heard).toEqual([[8, 3]])
  })

  test('do not exempt a new object from its rules', () => {
    expectRefusal(() => transaction(() => (new Dial({ max: 5 }).max = 1)), 'broken-rule')
  })
})
