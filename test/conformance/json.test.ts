import { fromJson, JsonGenerator, JsonParser, JsonReader, toJson } from 'gobject-ts/json'
import { expect, test } from 'vitest'
import { recordedCases } from './harness.js'
import { generate, pinned, spellings } from './json/generate.js'
import { build, Subject } from './json/subject.js'
import { readVariant, writeVariant } from './json/variants.js'

const cases = recordedCases({
  folder: new URL('json/', import.meta.url),
  driver: 'driver.c',
  packages: ['json-glib-1.0'],
  generate,
}).map(({ input, expected }) => {
  const [op, first, , ...text] = input.split(' ')
  const [verdict, ...theirs] = expected.split(' ')
  return { input, expected, op, first, text: text.join(' '), verdict, theirs: theirs.join(' ') }
})

function casesOf(op: string) {
  const chosen = cases.filter((each) => each.op === op)
  expect(chosen.length).toBeGreaterThan(0)
  return chosen
}
const answerTo = (input: string) => cases.find((each) => each.input === input)!
const used = new Set<string>()

const tokens = /"(?:[^"\\]|\\.)*"|-?\d[\d.e+-]*/g

/** JSON-GLib writes 1e20 as `1e+20.0`, which is no JSON. */
const repair = (text: string) => text.replace(tokens, (token) => token.replace(/^(-?\de[+-]\d+)\.0$/, '$1'))

/** The deliberate differences in text. Each turns JSON-GLib's into ours. */
const textRules: Record<string, (text: string) => string> = {
  'an exponent gets no fraction': repair,
  'the delete character is not escaped': (text) => text.replaceAll('\\u007f', '\x7f'),
  'a double has its shortest spelling': (text) =>
    text.replace(tokens, (token) => (/^-?\d+[.e]/.test(token) ? toJson(Number(token)) : token)),
  'a double as a key is not rounded to six places': (text) =>
    text.replace(/"(-?\d+\.\d{6})":/g, (_, digits) => `"${Number(digits)}":`),
}

function asOurs(text: string): string {
  for (const [name, rule] of Object.entries(textRules)) {
    const ours = rule(text)
    if (ours !== text) used.add(name)
    text = ours
  }
  return text
}

test('by default an object is written as JSON-GLib writes it', () => {
  for (const { input, first, theirs } of casesOf('object'))
    expect.soft(toJson(build(first)), input).toBe(asOurs(theirs))
})

test('an object that JSON-GLib wrote loads here', () => {
  for (const { input, first, theirs } of casesOf('object'))
    expect.soft(fromJson(Subject, repair(theirs)), input).toEqual(build(first))
})

test('an object that we wrote loads in JSON-GLib', () => {
  for (const { input, first, text, verdict } of casesOf('object')) {
    expect.soft(toJson(build(first)), 'the recorded text is what we write today').toBe(text)
    expect.soft(build(verdict), input).toEqual(build(first))
  }
})

test.each(spellings)('other spellings mean the same as in JSON-GLib: %s', (input) => {
  const { text, verdict, theirs } = answerTo(input)
  expect(theirs).toBe('silent')
  expect(fromJson(Subject, text)).toEqual(build(verdict))
})

test.each([
  ['wraps 4294967303 to 7', pinned.wrapped, 'page-count=7; silent'],
  ['returns an object after logging a bad value', pinned.badValue, 'uint=5; warned'],
])('where JSON-GLib %s, we throw with the path', (_, input, answer) => {
  expect(answerTo(input).expected).toBe(answer)
  expect(() => fromJson(Subject, answerTo(input).text)).toThrow('$.page-count')
})

test('where JSON-GLib drops 7.0 for an int, we read 7', () => {
  expect(answerTo(pinned.whole).expected).toBe(' warned')
  expect(fromJson(Subject, answerTo(pinned.whole).text).pageCount).toBe(7)
})

test('where JSON-GLib reads the nick 3d as 3, we find its member', () => {
  expect(answerTo(pinned.nick).expected).toBe('mode=3; silent')
  expect(fromJson(Subject, answerTo(pinned.nick).text).mode).toBe(1)
})

test('where JSON-GLib writes the largest uint64 as -1, we keep its digits', () => {
  const { first, expected } = answerTo(pinned.largest)
  expect(expected).toBe('{"uint64":-1}')
  expect(toJson(build(first))).toBe('{"uint64":18446744073709551615}')
  expect(fromJson(Subject, toJson(build(first))).uint64).toBe(2n ** 64n - 1n)
})

test('where JSON-GLib writes infinity as inf.0, we throw with the path', () => {
  const { first, expected } = answerTo(pinned.infinity)
  expect(expected).toBe('{"double":inf.0}')
  expect(() => toJson(build(first))).toThrow('$.double')
})

test('variants are written as in JSON-GLib, and each side loads what the other wrote', () => {
  for (const { input, first: type, text, verdict, theirs } of casesOf('variant')) {
    expect.soft(verdict, input).toBe('same')
    expect.soft(text, input).toBe(asOurs(theirs))
    if (!type.includes('a{d')) expect.soft(writeVariant(type, readVariant(type, theirs)), input).toBe(text)
  }
})

test('a dictionary keyed by doubles loads as JSON-GLib spells it', () => {
  for (const { input, first: type, text, theirs } of casesOf('variant').filter(({ first }) =>
    first.includes('a{d'),
  ))
    expect(writeVariant(type, readVariant(type, theirs)), input).toBe(text)
})

const EARLY = 'a child is announced before the token after it is checked'

test("the parser's signals come in JSON-GLib's order", () => {
  for (const { input, text, expected } of casesOf('signals')) {
    const parser = new JsonParser()
    const log: string[] = []
    for (const name of [
      'parse-start',
      'parse-end',
      'object-start',
      'object-end',
      'array-start',
      'array-end',
      'error',
    ])
      parser.connect(name, () => void log.push(name))
    for (const name of ['object-member', 'array-element'])
      parser.connect(name, (_, __, step) => void log.push(`${name}:${String(step)}`))
    try {
      parser.load(text)
      log.push('loaded')
    } catch {
      log.push('refused')
    }
    const last = log.indexOf('error') - 1
    if (log[last]?.includes(':') && expected.split(' ')[last] === 'error' && /(,[\]}]|\d)$/.test(text)) {
      used.add(EARLY)
      log.splice(last, 1)
    }
    expect.soft(log.join(' '), input).toBe(expected)
  }
})

test("the generator lays text out as JSON-GLib's does", () => {
  for (const { input, first, text, expected } of casesOf('print')) {
    const [pretty, indent, code] = first.split(',').map(Number)
    const generator = new JsonGenerator({
      root: new JsonParser().load(text),
      pretty: pretty === 1,
      indent,
      indentChar: String.fromCharCode(code),
    })
    expect.soft(generator.toText(), input).toBe(asOurs(expected.replaceAll('~', '\n').replaceAll('^', '\t')))
  }
})

// In the order of JSON-GLib's error codes.
const reasons = [
  'no-array',
  'invalid-index',
  'no-object',
  'invalid-member',
  'invalid-node',
  'no-value',
  'invalid-type',
]
const NO_COERCION = 'a getter of another kind sets an error instead of coercing'
const fits: Record<string, (value: unknown) => boolean> = {
  getInt64Value: (value) => typeof value === 'bigint' || Number.isInteger(value),
  getDoubleValue: (value) => typeof value === 'bigint' || typeof value === 'number',
  getBooleanValue: (value) => typeof value === 'boolean',
}

const STICKY = 'counting and listing respect an error too, and keep it'
const idle: Record<string, string> = { countElements: '-1', countMembers: '-1', listMembers: 'null' }

function withStickyErrors(steps: string[], answers: string[]): string[] {
  let first: string | undefined
  return answers.map((answer, index) => {
    const [result, code] = answer.split('!')
    const ours = first && code ? `${idle[steps[index]] ?? result}!${first}` : answer
    first = code && (first ?? code)
    if (ours !== answer) used.add(STICKY)
    return ours
  })
}

test("a reader program has JSON-GLib's results and errors", () => {
  for (const { input, first, text, expected } of casesOf('walk')) {
    const reader = new JsonReader({ root: new JsonParser().load(text) })
    const answers = withStickyErrors(first.split(','), expected.split(' '))
    const log = first.split(',').map((step, index) => {
      const [op, argument] = step.split(':')
      const scalar = reader.isValue() ? reader.getValue() : null
      let result = reader[op === 'end' ? 'endMember' : op](op === 'readElement' ? Number(argument) : argument)
      if (scalar !== null && fits[op]?.(scalar) === false) {
        used.add(NO_COERCION)
        expect(answers[index], input).not.toContain('!')
        expect(reader.getError()?.reason, input).toBe('invalid-type')
        reader.endMember()
        return answers[index]
      }
      if (op === 'getValue') result = result !== undefined
      if (op === 'getDoubleValue')
        answers[index] = answers[index].replace(/^[^!]+/, (digits) => String(Number(digits)))
      const error = reader.getError()
      const word =
        op === 'end' ? '' : encodeURIComponent(typeof result === 'boolean' ? Number(result) : result)
      return error ? `${word}!${reasons.indexOf(error.reason)}` : word
    })
    expect.soft(log.join(' '), input).toBe(answers.join(' '))
  }
})

test.each([...Object.keys(textRules), EARLY, STICKY, NO_COERCION])('unlike in JSON-GLib, %s', (name) => {
  expect(used).toContain(name)
})
