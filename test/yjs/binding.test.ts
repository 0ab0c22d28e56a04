import { batch, effect, GObject, ListStore, param, transaction } from 'gobject-ts'
import { observeChanges } from 'gobject-ts/graph'
import { bindYjs } from 'gobject-ts/yjs'
import { describe, expect, test } from 'vitest'
import * as Y from 'yjs'
import { Note, Project, projectOf, row, task, Task, titles, User } from './models.js'
import {
  connect,
  expectMerged,
  join,
  newDoc,
  peerOf,
  send,
  sentBy,
  share,
  stateOf,
  sync,
  thrownBy,
} from './peers.js'

describe('opening', () => {
  test("an empty document takes the model's state", () => {
    const project = projectOf('ab')
    project.name = 'Launch'
    const before = stateOf(project)
    const first = peerOf(project)
    expect(stateOf(project)).toEqual(before)
    expect(stateOf(join(first).model)).toEqual(before)
  })

  test('a model takes a document that has content, and keeps nothing of its own', () => {
    const first = peerOf(projectOf('ab'))
    const own = projectOf('xyz')
    own.set({ name: 'Mine', budget: 99, pinned: task('p') })
    own.users.append(new User({ id: 'ann' }))
    join(first, own)
    expect(stateOf(own)).toEqual(stateOf(projectOf('ab')))
  })

  test('opening a document writes nothing into it, and keeps the lists of the root', () => {
    const doc = newDoc(Y.encodeStateAsUpdate(peerOf(projectOf('ab')).doc))
    const project = projectOf('x')
    const { todo } = project
    expect(sentBy({ doc }, () => bindYjs(project, doc))).toEqual([])
    expect(project.todo).toBe(todo)
    expect(titles(todo)).toBe('ab')
  })

  test('peers that start empty and meet later double nothing, and lose nothing to a default', () => {
    const a = peerOf(new Project())
    a.model.budget = 50
    a.model.todo.append(task('a'))
    const b = peerOf(new Project())
    b.model.name = 'Launch'
    b.model.todo.append(task('b'))
    const c = peerOf(new Project())
    expectMerged([a, b, c])
    const { name, budget, todo } = c.model
    expect({ name, budget, todo: titles(todo).split('').sort() }).toEqual({
      name: 'Launch',
      budget: 50,
      todo: ['a', 'b'],
    })
  })

  test('a model that was bound before its storage loaded takes what is stored', () => {
    const stored = peerOf(projectOf('abc'))
    stored.model.budget = 3
    const early = peerOf(new Project())
    send(stored, early)
    expect(stateOf(early.model)).toEqual(stateOf(stored.model))
  })

  test('two names keep two models apart in one document, and other content stays', () => {
    const doc = newDoc()
    doc.getText('readme').insert(0, 'Hello')
    bindYjs(projectOf('ab'), doc, { name: 'work' })
    bindYjs(new Note({ text: 'Milk' }), doc, { name: 'home' })
    const copy = newDoc(Y.encodeStateAsUpdate(doc))
    const [work, home] = [new Project(), new Note()]
    const links = [bindYjs(work, copy, { name: 'work' }), bindYjs(home, copy, { name: 'home' })]
    expect({
      work: titles(work.todo),
      home: home.text,
      readme: copy.getText('readme').toJSON(),
      problems: links.flatMap((link) => link.problems),
    }).toEqual({ work: 'ab', home: 'Milk', readme: 'Hello', problems: [] })
  })

  test('two models on one document follow each other', () => {
    const a = peerOf(projectOf('a'))
    const b = peerOf(new Project(), a.doc)
    a.model.todo.append(task('b'))
    b.model.todo.append(task('c'))
    b.model.todo.first.points = 4
    expect(titles(a.model.todo)).toBe('abc')
    expectMerged([a, b])
  })

  test('a model on two documents passes the changes of one to the other', () => {
    const [a, b] = share(projectOf('a'))
    const relay = peerOf(b.model)
    const far = join(relay)
    a.model.todo.append(task('b'))
    send(a, b)
    send(relay, far)
    far.model.name = 'Launch'
    send(far, relay)
    send(b, a)
    expect({ far: titles(far.model.todo), near: a.model.name }).toEqual({ far: 'ab', near: 'Launch' })
  })

  test.each([
    ['a root that is no GObject', () => bindYjs({}, newDoc())],
    ['a document that is no Y.Doc', () => bindYjs(new Project(), {})],
    ['a map in place of the document', () => bindYjs(new Project(), newDoc().getMap('model'))],
    ['a misspelled option', () => bindYjs(new Project(), newDoc(), { verison: 1 })],
    ['a name that is no string', () => bindYjs(new Project(), newDoc(), { name: 5 })],
  ])('%s is refused', (_, bind) => {
    expect(thrownBy(bind).code).toBe('invalid-argument')
  })

  test('binding inside a transaction is refused, and writes nothing', () => {
    const doc = newDoc()
    const bind = () => transaction(() => bindYjs(projectOf('a'), doc))
    expect(sentBy({ doc }, () => expect(bind).toThrow(/transaction/))).toEqual([])
  })
})

describe('versions', () => {
  test('peers of one version share', () => {
    const first = peerOf(projectOf('ab'), newDoc(), { version: 2 })
    expect(titles(join(first).model.todo)).toBe('ab')
  })

  test.each([
    { stored: 1, wanted: 2 },
    { stored: 2, wanted: 1 },
    { stored: undefined, wanted: 2 },
    { stored: 2, wanted: undefined },
  ])('version $wanted refuses a document of version $stored, and changes neither', ({ stored, wanted }) => {
    const doc = newDoc(Y.encodeStateAsUpdate(peerOf(projectOf('ab'), newDoc(), { version: stored }).doc))
    const project = projectOf('x')
    const sent = sentBy({ doc }, () => {
      expect(() => bindYjs(project, doc, { version: wanted })).toThrow(/version/)
      project.name = 'Later'
    })
    expect({ sent, todo: titles(project.todo) }).toEqual({ sent: [], todo: 'x' })
  })

  test('a document that turns out to have another version ends the link with a problem', () => {
    const stored = peerOf(projectOf('ab'), newDoc(), { version: 1 })
    const early = peerOf(new Project(), newDoc(), { version: 2 })
    send(stored, early)
    expect(early.link.problems.map(({ message }) => message)).toEqual([expect.stringMatching(/version/)])
    expect(titles(early.model.todo)).toBe('')
    expect(sentBy(early, () => (early.model.name = 'Later'))).toEqual([])
  })

  test('a peer of another version that has made no edit leaves the document to its own version', () => {
    const stored = peerOf(projectOf('ab'), newDoc(), { version: 1 })
    sync(stored, peerOf(new Project(), newDoc(), { version: 2 }))
    expect(stored.link.problems).toEqual([])
    expect(titles(join(stored).model.todo)).toBe('ab')
  })
})

describe('ending', () => {
  test.each([
    ['disposing the link', ({ link }) => link.dispose()],
    ['aborting the signal', (_, controller) => controller.abort()],
  ])('%s stops both directions, and keeps the model and the document', (_, end) => {
    const a = peerOf(projectOf('ab'))
    const controller = new AbortController()
    const b = peerOf(new Project(), newDoc(Y.encodeStateAsUpdate(a.doc)), { signal: controller.signal })
    const sent = sentBy(b, () => {
      end(b, controller)
      b.model.name = 'Alone'
    })
    a.model.todo.remove(0)
    sync(a, b)
    expect({ sent, a: a.model.name, b: titles(b.model.todo) }).toEqual({ sent: [], a: '', b: 'ab' })
  })

  test('a signal that has aborted binds nothing', () => {
    const doc = newDoc()
    const project = new Project()
    bindYjs(project, doc, { signal: AbortSignal.abort() })
    expect(sentBy({ doc }, () => (project.name = 'Alone'))).toEqual([])
  })

  test.each([
    ['disposing the root', ({ model }) => model.dispose()],
    ['destroying the document', ({ doc }) => doc.destroy()],
  ])('%s ends the link, and removes nothing', (_, end) => {
    const [a] = share(projectOf('ab'))
    expect(sentBy(a, () => end(a))).toEqual([])
    expect({ isDisposed: a.link.isDisposed, todo: titles(a.model.todo) }).toEqual({
      isDisposed: true,
      todo: 'ab',
    })
  })

  test('a model can be bound again, and takes what it missed', () => {
    const [a, b] = share(projectOf('ab'))
    b.link.dispose()
    a.model.todo.append(task('c'))
    send(a, b)
    const again = peerOf(b.model, b.doc)
    row(again.model.todo, 'a').points = 2
    expectMerged([a, again])
    expect({ todo: titles(a.model.todo), points: a.model.todo.first.points }).toEqual({
      todo: 'abc',
      points: 2,
    })
  })
})

describe('one change', () => {
  const edit = (project) => {
    project.name = 'Launch'
    project.todo.first.points = 3
    project.done.append(task('z', { note: new Note({ text: 'Soon' }) }))
  }

  test.each([
    ['a write', (project) => (project.name = 'Launch')],
    ['a set', (project) => project.set({ name: 'Launch', budget: 1 })],
    ['a splice', (project) => project.todo.splice(0, 1, [task('x'), task('y')])],
    ['a batch', (project) => batch(() => edit(project))],
    ['a transaction', (project) => transaction(() => edit(project))],
  ])('%s is one update', (_, change) => {
    const [a, b] = share(projectOf('ab'))
    expect(sentBy(a, () => change(a.model))).toHaveLength(1)
    expectMerged([a, b])
  })

  test('an update is one change of the model, whose origin is the link', () => {
    const [a, b] = share(projectOf('ab'))
    const [calls, seen] = [[], []]
    observeChanges(b.model, (changes) => calls.push(changes.every(({ origin }) => origin === b.link)))
    effect(() => void seen.push(`${b.model.name} ${b.model.todo.first.points} ${b.model.done.nItems}`))
    edit(a.model)
    send(a, b)
    expect({ calls, seen }).toEqual({ calls: [true], seen: [' 0 0', 'Launch 3 1'] })
    expect(b.link).toBeInstanceOf(GObject)
  })

  test("a receiver's notify handler sees the whole update", () => {
    const [a, b] = share(projectOf('ab'))
    const seen = []
    b.model.connect('notify::name', ({ todo, done }) => seen.push([todo.first.points, done.first.note.text]))
    edit(a.model)
    send(a, b)
    expect(seen).toEqual([[3, 'Soon']])
  })

  test('an update notifies only what it changes, keeps the objects and is not answered', () => {
    const [a, b] = share(projectOf('abc'))
    const rows = b.model.todo.toArray()
    const heard = []
    for (const each of [b.model, ...rows]) each.connect('notify', (_, { key }) => heard.push(key))
    b.model.todo.connect('items-changed', () => heard.push('items'))
    row(a.model.todo, 'b').points = 7
    const answers = sentBy(b, () => [send(a, b), send(a, b)])
    expect({ heard, answers, points: rows[1].points }).toEqual({ heard: ['points'], answers: [], points: 7 })
    expect(rows.map((each) => b.model.todo.indexOf(each))).toEqual([0, 1, 2])
  })

  test('edits inside a Yjs transaction of the caller are one update, and stay', () => {
    const [a, b] = share(projectOf('ab'))
    expect(sentBy(a, () => a.doc.transact(() => edit(a.model), 'mine'))).toHaveLength(1)
    expectMerged([a, b])
    expect(titles(a.model.done)).toBe('z')
  })

  test('peers that are wired straight to each other follow each edit at once', () => {
    const peers = share(projectOf('ab'))
    connect(...peers)
    const [a, b, c] = peers.map(({ model }) => model)
    edit(a)
    b.todo.remove(1)
    c.done.first.note.stars = 5
    expect({ todo: titles(a.todo), stars: b.done.first.note.stars, name: c.name }).toEqual({
      todo: 'a',
      stars: 5,
      name: 'Launch',
    })
    expectMerged(peers)
  })

  test('a write to an object without rules takes under 200 bytes', () => {
    const [a] = share(projectOf('a'.repeat(500)))
    const [update] = sentBy(a, () => (a.model.todo.last.points = 100))
    expect(update.length).toBeLessThan(200)
  })

  test('an edit of an object that has left is not sent', () => {
    const [a] = share(projectOf('ab'))
    const left = a.model.todo.first
    a.model.todo.remove(0)
    expect(sentBy(a, () => left.subtasks.append(task('x')))).toEqual([])
  })
})

describe('what cannot be shared', () => {
  class Unnamed extends Task {}
  class Holder extends GObject.with({
    properties: { count: param.int(), data: param.pointer(), tasks: ListStore.param(Task) },
  }) {}

  test.each([
    ['an unregistered subclass', (holder) => holder.tasks.append(new Unnamed()), /register/],
    [
      'an unregistered subclass inside a new row',
      (holder) => holder.tasks.append(task('x', { subtasks: new ListStore(Task, [new Unnamed()]) })),
      /register/,
    ],
    ['a function', (holder) => (holder.data = () => 1), /data/],
    ['a Map', (holder) => (holder.data = { deep: new Map() }), /data/],
  ])('%s throws, is taken back with its transaction, and syncing goes on', (_, change, message) => {
    const [a, b] = share(new Holder())
    const sent = sentBy(a, () => {
      expect(() => change(a.model)).toThrow(message)
      expect(() => transaction(() => [a.model.count++, change(a.model)])).toThrow(message)
    })
    expect({ sent, state: stateOf(a.model) }).toEqual({ sent: [], state: stateOf(new Holder()) })
    a.model.tasks.append(task('y'))
    expectMerged([a, b])
    expect(titles(b.model.tasks)).toBe('y')
  })

  test('a model that holds such a value is refused, and the document stays empty', () => {
    const doc = newDoc()
    const holder = new Holder({ count: 1, tasks: new ListStore(Task, [task('a'), new Unnamed()]) })
    const sent = sentBy({ doc }, () => {
      expect(() => bindYjs(holder, doc)).toThrow(/register/)
      holder.data = () => 1
    })
    expect(sent).toEqual([])
  })
})
