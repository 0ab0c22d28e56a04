import { describe, expect, test } from 'vitest'
import { recordedCases } from './harness.js'
import { DIFFERENCES } from './programs/differences.js'
import { generate } from './programs/generate.js'
import { interpret } from './programs/interpreter.js'

const cases = recordedCases({
  folder: new URL('programs/', import.meta.url),
  driver: 'driver.c',
  packages: ['gobject-2.0'],
  generate: (seed) => [...generate(seed), ...DIFFERENCES.map(({ program }) => program)],
})
const programs = cases.filter(({ input }) => !input.startsWith('raw '))

function traceOf(program) {
  try {
    return interpret(program)
  } catch (error) {
    return `threw ${String(error)}`
  }
}

test('every program leaves the trace that it leaves on GLib', () => {
  const different = programs
    .map(({ input, expected }) => ({ program: input, glib: expected, ours: traceOf(input) }))
    .filter(({ glib, ours }) => glib !== ours)
    .toSorted((a, b) => a.glib.length - b.glib.length)
  expect(different.slice(0, 3), `${different.length} of ${programs.length} differ; the shortest`).toEqual([])
})

test.each([
  ['a handler', /\bh\d@/],
  ['a detailed emission', /@\d:[013][12]/],
  ['a cleanup class handler', /c0@\d:\d0c/],
  ['an accumulator that stops', /sum[5-9]/],
  ['an emission hook', /k\d@/],
  ['a transform', /t\d:/],
  ['a transform of the BindingGroup', /f\d:/],
  ['a handler of the SignalGroup', /g\d@/],
  ['a destroy function', /free\d/],
  ['a disposal callback', /gone\d/],
])('several programs reach %s', (_what, pattern) => {
  expect(programs.filter(({ expected }) => pattern.test(expected)).length).toBeGreaterThanOrEqual(5)
})

describe('unlike in GLib', () => {
  for (const { rule, program, ours } of DIFFERENCES) {
    test(rule, () => {
      expect(interpret(program)).toBe(ours)
      expect(cases.find(({ input }) => input === program).expected).not.toBe(ours)
    })
  }
})
