import { GObject } from 'gobject-ts'
import { toMermaid } from 'gobject-ts/inspect'
import { expect, test } from 'vitest'
import { Item, Odd, ODD_MEMBERS } from './fixture.js'

const lines = (types) =>
  toMermaid(types)
    .trim()
    .split('\n')
    .map((line) => line.trim())

test('a diagram shows members, ancestors, interfaces and references', () => {
  expect(lines([Item])).toEqual(
    expect.arrayContaining([
      'class ShopItem {',
      '<<final>>',
      '+grid: gdouble[][]',
      '+sold(guint, Part) gboolean',
      'GObject <|-- Base',
      'Base <|-- ShopItem',
      'Named <|.. Base',
      'Named <.. Titled : requires',
      'ShopItem --> "*" Part : parts',
      'ShopItem --> ShopItem : next',
    ]),
  )
  expect(lines([Item])).not.toContain('Named <|.. ShopItem')
})

test('punctuation in names is written as entities', () => {
  const members = lines([Odd]).slice(3, -1)
  for (const member of members) expect(member).toMatch(/^([A-Za-z\d]|#\d+;)+$/)
  const decoded = members.map((line) => line.replace(/#(\d+);/g, (_, code) => String.fromCodePoint(code)))
  expect(decoded).toEqual(ODD_MEMBERS.map((name) => name.replace('\n', '\\n')))
})

test('a name that Mermaid would take for a keyword is only a label', () => {
  class note extends GObject {}
  class Redirection extends note {}
  expect(lines([Redirection])).toEqual(
    expect.arrayContaining(['class Type["Redirectio#110;"]', 'class Type_2["note"]', 'Type_2 <|-- Type']),
  )
})

test('no types give a diagram of GObject, and other values are refused', () => {
  expect(lines([])).toContain('class GObject {')
  expect(() => toMermaid(['Item'])).toThrow('toMermaid() expects a GType or a class, got "Item"')
})
