import { effect, GObject, ListStore, param, RuleError } from 'gobject-ts'
import { ObjectGraph } from 'gobject-ts/graph'
import { describe, expect, test } from 'vitest'
import { Note, Project, projectOf, Range, User } from './models.js'
import { expectAlike, expectMerged, orders, peerOf, send, share, sync } from './peers.js'

describe.each(orders)('$order', ({ arrange }) => {
  describe('values', () => {
    test('edits of different properties both stay', () => {
      const [a, b] = arrange(share(projectOf('a')))
      a.model.todo.first.title = 'z'
      b.model.todo.first.points = 5
      expectMerged([a, b])
      expect(a.model.todo.first.toJSON()).toMatchObject({ title: 'z', points: 5 })
    })

    test('of two edits of a string, one stays whole', () => {
      const [a, b] = arrange(share(new Project({ name: 'plan' })))
      a.model.name = 'the plan'
      b.model.name = 'plan B'
      expectMerged([a, b])
      expect(['the plan', 'plan B']).toContain(a.model.name)
    })

    test('a later edit wins over one that its writer has seen, also when it writes the default', () => {
      const [a, b] = arrange(share(new Project()))
      a.model.set({ name: 'First', budget: 1 })
      send(a, b)
      b.model.set({ name: 'Second', budget: 10 })
      expectMerged([a, b])
      expect(a.model.toJSON()).toMatchObject({ name: 'Second', budget: 10 })
    })

    test('of two new children for one property, one stays unmixed', () => {
      const [a, b] = arrange(share(projectOf('a')))
      a.model.todo.first.note = new Note({ text: 'Mine' })
      b.model.todo.first.note = new Note({ stars: 4 })
      expectMerged([a, b])
      expect([
        { text: 'Mine', stars: 0 },
        { text: '', stars: 4 },
      ]).toContainEqual(a.model.todo.first.note.toJSON())
    })

    test('an edit of a child does not land in the child that replaced it', () => {
      const project = projectOf('a')
      project.todo.first.note = new Note({ text: 'Old' })
      const [a, b] = arrange(share(project))
      a.model.todo.first.note = new Note({ text: 'New' })
      b.model.todo.first.note.stars = 4
      expectMerged([a, b])
      expect(b.model.todo.first.note.toJSON()).toEqual({ text: 'New', stars: 0 })
    })
  })

  describe("rules on an object's own values", () => {
    const bounds = ({ low, high }) => `${low} to ${high}`
    function clash() {
      const peers = arrange(share(new Range()))
      peers[0].model.low = 8
      peers[1].model.high = 2
      return peers
    }

    test('edits that keep the rule together both stay', () => {
      const [a, b] = arrange(share(new Range()))
      a.model.low = 3
      b.model.high = 7
      expectMerged([a, b])
      expect(bounds(a.model)).toBe('3 to 7')
    })

    test('of edits that break it together, the same one wins everywhere, and nobody sees both', () => {
      const peers = clash()
      const seen = new Set()
      for (const { model } of peers) {
        model.connect('notify', () => seen.add(bounds(model)))
        effect(() => void seen.add(bounds(model)))
      }
      expectMerged(peers)
      expect(['8 to 10', '0 to 2']).toContain(bounds(peers[0].model))
      expect(seen).not.toContain('8 to 2')
    })

    test('an edit of a property that the rule does not read outlives the clash', () => {
      const peers = clash()
      peers[2].model.label = 'Kept'
      expectMerged(peers)
      expect(peers[0].model.label).toBe('Kept')
      expect(['8 to 10', '0 to 2']).toContain(bounds(peers[0].model))
    })

    test.each([
      ['label', 'Later'],
      ['high', 20],
      ['low', -5],
    ])('a write of %s after the clash changes only that', (key, value) => {
      const peers = clash()
      sync(...peers)
      const expected = { ...peers[0].model.toJSON(), [key]: value }
      peers[0].model[key] = value
      expectMerged(peers)
      expect(peers[1].model.toJSON()).toEqual(expected)
    })

    test('peers that start apart and clash in a root with rules agree', () => {
      const [a, b] = arrange([peerOf(new Range({ low: 8 })), peerOf(new Range({ high: 2 }))])
      expectMerged([a, b])
      expect(['8 to 10', '0 to 2']).toContain(bounds(a.model))
    })

    test('a clash in one row holds up no other edit', () => {
      const make = () => new ListStore(Range)
      const [a, b] = arrange(share(new ListStore(Range, [new Range(), new Range()]), make))
      a.model.first.low = 8
      a.model.last.low = 1
      b.model.first.high = 2
      b.model.last.high = 5
      expectMerged([a, b], make())
      expect(bounds(a.model.last)).toBe('1 to 5')
    })

    test('a rule on a value and a reference holds through a merge', () => {
      class Issue extends GObject.with({
        properties: { status: param.enum(['todo', 'doing']), assignee: param.ref(User) },
        rules: { staffed: ({ status, assignee }) => status !== 'doing' || assignee !== null },
      }) {}
      class Tracker extends GObject.with({
        properties: { user: param.object(User), issue: param.object(Issue) },
      }) {}
      const user = new User({ id: 'ann' })
      const [a, b] = arrange(share(new Tracker({ user, issue: new Issue({ assignee: user }) })))
      a.model.issue.status = 'doing'
      b.model.issue.assignee = null
      expectMerged([a, b])
      const { status, assignee } = a.model.issue
      expect(['doing ann', 'todo undefined']).toContain(`${status} ${assignee?.id}`)
    })
  })

  describe('rules across objects', () => {
    class Team extends GObject.with({
      properties: { name: param.string(), users: ListStore.param(User), lead: param.ref(User) },
      rules: {
        small: ({ users }) => users.nItems <= 3 || 'A team has three users at most',
        led: ({ lead }) => lead?.isActive !== false || 'The lead must be active',
      },
    }) {}
    const user = (id) => new User({ id })
    function teams() {
      const peers = arrange(share(new Team({ users: new ListStore(User, [user('ann'), user('bob')]) })))
      for (const peer of peers) peer.graph = new ObjectGraph(peer.model)
      return peers
    }
    function overfull() {
      const [a, b] = teams()
      a.model.users.append(user('cy'))
      b.model.users.append(user('di'))
      sync(a, b)
      return [a, b]
    }
    const messages = ({ link }) => link.problems.map(({ message }) => message)

    test('a merge that breaks one keeps both edits, and is a problem for every peer', () => {
      for (const peer of overfull()) {
        expect(peer.model.users.nItems).toBe(4)
        expect(peer.link.problems).toMatchObject([{ code: 'broken-rule', object: peer.model }])
        expect(messages(peer)[0]).toContain('three users at most')
      }
    })

    test('a peer that joins later opens it, with the problem', () => {
      const [a, b] = overfull()
      expectAlike([a, b])
    })

    test('an edit that adds no problem is accepted, and one that adds one is refused', () => {
      const [a, b] = overfull()
      a.model.name = 'Core'
      a.model.lead = a.model.users.first
      expect(() => (a.model.lead.isActive = false)).toThrow(RuleError)
      sync(a, b)
      expect({ name: b.model.name, isActive: b.model.lead.isActive, problems: messages(b).length }).toEqual({
        name: 'Core',
        isActive: true,
        problems: 1,
      })
    })

    test('problems is tracked, and empties when any peer mends the rule, which then holds again', () => {
      const [a, b] = overfull()
      const counts = { a: [], b: [] }
      effect(() => void counts.a.push(a.link.problems.length))
      effect(() => void counts.b.push(b.link.problems.length))
      a.model.name = 'Core'
      sync(a, b)
      a.model.users.remove(3)
      sync(a, b)
      expect(counts).toEqual({ a: [1, 0], b: [1, 0] })
      expect(() => b.model.users.append(user('ed'))).toThrow(RuleError)
    })

    test('a rule that reads the target of a reference is a problem when a merge breaks it', () => {
      const [a, b] = teams()
      a.model.lead = a.model.users.first
      b.model.users.first.isActive = false
      sync(a, b)
      for (const peer of [a, b]) expect(messages(peer)).toEqual([expect.stringContaining('must be active')])
      expect({ id: b.model.lead.id, isActive: a.model.lead.isActive }).toEqual({ id: 'ann', isActive: false })
    })

    test('an id that two peers used keeps both objects, and is a problem until one is changed', () => {
      const [a, b] = teams()
      a.model.users.first.id = 'cy'
      b.model.users.last.id = 'cy'
      sync(a, b)
      expect(messages(a).join()).toContain('cy')
      expect(messages(b)).toEqual(messages(a))
      a.model.users.first.name = 'Cy'
      a.model.users.last.id = 'di'
      expectMerged([a, b])
      expect([b.graph.find(User, 'cy').name, b.graph.find(User, 'di').name]).toEqual(['Cy', ''])
    })

    test('without a graph, a rule that a merge broke through a list still blocks no edit', () => {
      const [a, b] = arrange(share(new Team({ users: new ListStore(User, [user('ann'), user('bob')]) })))
      a.model.users.append(user('cy'))
      b.model.users.append(user('di'))
      sync(a, b)
      a.model.name = 'Core'
      sync(a, b)
      expectAlike([a, b])
      expect({ name: b.model.name, users: b.model.users.nItems, problems: messages(b).length }).toEqual({
        name: 'Core',
        users: 4,
        problems: 1,
      })
    })
  })
})
