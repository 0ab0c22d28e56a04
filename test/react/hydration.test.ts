// The server's renderer asks a hook for the same value as hydration does.
import { readFileSync } from 'node:fs'
import { GObject, param } from 'gobject-ts'
import { keepServerValues, useComputed, usePath, useProperty } from 'gobject-ts/react'
import { createElement as h } from 'react'
import { renderToString } from 'react-dom/server'
import { expect, test } from 'vitest'
import { people } from './models.js'

const render = (use, ...wrappers) =>
  renderToString(
    wrappers.reduceRight(
      (child, wrapper) => h(wrapper, null, child),
      h(() => String(use())),
    ),
  )

class Link extends GObject.with({
  properties: {
    shortName: param.string(),
    next: param.object(() => Link),
    others: param.array(param.object(() => Link)),
    secret: param.string({ writeOnly: true }),
  },
}) {}

test('values are kept through cycles and arrays, under either spelling', () => {
  const other = new Link({ shortName: 'b' })
  const root = new Link({ shortName: 'a', others: [other] })
  root.next = root
  const Kept = keepServerValues(root)
  root.set({ shortName: 'x', next: null })
  other.shortName = 'y'
  expect(render(() => usePath(root, 'next.short-name') + useProperty(other, 'shortName'), Kept)).toBe('ab')
})

test('a chain of 20,000 links is kept to its end', () => {
  const last = new Link({ shortName: 'a' })
  let first = last
  for (let count = 1; count < 20_000; count++) first = new Link({ next: first })
  const Kept = keepServerValues(first)
  last.shortName = 'b'
  expect(render(() => useProperty(last, 'shortName'), Kept)).toBe('a')
})

test('a getter that throws, or makes objects without end, troubles only a hook that reads it', () => {
  class Odd extends GObject.with({
    properties: { twin: param.object(() => Odd, { readOnly: true }), broken: param.int({ readOnly: true }) },
  }) {
    get twin() {
      return new Odd()
    }
    get broken() {
      throw new Error('Not ready')
    }
  }
  const odd = new Odd()
  const Kept = keepServerValues(odd)
  expect(render(() => usePath(odd, 'twin.twin') instanceof Odd, Kept)).toBe('true')
  expect(() => render(() => useProperty(odd, 'broken'), Kept)).toThrow('Not ready')
})

test.each(['twin', 'alias'])(
  'computed values that make objects without end are kept three deep: %s',
  (key) => {
    class Mirror extends GObject.with({
      properties: {
        size: param.int(),
        twin: param.object(() => Mirror, { computed: true }),
        alias: param.object(() => Mirror, { readOnly: true }),
      },
    }) {
      get twin() {
        return new Mirror()
      }
      get alias() {
        return this.twin
      }
    }
    const root = new Mirror()
    const Kept = keepServerValues(root)
    const third = root[key][key][key]
    third.size = third[key].size = 5
    expect(render(() => [useProperty(third, 'size'), useProperty(third[key], 'size')], Kept)).toBe('0,5')
  },
)

test('dates, and objects in records, are kept', () => {
  class Shelf extends GObject.with({
    properties: {
      since: param.date({ default: new Date(1) }),
      links: param.record(param.array(param.object(Link))),
    },
  }) {}
  const link = new Link({ shortName: 'a' })
  const shelf = new Shelf({ links: { top: [link] } })
  const Kept = keepServerValues(shelf)
  link.shortName = 'b'
  shelf.set({ since: new Date(2), links: {} })
  const use = () => [
    +useProperty(shelf, 'since'),
    useProperty(useProperty(shelf, 'links').top[0], 'shortName'),
  ]
  expect(render(use, Kept)).toBe('1,a')
})

test('useComputed reads live values, kept or not', () => {
  const link = new Link({ shortName: 'a' })
  const Kept = keepServerValues(link)
  link.shortName = 'b'
  expect(render(() => useComputed(() => link.shortName, [link]), Kept)).toBe('b')
})

test('nested wrappers add up, the outer one first, and other models are read live', () => {
  const all = people('a', 'b', 'c')
  const Outer = keepServerValues(all[0])
  all[0].name = 'later'
  const Inner = keepServerValues(all[0], all[1])
  for (const person of all) person.name = 'x'
  const use = () => all.map((person) => useProperty(person, 'name'))
  expect([render(use, Outer, Inner), render(use)]).toEqual(['a,b,x', 'x,x,x'])
})

test('keepServerValues takes one GObject or more', () => {
  expect(() => keepServerValues()).toThrow('keepServerValues() expects a GObject, got undefined')
  expect(() => keepServerValues(new Link(), null)).toThrow('keepServerValues() expects a GObject, got null')
})

test("the built entry starts with 'use client'", () => {
  expect(readFileSync(new URL('../../dist/react/index.js', import.meta.url), 'utf8')).toMatch(
    /^['"]use client['"]/,
  )
})
