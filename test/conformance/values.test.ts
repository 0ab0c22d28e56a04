import { isDeepStrictEqual } from 'node:util'
import { expect, test } from 'vitest'
import { recordedCases } from './harness.js'
import { differences } from './values/differences.js'
import { generate } from './values/generate.js'
import { interpret } from './values/interpret.js'
import { readAnswer, readQuestion } from './values/kinds.js'

const cases = recordedCases({
  folder: new URL('values/', import.meta.url),
  driver: 'driver.c',
  packages: ['gobject-2.0'],
  generate,
}).map(({ input, expected }) => {
  const question = readQuestion(input)
  let answer = readAnswer(question, expected)
  const rules: string[] = []
  for (const [name, rule] of Object.entries(differences)) {
    const ours = rule(question, answer) || answer
    if (!isDeepStrictEqual(ours, answer)) rules.push(name)
    answer = ours
  }
  return { input, question, answer, rules }
})

test.each([
  ['defaults, validation and comparison follow GLib', 'spec'],
  ['arrays validate and compare as in GLib', 'array'],
  ['the same pairs of types convert as in GLib', 'pair'],
  ["conversions give GLib's results, strict or not", 'convert'],
  ['enum and flags lookups find the members that GLib finds', 'lookup'],
  ['the same property names are valid as in GLib', 'name'],
  ['the same variant type strings are valid as in GLib', 'variant'],
  ["ParamFlags has GLib's bits", 'bits'],
])('%s', (_, op) => {
  const chosen = cases.filter(({ question }) => question.op === op)
  expect(chosen.length).toBeGreaterThan(0)
  const mismatches = chosen
    .map(({ input, question, answer, rules }) => ({
      input,
      rules,
      expected: answer,
      actual: interpret(question),
    }))
    .filter(({ expected, actual }) => !isDeepStrictEqual(expected, actual))
  expect(mismatches.map((mismatch) => JSON.stringify(mismatch))).toEqual([])
})

test.each(Object.keys(differences))('unlike in GLib, %s', (name) => {
  expect(cases.some(({ rules }) => rules.includes(name))).toBe(true)
})
