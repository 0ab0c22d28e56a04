import { GObject, ListStore, param } from 'gobject-ts'
import { fromJson, Serializable, toJson } from 'gobject-ts/json'
import { describe, expect, test } from 'vitest'
import { thrownBy } from '../../robustness/support.js'

class Tree extends GObject.with({
  properties: {
    rows: ListStore.param(() => Tree),
    items: param.array(param.object(() => Tree)),
    next: param.object(() => Tree),
  },
}) {}

const links = {
  list: (parent, child) => parent.rows.append(child),
  array: (parent, child) => (parent.items = [child]),
  property: (parent, child) => (parent.next = child),
}

function chain(levels, link, Class = Tree) {
  let root = new Class()
  for (let level = 1; level < levels; level++) {
    const parent = new Class()
    link(parent, root)
    root = parent
  }
  return root
}

describe.each([{}, { references: true }])('with %j', (options) => {
  test.each([
    ['list', 512],
    ['array', 512],
    ['property', 1023],
  ])('a tree that nests by %s is saved up to the limit, and refused past it', (kind, levels) => {
    const text = toJson(chain(levels, links[kind]), options)
    expect(text.split('"rows"')).toHaveLength(levels + 1)
    for (const more of [levels + 1, 20_000])
      expect(thrownBy(() => toJson(chain(more, links[kind]), options)).code).toBe('json-limit')
  })

  test('a tree of 500 levels comes back', () => {
    const text = toJson(chain(500, links.list), options)
    expect(toJson(fromJson(Tree, text, options), options)).toBe(text)
  })

  test('hooks that fill the stack give a coded error', () => {
    // No tail call, which takes no stack in JavaScriptCore.
    const sink = (calls, action) => (calls === 0 ? action() : [sink(calls - 1, action)].pop())
    class Greedy extends Tree.with({ implements: [Serializable] }) {
      serializeProperty(pspec, _value, standard) {
        return pspec.name === 'next' && ++asked > 1200 ? sink(1e9, standard) : standard()
      }
    }
    let asked = options.references ? 0 : 1000
    expect(thrownBy(() => toJson(chain(1000, links.property, Greedy), options)).code).toBe('json-limit')
  })
})
