// The server's renderer asks a hook for the same value as hydration does.
import { readFileSync } from 'node:fs'
import { GObject, param } from 'gobject-ts'
import { keepServerValues, usePath, useProperty } from 'gobject-ts/react'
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
