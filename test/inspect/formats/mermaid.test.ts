import { GObject } from 'gobject-ts'
import { toMermaid } from 'gobject-ts/inspect'
import { expect, test } from 'vitest'
import { Booking } from '../booking-fixture.js'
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

test('a box shows nullable values, marks and its own rules, and a record points at its values', () => {
  const shown = lines([Booking])
  expect(shown).toEqual(
    expect.arrayContaining([
      '+id: gchararray #123;required#125;',
      '+isOpen: gboolean #123;transient#125;',
      '+floor: gint#63;',
      '+guests: GHashTable~Guest~',
      'Booking --> "*" Guest : guests',
      'Booking --> GDateTime : stamp',
    ]),
  )
  expect(shown.filter((line) => line.startsWith('#123;'))).toEqual([
    '#123;#60;b#62;#92;n#125;#125;',
    '#123;ordered#125;',
  ])
  expect(shown.filter((line) => line.startsWith('class '))).toHaveLength(5)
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
