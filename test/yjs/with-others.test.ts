// Sharing together with each of the library's other features.
import {
  batch,
  effect,
  FilteredList,
  GObject,
  ListSelection,
  ListStore,
  MappedList,
  param,
  RuleError,
  SortedList,
  transaction,
} from 'gobject-ts'
import { Draft, validate } from 'gobject-ts/forms'
import { autosave, clone, ObjectGraph, UndoHistory, withOrigin } from 'gobject-ts/graph'
import { fromJson, toJson } from 'gobject-ts/json'
import { describe, expect, test } from 'vitest'
import { move, Note, Project, projectOf, Range, row, task, Task, titles, User } from './models.js'
import { connect, expectMerged, join, peerOf, send, sentBy, share, stateOf, sync } from './peers.js'

const failing = (action) => () =>
  transaction(() => {
    action()
    throw new Error('Stop')
  })

describe('effects and batches', () => {
  test("an effect's write is sent", () => {
    const [a, b] = share(projectOf('a'))
    const input = new Note()
    effect(() => void (a.model.name = input.text))
    input.text = 'Launch'
    expectMerged([a, b])
    expect(b.model.name).toBe('Launch')
  })

  test('an effect that binds, writes or receives does not come to depend on the model', () => {
    const a = peerOf(projectOf('ab'))
    let [b, runs] = [undefined, 0]
    effect(() => {
      runs++
      b = join(a)
      b.model.name = 'Launch'
      send(b, a)
    })
    a.model.todo.first.points = 1
    b.model.todo.remove(1)
    expectMerged([a, b])
    expect(runs).toBe(1)
  })

  test('a model that is bound inside a batch shares the edits before and after, once', () => {
    const project = projectOf('a')
    const a = batch(() => {
      project.todo.append(task('b'))
      const peer = peerOf(project)
      project.todo.append(task('c'))
      return peer
    })
    expect(titles(join(a).model.todo)).toBe('abc')
  })

  test.each([
    ['a batch', batch],
    ['a transaction', transaction],
  ])('an update that arrives inside %s merges with its edits', (_, within) => {
    const [a, b] = share(projectOf('abc'))
    a.model.todo.remove(0)
    a.model.name = 'Launch'
    within(() => {
      b.model.todo.insert(2, task('x'))
      send(a, b)
      b.model.todo.append(task('y'))
      b.model.budget = 1
    })
    expectMerged([a, b])
    const { name, budget, todo } = b.model
    expect({ name, budget, todo: titles(todo) }).toEqual({ name: 'Launch', budget: 1, todo: 'bxcy' })
  })

  test("an update that arrives inside a list's handler is applied", () => {
    const [a, b] = share(projectOf('abc'))
    a.model.todo.remove(1)
    b.model.todo.connect('items-changed', () => send(a, b))
    b.model.todo.insert(0, task('x'))
    expectMerged([a, b])
    expect(titles(b.model.todo)).toBe('xac')
  })

  test('a write to a frozen object is sent by the thaw', () => {
    const [a, b] = share(projectOf('a'))
    a.model.withFrozenNotify(() => (a.model.name = 'Launch'))
    expectMerged([a, b])
    expect(b.model.name).toBe('Launch')
  })
})

describe('failed transactions', () => {
  test('nothing of one is sent, and its objects can be added afterwards', () => {
    const [a, b] = share(projectOf('ab'))
    const added = task('x')
    const attempt = failing(() => {
      a.model.name = 'Never'
      a.model.todo.splice(0, 1, [added])
    })
    expect(sentBy(a, () => expect(attempt).toThrow('Stop'))).toEqual([])
    a.model.todo.append(added)
    a.model.todo.first.points = 1
    expectMerged([a, b])
    expect(titles(b.model.todo)).toBe('abx')
  })

  test('an inner one leaves the edits of the outer one', () => {
    const [a, b] = share(projectOf('ab'))
    transaction(() => {
      a.model.todo.append(task('c'))
      expect(failing(() => a.model.todo.removeAll())).toThrow('Stop')
    })
    expectMerged([a, b])
    expect(titles(b.model.todo)).toBe('abc')
  })

  test('a write that a rule refuses sends nothing', () => {
    const a = peerOf(new Range())
    expect(sentBy(a, () => expect(() => (a.model.low = 99)).toThrow(RuleError))).toEqual([])
  })

  test('an update that arrives inside one is not taken back with it', () => {
    const [a, b] = share(projectOf('ab'))
    a.model.todo.append(task('c'))
    const attempt = failing(() => {
      b.model.todo.remove(0)
      send(a, b)
    })
    expect(attempt).toThrow('Stop')
    expect(titles(b.model.todo)).toBe('abc')
    expectMerged([a, b])
  })
})

describe('undo', () => {
  function editors(letters) {
    const [a, b] = share(projectOf(letters))
    return { a, b, history: new UndoHistory(a.model) }
  }

  test("a peer's edit makes no step", () => {
    const { a, b, history } = editors('a')
    b.model.todo.append(task('b'))
    send(b, a)
    expect({ canUndo: history.canUndo, isDirty: history.isDirty }).toEqual({ canUndo: false, isDirty: false })
  })

  test("an undo and a redo are one update each, and keep the others' edits", () => {
    const { a, b, history } = editors('ab')
    transaction(() => {
      a.model.set({ name: 'Mine', budget: 1 })
      a.model.todo.insert(1, task('x'))
    })
    sync(a, b)
    b.model.name = 'Theirs'
    b.model.todo.insert(0, task('y'))
    sync(a, b)
    const summary = ({ name, budget, todo }) => ({ name, budget, todo: titles(todo) })
    expect(sentBy(a, () => history.undo())).toHaveLength(1)
    expectMerged([a, b])
    expect(summary(b.model)).toEqual({ name: 'Theirs', budget: 10, todo: 'yab' })
    expect(sentBy(a, () => history.redo())).toHaveLength(1)
    expectMerged([a, b])
    expect(summary(b.model)).toEqual({ name: 'Theirs', budget: 1, todo: 'yaxb' })
  })

  test('a removed row comes back with the edit that a peer made meanwhile', () => {
    const { a, b, history } = editors('ab')
    a.model.todo.remove(0)
    b.model.todo.first.points = 7
    b.model.todo.first.subtasks.append(task('x'))
    sync(a, b)
    history.undo()
    expectMerged([a, b])
    const { title, points, subtasks } = b.model.todo.first
    expect({ title, points, subtasks: titles(subtasks) }).toEqual({ title: 'a', points: 7, subtasks: 'x' })
  })

  test('a row that two peers removed and both bring back is there once', () => {
    const { a, b, history } = editors('ab')
    const other = new UndoHistory(b.model)
    for (const { model } of [a, b]) model.todo.remove(0)
    sync(a, b)
    for (const each of [history, other]) each.undo()
    expectMerged([a, b])
    expect(titles(a.model.todo)).toBe('ab')
  })

  test('an edit can be undone after a peer has removed its row and brought it back', () => {
    const { a, b, history } = editors('ab')
    const other = new UndoHistory(b.model)
    a.model.todo.first.points = 7
    sync(a, b)
    b.model.todo.remove(0)
    sync(a, b)
    other.undo()
    sync(a, b)
    history.undo()
    expectMerged([a, b])
    expect(b.model.todo.first.toJSON()).toMatchObject({ title: 'a', points: 0 })
  })

  test('changes under withOrigin and withoutRecording are sent', () => {
    const { a, b, history } = editors('a')
    withOrigin('server', () => (a.model.name = 'Launch'))
    history.withoutRecording(() => (a.model.budget = 1))
    expectMerged([a, b])
    expect(b.model.toJSON()).toMatchObject({ name: 'Launch', budget: 1 })
  })

  test("a history that records the link takes back a peer's edit for all", () => {
    const [a, b] = share(projectOf('a'))
    const history = new UndoHistory(a.model, { records: (origin) => origin === a.link })
    b.model.name = 'Theirs'
    sync(a, b)
    history.undo()
    expectMerged([a, b])
    expect(b.model.name).toBe('')
  })
})

describe('loads and copies', () => {
  test('a load is one update, and a refused one is none', () => {
    const [a, b] = share(projectOf('ab'))
    const load = (points) => () => fromJson(a.model, `{"name":"L","todo":[{"title":"x","points":${points}}]}`)
    expect(sentBy(a, () => expect(load(-1)).toThrow(/points/))).toEqual([])
    expect(sentBy(a, load(1))).toHaveLength(1)
    expectMerged([a, b])
    expect(toJson(b.model)).toBe(toJson(a.model))
    expect(titles(b.model.todo)).toBe('x')
  })

  test("a merge keeps the peers' objects and their edits", () => {
    const [a, b] = share(new Project({ users: new ListStore(User, [new User({ id: 'ann' })]) }))
    const ann = b.model.users.first
    ann.isActive = false
    fromJson(a.model, '{"users":[{"id":"bob"},{"id":"ann","name":"Ann"}]}', { merge: true })
    expectMerged([a, b])
    expect(b.model.users.last).toBe(ann)
    expect(ann.toJSON()).toEqual({ id: 'ann', name: 'Ann', isActive: false })
  })

  test('a clone of a row is another row, and a clone of the root is not bound', () => {
    const [a, b] = share(projectOf('a'))
    a.model.todo.append(clone(a.model.todo.first))
    a.model.todo.last.title = 'b'
    expect(sentBy(a, () => clone(a.model).todo.removeAll())).toEqual([])
    expectMerged([a, b])
    expect(titles(b.model.todo)).toBe('ab')
  })

  test('a row can move from one shared model to another', () => {
    const [[a, b], [c, d]] = [share(projectOf('ab')), share(projectOf('x'))]
    move('a', a.model.todo, c.model.todo)
    c.model.todo.last.points = 2
    expectMerged([a, b])
    expectMerged([c, d])
    expect([titles(b.model.todo), titles(d.model.todo)]).toEqual(['b', 'xa'])
  })
})

describe('forms', () => {
  test("a draft sends only its commit, and its other fields follow a peer's edits", async () => {
    const [a, b] = share(projectOf('a'))
    connect(a, b)
    const draft = new Draft(a.model.todo.first)
    const sent = sentBy(a, () => {
      draft.values.title = 'z'
      expect(draft.isValid).toBe(true)
      expect(validate(a.model, { name: 'Tried' })).toEqual([])
    })
    b.model.todo.first.points = 4
    expect({ sent, points: draft.values.points }).toEqual({ sent: [], points: 4 })
    await draft.commit()
    expect(b.model.todo.first.toJSON()).toMatchObject({ title: 'z', points: 4 })
  })

  test("a peer's edit can make a draft invalid", () => {
    const [a, b] = share(new Range())
    const draft = new Draft(a.model)
    draft.values.low = 8
    b.model.high = 2
    send(b, a)
    expect(draft.problems.map(({ code }) => code)).toEqual(['broken-rule'])
  })
})

describe('views', () => {
  test("views and a selection follow a peer's edits, and a moved row keeps its result", () => {
    const [a, b] = share(projectOf('cab'))
    const open = new FilteredList(b.model.todo, ({ points }) => points === 0)
    const rows = new SortedList(open, (x, y) => x.title.localeCompare(y.title))
    const labels = new MappedList(b.model.todo, Note, ({ title }) => new Note({ text: title }))
    const selection = new ListSelection(b.model.todo)
    selection.select(0)
    const label = labels.first
    move('c', a.model.todo, a.model.todo)
    row(a.model.todo, 'a').points = 1
    a.model.todo.insert(0, task('d'))
    send(a, b)
    expect({ rows: titles(rows), selected: selection.item.title, at: selection.position }).toEqual({
      rows: 'bcd',
      selected: 'c',
      at: 3,
    })
    expect(labels.last).toBe(label)
  })

  test('a view that a class keeps in a read-only property is derived on each peer', () => {
    class Inbox extends GObject.with({
      properties: {
        tasks: ListStore.param(Task, { readOnly: true }),
        heavy: param.object(FilteredList, { readOnly: true }),
      },
    }) {
      constructor(props) {
        super(props)
        this.setOwnProperty('heavy', new FilteredList(this.tasks, ({ points }) => points > 5))
      }
    }
    const [a, b] = share(new Inbox())
    a.model.tasks.splice(0, 0, [task('a'), task('b', { points: 9 })])
    send(a, b)
    b.model.tasks.first.points = 6
    expectMerged([a, b])
    expect(titles(a.model.heavy)).toBe('ab')
  })
})

describe('graphs and autosave', () => {
  test.each([{ isFirst: true }, { isFirst: false }])(
    "a graph indexes a peer's objects, made before the link: $isFirst",
    ({ isFirst }) => {
      const a = peerOf(projectOf('a'))
      const project = new Project()
      const early = isFirst && new ObjectGraph(project)
      const b = join(a, project)
      const graph = early || new ObjectGraph(project)
      a.model.users.append(new User({ id: 'ann' }))
      a.model.todo.first.assignee = a.model.users.first
      send(a, b)
      const ann = graph.find(User, 'ann')
      expect(graph.parentOf(ann)).toBe(project)
      expect([...graph.referrersOf(ann)]).toEqual([project.todo.first])
      const twin = () => expect(() => project.users.append(new User({ id: 'ann' }))).toThrow(RuleError)
      expect(sentBy(b, twin)).toEqual([])
    },
  )

  test("autosave saves a peer's edit", async () => {
    const [a, b] = share(projectOf('a'))
    const saved = []
    const saver = autosave(b.model, () => void saved.push(stateOf(b.model)), { delay: 60_000 })
    a.model.todo.append(task('b'))
    send(a, b)
    expect(saver.status).toBe('waiting')
    await saver.flush()
    saver.dispose()
    expect(saved).toEqual([stateOf(a.model)])
  })
})
