import { isDeepStrictEqual } from 'node:util'
import { expect, test } from 'vitest'
import { recordedCases } from './harness.js'
import { generate } from './types/generate.js'
import { interpret, items, readHierarchy, type Description } from './types/interpret.js'

type Hierarchy = ReturnType<typeof readHierarchy>
type Rule = (answer: Description, id: number, hierarchy: Hierarchy) => Description | false

const sorted = (ids: string[]) =>
  ids
    .map(Number)
    .sort((a, b) => a - b)
    .join()

/** The deliberate differences of docs/reference/gobject.md. Each turns GLib's answer into ours. */
const differences: Record<string, Rule> = {
  'every interface requires GObject': (answer) =>
    !items(answer.isA).includes('0') && {
      ...answer,
      isA: `0,${answer.isA}`,
      requires: sorted(['0', ...items(answer.requires)]),
    },

  'an interface is abstract': (answer) => 'requires' in answer && { ...answer, abstract: '1' },

  'an interface that requires a class requires its interfaces too': (answer, _, hierarchy) => {
    if (!('requires' in answer)) return false
    const implied = items(answer.isA)
      .map((id) => hierarchy[Number(id) - 1])
      .flatMap((type) => (type && type.sort !== 'i' ? type.others.map(String) : []))
    const extend = (list: string) => sorted([...new Set([...items(list), ...implied])])
    return { ...answer, isA: extend(answer.isA), requires: extend(answer.requires) }
  },

  'of two interfaces with the same property, the first provides it': (answer, _, hierarchy) => {
    if (!('interfaces' in answer)) return false
    const properties = items(answer.properties).map((item) => {
      const [name, owner] = item.split('@')
      const declares = (id: string) => hierarchy[Number(id) - 1].properties.includes(name)
      return hierarchy[Number(owner) - 1].sort === 'i'
        ? `${name}@${items(answer.interfaces).find(declares)}`
        : item
    })
    return { ...answer, properties: properties.join() }
  },

  'an override is listed in the place of its target': (answer, id, hierarchy) => {
    const overrider = (name: string, at: number): number | undefined => {
      if (at === 0) return undefined
      const { properties, parent } = hierarchy[at - 1]
      return properties.includes(`^${name}`) ? at : overrider(name, parent)
    }
    const properties = items(answer.properties).map((item) => {
      const [name, owner] = item.split('@')
      return `${name}@${overrider(name, id) ?? owner}`
    })
    return { ...answer, properties: properties.join() }
  },
}

const used = new Set<string>()

const cases = recordedCases({
  folder: new URL('types/', import.meta.url),
  driver: 'driver.c',
  packages: ['gobject-2.0'],
  generate,
}).map(({ input, expected }) => ({
  input,
  answers: expected.split(' ').map((word, index) => {
    let answer: Description = Object.fromEntries(word.split(';').map((field) => field.split('=')))
    // GLib orders prerequisites by their addresses in memory.
    if ('requires' in answer) answer.requires = sorted(items(answer.requires))
    for (const [name, rule] of Object.entries(differences)) {
      const ours = rule(answer, index + 1, readHierarchy(input)) || answer
      if (!isDeepStrictEqual(ours, answer)) used.add(name)
      answer = ours
    }
    return answer
  }),
}))

test("a hierarchy has GLib's ancestry, interfaces, prerequisites and order of properties", () => {
  expect(cases.length).toBeGreaterThan(0)
  for (const { input, answers } of cases) expect(interpret(input), input).toEqual(answers)
})

test.each(Object.keys(differences))('unlike in GLib, %s', (name) => {
  expect(used).toContain(name)
})
