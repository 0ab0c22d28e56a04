import { GObject, ListStore, param, RuleError, transaction } from 'gobject-ts'
import { ObjectGraph, UndoHistory } from 'gobject-ts/graph'
import { describe, expect, test } from 'vitest'
import { titles, User } from './models.js'
import { expectAlike, expectMerged, orders, send, share, sync } from './peers.js'

class Issue extends GObject.with({
  properties: {
    title: param.string(),
    assignee: param.ref(User),
    watchers: param.array(param.ref(User)),
    roles: param.record(param.ref(User)),
    author: param.ref(User, { onRemove: 'remove' }),
    owner: param.ref(User, { onRemove: 'refuse' }),
    parent: param.ref(() => Issue, { onRemove: 'remove' }),
  },
}) {}
class Review extends GObject.with({ properties: { by: param.ref(User, { required: true }) } }) {}
class Tracker extends GObject.with({
  properties: {
    issues: ListStore.param(Issue),
    reviews: ListStore.param(Review),
    users: ListStore.param(User),
    guests: ListStore.param(User),
  },
}) {}

describe.each([{ hasGraph: true }, { hasGraph: false }])('with a graph: $hasGraph', ({ hasGraph }) => {
  function trackers() {
    const tracker = new Tracker()
    tracker.users.splice(0, 0, [new User({ id: 'ann' }), new User({ id: 'bob' })])
    tracker.issues.splice(0, 0, [new Issue({ title: 'a' }), new Issue({ title: 'b' })])
    const peers = share(tracker)
    if (hasGraph) for (const { model } of peers) new ObjectGraph(model)
    return peers
  }

  test("a reference arrives as the receiver's own object, alone, in an array and in a record", () => {
    const [a, b] = trackers()
    const [ann, bob] = a.model.users
    a.model.issues.first.set({ assignee: ann, watchers: [bob, ann, bob], roles: { lead: bob } })
    expectMerged([a, b])
    const { assignee, watchers, roles } = b.model.issues.first
    expect([assignee, ...watchers, roles.lead].map((each) => b.model.users.indexOf(each))).toEqual([
      0, 1, 0, 1, 1,
    ])
  })

  test('references between new objects without an identifier may form a cycle', () => {
    const [a, b] = trackers()
    const [x, y] = [new Issue({ title: 'x' }), new Issue({ title: 'y' })]
    x.parent = y
    y.parent = x
    a.model.issues.splice(0, 2, [x, y])
    expectMerged([a, b])
    expect(b.model.issues.first.parent).toBe(b.model.issues.last)
  })

  test('a reference that is written before its target joins the model arrives with the target', () => {
    const [a, b] = trackers()
    const cy = new User({ id: 'cy' })
    a.model.issues.first.assignee = cy
    send(a, b)
    a.model.guests.append(cy)
    expectMerged([a, b])
    expect(a.model.issues.first.assignee).toBe(cy)
    expect(b.model.issues.first.assignee).toBe(b.model.guests.first)
  })

  test('a removal clears the references to the object for every peer, and its undo restores them', () => {
    const [a, b] = trackers()
    a.model.issues.first.assignee = a.model.users.first
    sync(a, b)
    const history = new UndoHistory(a.model)
    a.model.users.remove(0)
    expectMerged([a, b])
    expect(b.model.issues.first.assignee).toBe(null)
    history.undo()
    expectMerged([a, b])
    expect(b.model.issues.first.assignee?.id).toBe('ann')
  })

  describe.each(orders)('against a removal, $order', ({ arrange }) => {
    /** One peer removes Ann, while another refers to her. */
    function race(refer) {
      const peers = arrange(trackers())
      const [a, b] = peers.map(({ model }) => model)
      a.users.remove(0)
      refer(b, ...b.users)
      sync(...peers)
      return peers
    }

    test('a reference follows a change of its id and a move of its target', () => {
      const [a, b] = arrange(trackers())
      const ann = a.model.users.first
      transaction(() => {
        ann.id = 'anna'
        a.model.users.remove(0)
        a.model.guests.append(ann)
      })
      b.model.issues.first.assignee = b.model.users.first
      expectMerged([a, b])
      expect(a.model.issues.first.assignee).toBe(ann)
    })

    test('clear writes null, and drops the entries of an array and a record', () => {
      const peers = race(({ issues }, ann, bob) =>
        issues.first.set({ assignee: ann, watchers: [ann, bob], roles: { lead: ann, second: bob } }),
      )
      expectMerged(peers)
      const { assignee, watchers, roles } = peers[0].model.issues.first
      expect({ assignee, watchers: watchers.map(({ id }) => id), roles: Object.keys(roles) }).toEqual({
        assignee: null,
        watchers: ['bob'],
        roles: ['second'],
      })
    })

    test('remove takes out the referrer, and those that refer to it in turn', () => {
      const peers = race(({ issues }, ann) => {
        issues.first.author = ann
        issues.append(new Issue({ title: 'c', parent: issues.first }))
      })
      expectMerged(peers)
      expect(titles(peers[0].model.issues)).toBe('b')
    })

    test('refuse keeps the reference, as a problem until it is rewritten', () => {
      const peers = race(({ issues }, ann) => (issues.first.owner = ann))
      expectAlike(peers)
      const [{ model, link }] = peers
      const issue = model.issues.first
      expect({ users: model.users.nItems, owner: issue.owner.id }).toEqual({ users: 1, owner: 'ann' })
      expect(link.problems).toMatchObject([{ object: issue, property: 'owner' }])
      issue.title = 'z'
      issue.owner = model.users.first
      expectMerged(peers)
    })

    test('a new object with a required reference arrives, as a problem until it is removed', () => {
      const peers = race(({ reviews }, ann) => reviews.append(new Review({ by: ann })))
      expectAlike(peers)
      const [{ model, link }] = peers
      expect(model.reviews.first.by.id).toBe('ann')
      expect(link.problems).toMatchObject([{ object: model.reviews.first, property: 'by' }])
      model.reviews.removeAll()
      expectMerged(peers)
    })

    test('putting the target of a refusing reference back ends the problem', () => {
      const peers = race(({ issues }, ann) => (issues.first.owner = ann))
      const { users, issues } = peers[0].model
      users.append(issues.first.owner)
      expectMerged(peers)
      expect(peers[1].model.issues.first.owner).toBe(peers[1].model.users.last)
    })
  })
})

test('under a graph, a removal that a reference refuses sends nothing', () => {
  const tracker = new Tracker({ users: new ListStore(User, [new User({ id: 'ann' })]) })
  tracker.issues.append(new Issue({ owner: tracker.users.first }))
  const [a, b] = share(tracker)
  new ObjectGraph(tracker)
  expect(() => tracker.users.remove(0)).toThrow(RuleError)
  expectMerged([a, b])
  expect(b.model.users.nItems).toBe(1)
})

test('a peer with a graph and one without end alike', () => {
  const tracker = new Tracker({ users: new ListStore(User, [new User({ id: 'ann' })]) })
  const [ann] = tracker.users
  tracker.issues.splice(0, 0, [
    new Issue({ title: 'a', author: ann }),
    new Issue({ title: 'b', assignee: ann }),
  ])
  const [a, b] = share(tracker)
  new ObjectGraph(b.model)
  tracker.users.remove(0)
  expectMerged([a, b])
  expect({ issues: titles(b.model.issues), assignee: b.model.issues.first.assignee }).toEqual({
    issues: 'b',
    assignee: null,
  })
})
