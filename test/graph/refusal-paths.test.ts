import { GObject, ListStore, param, transaction } from 'gobject-ts'
import { ObjectGraph } from 'gobject-ts/graph'
import { expect, test } from 'vitest'
import { expectRefusal } from '../types/support.js'

class Node extends GObject.with({
  properties: {
    id: param.string({ identifier: true }),
    next: param.ref(() => Node, { onRemove: 'refuse' }),
    rows: ListStore.param(() => Node),
  },
}) {}

function setUp() {
  const [root, a, b, c] = ['root', 'a', 'b', 'c'].map((id) => new Node({ id }))
  root.rows.splice(0, 0, [a, b, c])
  c.next = a
  return { root, a, b, c, graph: new ObjectGraph(root) }
}

test('a refused removal names the referrer where it is after the rollback', () => {
  const { root, b, c } = setUp()
  const message = 'Node "a" cannot be removed while $.rows[2].next refers to it'
  expectRefusal(() => root.rows.remove(0), 'broken-rule', message)
  const moveAndRemove = () => {
    root.rows.remove(2)
    b.rows.append(c)
    root.rows.remove(0)
  }
  expectRefusal(() => transaction(moveAndRemove), 'broken-rule', message)
})

test('an id that is taken names its holder where it is after the rollback, and the newcomer as new', () => {
  const { root } = setUp()
  expectRefusal(
    () => root.rows.insert(0, new Node({ id: 'b' })),
    'broken-rule',
    'Two objects of Node have the id "b": $.rows[1] and $.rows[0] (new)',
  )
  expect(root.rows.getItem(1).id).toBe('b')
})
