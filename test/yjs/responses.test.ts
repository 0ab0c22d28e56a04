import { effect, GObject, ListStore, param } from 'gobject-ts'
import { afterEach, describe, expect, test, vi } from 'vitest'
import { Note, projectOf, task, titles } from './models.js'
import { connect, expectMerged, send, sentBy, share } from './peers.js'

afterEach(() => void vi.restoreAllMocks())

describe("the sender's handlers", () => {
  test('their changes travel in the same update', () => {
    const [a, b] = share(projectOf('a'))
    a.model.connect('notify::name', (project) => project.budget++)
    a.model.todo.connect('items-changed', () => (a.model.name = 'Changed'))
    expect(sentBy(a, () => a.model.todo.append(task('b')))).toHaveLength(1)
    expectMerged([a, b])
    expect(b.model.toJSON()).toMatchObject({ name: 'Changed', budget: 11 })
  })

  test.each([
    ['when the update comes later', () => {}],
    ['when it comes at once', connect],
  ])('a handler that every peer has takes effect once, %s', (_, wire) => {
    const peers = share(projectOf('a'))
    wire(...peers)
    for (const { model } of peers) {
      model.connect('notify::name', () => {
        model.budget++
        model.done.append(task('x'))
      })
    }
    peers[0].model.name = 'Launch'
    expectMerged(peers)
    const { budget, done } = peers[1].model
    expect({ budget, done: titles(done) }).toEqual({ budget: 11, done: 'x' })
  })

  test('a handler that corrects the value sends the corrected one', () => {
    const [a, b] = share(projectOf('a'))
    a.model.connect('notify::name', (project) => (project.name = project.name.trim()))
    a.model.name = ' Launch '
    expectMerged([a, b])
    expect(b.model.name).toBe('Launch')
  })

  test('a handler that throws does not keep the write from the peers', () => {
    const [a, b] = share(projectOf('a'))
    a.model.connect('notify::name', () => {
      throw new Error('Handler failed')
    })
    expect(() => (a.model.name = 'Launch')).toThrow('Handler failed')
    expectMerged([a, b])
    expect(b.model.name).toBe('Launch')
  })
})

describe("a receiver's responses", () => {
  test.each([
    ['a write of another property', (project) => (project.budget = 99)],
    ['a new row', (project) => project.todo.append(task('x'))],
    ['a removal', (project) => project.todo.remove(0)],
    ['a sort', (project) => project.todo.sort((x, y) => y.title.localeCompare(x.title))],
    ['a new child', (project) => (project.todo.first.note = new Note())],
    ['a new list', (project) => (project.todo = new ListStore(project.todo.itemClass))],
  ])('%s is not sent, and gives way to the document', (_, respond) => {
    const [a, b] = share(projectOf('ab'))
    const rows = b.model.todo.toArray()
    b.model.connect('notify::name', ({ name }) => name === 'Launch' && respond(b.model))
    a.model.name = 'Launch'
    expect(sentBy(b, () => send(a, b))).toEqual([])
    expectMerged([a, b])
    expect(rows.map((each) => b.model.todo.indexOf(each))).toEqual([0, 1])
    b.model.todo.insert(1, task('y'))
    expectMerged([a, b])
    expect(titles(a.model.todo)).toBe('ayb')
  })

  test('a write of the same property is not sent, and gives way', () => {
    const [a, b] = share(projectOf('ab'))
    b.model.connect('notify::name', () => (b.model.name = 'Mine'), { once: true })
    a.model.name = 'Launch'
    expect(sentBy(b, () => send(a, b))).toEqual([])
    expectMerged([a, b])
    expect(b.model.name).toBe('Launch')
  })

  test('a handler that answers every correction is a problem of its own peer, until it stops', () => {
    const [a, b] = share(projectOf('ab'))
    const trim = b.model.todo.connect('items-changed', (todo) => todo.nItems > 2 && todo.remove(0))
    a.model.todo.append(task('c'))
    expect(sentBy(b, () => send(a, b))).toEqual([])
    expect(b.link.problems.map(({ code }) => code)).toEqual(['emission-loop'])
    b.model.todo.disconnect(trim)
    a.model.todo.append(task('d'))
    expectMerged([a, b])
    expect(titles(b.model.todo)).toBe('abcd')
  })

  test("an effect's write is not sent, and gives way", () => {
    const [a, b] = share(projectOf('ab'))
    effect(() => b.model.name && (b.model.budget = 99))
    a.model.name = 'Launch'
    expect(sentBy(b, () => send(a, b))).toEqual([])
    expect(b.model.budget).toBe(10)
  })

  test('a response that a freeze delays is not sent either', () => {
    const [a, b] = share(projectOf('ab'))
    b.model.connect('notify::name', (project) => (project.budget = 99))
    a.model.name = 'Launch'
    expect(sentBy(b, () => b.model.withFrozenNotify(() => send(a, b)))).toEqual([])
    expectMerged([a, b])
  })

  test('transient state and objects outside the model keep what a handler wrote', () => {
    const [a, b] = share(projectOf('a'))
    const label = new Note()
    b.model.bindProperty('name', label, 'text')
    b.model.connect('notify::name', ({ todo }) => (todo.first.isOpen = true))
    a.model.name = 'Launch'
    send(a, b)
    expect({ text: label.text, isOpen: b.model.todo.first.isOpen }).toEqual({ text: 'Launch', isOpen: true })
  })

  test('a two-way binding inside the model settles on every peer', () => {
    class Pair extends GObject.with({ properties: { left: param.int(), right: param.int() } }) {
      constructor(props) {
        super(props)
        this.bindProperty('left', this, 'right', { bidirectional: true })
      }
    }
    const [a, b] = share(new Pair())
    a.model.left = 1
    b.model.right = 2
    expectMerged([a, b])
    expect(a.model.right).toBe(a.model.left)
  })

  test.each([
    ['a notify handler', (project, fail) => project.connect('notify::name', fail)],
    ['an items-changed handler', (project, fail) => project.todo.connect('items-changed', fail)],
    ['an effect', (project, fail) => effect(() => project.name && fail())],
  ])('the error of %s goes to the console, and the update stands', (_, listen) => {
    const logged = vi.spyOn(console, 'error').mockImplementation(() => {})
    const [a, b] = share(projectOf('a'))
    const error = new Error('Handler failed')
    listen(b.model, () => {
      throw error
    })
    a.model.name = 'Launch'
    a.model.todo.append(task('b'))
    send(a, b)
    expect(logged.mock.calls.flat()).toContain(error)
    expect({ name: b.model.name, todo: titles(b.model.todo) }).toEqual({ name: 'Launch', todo: 'ab' })
    b.model.budget = 1
    expectMerged([a, b])
  })

  test('a handler may end the link', () => {
    const [a, b] = share(projectOf('a'))
    b.model.connect('notify::name', () => b.link.dispose())
    a.model.name = 'Launch'
    send(a, b)
    a.model.name = 'Later'
    send(a, b)
    expect(b.model.name).toBe('Launch')
  })
})
