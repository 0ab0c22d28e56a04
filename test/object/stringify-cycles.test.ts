import { GObject, ListStore, param } from 'gobject-ts'
import { expect, test } from 'vitest'

class Link extends GObject.with({
  properties: {
    next: param.object(() => Link),
    some: param.array(param.object(() => Link)),
    rows: ListStore.param(() => Link),
  },
}) {}

test.each([
  ['a property', (from, to) => (from.next = to)],
  ['an array', (from, to) => (from.some = [to])],
  ['a list', (from, to) => from.rows.append(to)],
])('JSON.stringify refuses a cycle through %s as it does one of plain objects', (_, link) => {
  const [a, b] = [new Link(), new Link()]
  link(a, b)
  link(b, a)
  expect(() => JSON.stringify(a)).toThrow(TypeError)
  expect(() => JSON.stringify(a)).toThrow(/circular|cyclic/)
})

test('a replacer can cut a cycle, and each call sees the present values', () => {
  const link = new Link()
  link.next = link
  expect(JSON.stringify(link, (key, value) => (key === 'next' ? undefined : value))).toBe(
    '{"some":[],"rows":[]}',
  )
  const view = link.toJSON()
  link.next = null
  expect(JSON.stringify([link, link])).toBe(
    '[{"next":null,"some":[],"rows":[]},{"next":null,"some":[],"rows":[]}]',
  )
  expect(view.next).toBe(link)
})

test('JSON.stringify refuses a cycle of frozen plain data in a property', () => {
  class Holder extends GObject.with({ properties: { data: param.pointer() } }) {}
  const data = {}
  data.self = data
  expect(() => JSON.stringify(new Holder({ data: Object.freeze(data) }))).toThrow(/circular|cyclic/)
})

test('JSON.stringify refuses a list that contains itself, and sees the present rows of one that does not', () => {
  const [outer, inner] = [new ListStore(GObject), new ListStore(GObject)]
  outer.splice(0, 0, [inner, inner])
  inner.append(outer)
  expect(() => JSON.stringify(outer)).toThrow(TypeError)
  expect(() => JSON.stringify(outer)).toThrow(/circular|cyclic/)
  inner.remove(0)
  expect(JSON.stringify(outer)).toBe('[[],[]]')
  outer.remove(0)
  expect(JSON.stringify(outer)).toBe('[[]]')
})
