import { batch, computed, effect, GObject, param, untracked } from 'gobject-ts'
import { setExpect, testSuite } from 'reactive-framework-test-suite'
import { describe, expect, test } from 'vitest'

class Cell extends GObject.with({ properties: { value: param.pointer() } }) {}

const framework = {
  signal(value) {
    const cell = new Cell()
    cell.value = value
    return { read: () => cell.value, write: (next) => void (cell.value = next) }
  },
  computed(getter) {
    const node = computed(getter)
    return { read: () => node.get() }
  },
  run: (action) => action(),
  effect,
  batch,
  untracked,
}

setExpect(expect)
const sections = testSuite.filter(({ type }) => type !== 'behavioral')

test('the suite has all its core cases', () => {
  expect(sections.flatMap(({ cases }) => Object.keys(cases))).toHaveLength(163)
})

// A case that lacks a feature throws, so none is skipped in silence.
describe.each(sections)('$section', ({ cases }) => {
  test.each(Object.entries(cases))('%s', (_, run) => {
    expect(() => run(framework)).not.toThrow()
  })
})
