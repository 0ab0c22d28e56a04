import { batch, transaction } from 'gobject-ts'
import { observeChanges } from 'gobject-ts/graph'
import { expect, test, vi } from 'vitest'
import { chain, isCollected, Label, Shape } from './models.js'

function observed(root = new Shape(), options?) {
  const calls = []
  const brief = (change) =>
    'list' in change
      ? `${change.position}-${change.removed.length}+${change.added.length}`
      : `${change.property.key}=${change.newValue instanceof Object ? '…' : change.newValue}`
  const stop = observeChanges(root, (changes) => calls.push(changes.map(brief).join(' ')), options)
  return { root, calls, stop }
}

test('a change has its object, its spec and both values, or its list and the items', () => {
  const [root, child] = [new Shape(), new Shape()]
  const heard = []
  observeChanges(root, (changes) => heard.push(...changes))
  root.children.append(child)
  child.left = 2
  expect(heard).toEqual([
    { list: root.children, position: 0, removed: [], added: [child] },
    { object: child, property: Shape.findProperty('left'), oldValue: 0, newValue: 2 },
  ])
})

test.each([
  ['a property', (root, child) => (root.next = child), (root) => (root.next = null)],
  ['a list', (root, child) => root.children.append(child), (root) => root.children.remove(0)],
  ['an array', (root, child) => (root.friends = [child, child]), (root) => (root.friends = [])],
  ['a record', (root, child) => (root.named = { child }), (root) => (root.named = {})],
])('a cycle is followed while %s holds it, and once', (_, add, remove) => {
  const { root, calls } = observed()
  const child = new Shape({ next: new Shape({ friends: [root] }) })
  child.next.next = child
  add(root, child)
  child.next.left = 1
  remove(root)
  child.left = child.next.left = 2
  expect([calls.length, calls[1]]).toEqual([3, 'left=1'])
})

test('a shared object is followed until its last holder lets go', () => {
  const shared = new Shape()
  const { root, calls } = observed(new Shape({ next: shared, friends: [new Shape({ next: shared })] }))
  root.next = null
  shared.left = 1
  root.friends = []
  shared.left = 2
  expect(calls).toEqual(['next=null', 'left=1', 'friends=…'])
})

test('one call has all of a change, and nothing computed, transient or taken back', () => {
  const { root, calls } = observed(new Shape({ next: new Shape() }))
  root.bindProperty('left', root.next, 'left')
  root.left = 1
  root.hovered = new Shape()
  root.hovered.left = 1
  batch(() => {
    root.right = 20
    expect(() => transaction(() => (root.children.append(new Shape()), (root.left = 99)))).toThrow('ordered')
  })
  expect(calls).toEqual(['left=1 left=1', 'right=20'])
})

test("a class's own accessors report the old value, also after a notify by hand", () => {
  const label = new Label({ text: 'a' })
  const heard = []
  observeChanges(label, (changes) => heard.push(...changes.map((each) => [each.oldValue, each.newValue])))
  label.text = 'b'
  label.shout()
  label.notify('left')
  label.at = new Date(5)
  heard[2][1].setTime(0)
  expect([heard.slice(0, 2), heard.length, +label.at]).toEqual([
    [
      ['a', 'b'],
      ['b', 'b!'],
    ],
    3,
    5,
  ])
})

test('it ends with its stopper, its signal, its owner or its root', () => {
  const [controller, owner] = [new AbortController(), new Shape()]
  const all = [
    observed(),
    observed(undefined, { signal: controller.signal }),
    observed(undefined, { owner }),
    observed(),
  ]
  all[0].stop()
  controller.abort()
  owner.dispose()
  all[3].root.dispose()
  for (const { root } of all) root.left = 1
  expect(all.flatMap(({ calls }) => calls)).toEqual([])
})

test('a chain of 50,000 is followed to its end, and collected when it leaves', async () => {
  // In a function of its own, so that no register of this one holds the chain.
  const { root, calls } = (() => observed(new Shape({ next: chain(50_000) })))()
  const lastOf = (shape) => {
    while (shape.next) shape = shape.next
    return shape
  }
  const last = (() => new WeakRef(Object.assign(lastOf(root), { friends: [root] })))()
  root.next = null
  expect([calls, await isCollected(last)]).toEqual([['friends=…', 'next=null'], true])
})

test('taking a link out of a chain does not read the rest of it', () => {
  const last = new Shape()
  const { root, calls } = observed(new Shape({ next: new Shape({ next: new Shape({ next: last }) }) }))
  const reads = vi.spyOn(last.children, '$items', 'get')
  root.next = root.next.next
  expect(reads).not.toHaveBeenCalled()
  last.left = 1
  expect(calls).toEqual(['next=…', 'left=1'])
})
