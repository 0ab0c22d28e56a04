import fc from 'fast-check'
import { GObject, param } from 'gobject-ts'
import { fromJson, JsonError, JsonParser, toJson } from 'gobject-ts/json'
import { describe, expect, test } from 'vitest'

class Note extends GObject.with({
  properties: {
    title: param.string(),
    id: param.int64(),
    weight: param.double(),
    tags: param.array(param.int()),
  },
}) {}

const parse = (input) => new JsonParser().load(input)

function thrown(action) {
  try {
    action()
  } catch (error) {
    return error
  }
  throw new Error('nothing was thrown')
}

// fromJson tries JSON.parse first and JsonParser never does, so each rule is checked on both.
describe.each([
  ['fromJson', (input) => fromJson(Note, input)],
  ['JsonParser', parse],
])('%s', (_name, load) => {
  const text = '{\r\n"title": "é😀\ufffd"}\r\n'
  const le = (source) => Buffer.from(source, 'utf16le')

  test.each([
    ['a string with a mark', `\ufeff${text}`],
    ['UTF-8', Buffer.from(text)],
    ['UTF-8 with two marks', Buffer.from(`\ufeff\ufeff${text}`)],
    ['an ArrayBuffer', new TextEncoder().encode(text).buffer],
    ['UTF-16 LE', le(text)],
    ['UTF-16 LE with a mark', le(`\ufeff${text}`)],
    ['UTF-16 BE', le(text).swap16()],
    ['UTF-16 BE with a mark', le(`\ufeff${text}`).swap16()],
  ])('%s loads like clean text', (_form, input) => expect(load(input).title).toBe('é😀\ufffd'))

  test.each([
    ['', 1, 1, 'empty'],
    [' \n', 2, 1, 'empty'],
    ['{} {}', 1, 4, 'end of the text'],
    ['{\r\n\r\n // note\r\n}', 3, 2, 'comments'],
    ['{\r"a":1,\r}', 2, 6, 'trailing comma'],
    ['[1,]', 1, 3, 'trailing comma'],
    ["{'a':1}", 1, 2, 'single quotes'],
    ['{“a”:1}', 1, 2, 'typographic'],
    ['{a:1}', 1, 2, 'member name'],
    ['{"a" 1}', 1, 6, '":"'],
    ['{"a":1 "b":2}', 1, 8, '"," or "}"'],
    ['{"a":[1}', 1, 8, '"," or "]"'],
    ['{"a":1', 1, 7, 'text ends'],
    ['{"a":1,\n"\\u0061":2}', 2, 1, 'duplicate member "a"'],
    ['{"a":"\\\\","b":{"c":":","c":1}}', 1, 24, '$.b.c'],
    ['{"__proto__":1,"__proto__":2}', 1, 16, 'duplicate'],
    ['{"a":-1E+999}', 1, 6, 'too large'],
    ['{"a":007}', 1, 6, 'leading zero'],
    ['{"a":1.}', 1, 6, 'lacks digits'],
    ['{"a":NaN}', 1, 6, '"NaN"'],
    ['{"a":\u00a01}', 1, 6, 'U+00A0'],
    ['{"a":"C:\\users"}', 1, 9, 'invalid escape'],
    ['{"a":"x\ty"}', 1, 8, 'U+0009'],
    ['{"a":"x\ny"}', 1, 6, 'not closed'],
    [Buffer.from('{\n"a":"caf\xe9"}', 'latin1'), 2, 9, 'code page'],
    [Buffer.concat([Buffer.from('\ufeff["\ufffdé'), Buffer.of(0xff)]), 1, 5, '0xFF'],
    [le('\ufeff["\ud800"]'), 1, 3, 'half a character'],
    [le('[1]').subarray(0, 5), 1, 3, 'half a character'],
    [Buffer.of(0xff, 0xfe, 0, 0, 0x31, 0, 0, 0), 1, 1, 'UTF-32'],
    [Buffer.of(0, 0, 0, 0x31), 1, 1, 'UTF-32'],
    [Buffer.alloc(8), 1, 1, 'zero bytes'],
  ])('%j is refused at %i:%i with its cause', (input, line, column, cause) => {
    const error = thrown(() => load(input))
    expect(error).toBeInstanceOf(JsonError)
    expect(error).toMatchObject({ code: 'invalid-json', line, column })
    expect(error.message).toContain(cause)
  })

  test.each([
    ['9007199254740993', 9007199254740993n],
    ['9007199254740993.0', 9007199254740993n],
    ['-9223372036854775808', -(2n ** 63n)],
  ])('the integer %s is exact', (digits, id) => expect(load(`{"id":${digits}}`).id).toBe(id))

  test('depth, digits and size have limits', () => {
    const nested = (depth) => `{"title":"ok","x":${'['.repeat(depth - 1)}${']'.repeat(depth - 1)}}`
    expect(load(nested(1024)).title).toBe('ok')
    expect(load(`{"title":"ok","x":${'9'.repeat(1000)}}`).title).toBe('ok')
    for (const input of [nested(1025), '['.repeat(5e6), '9'.repeat(1001), new Uint8Array(2 ** 28 + 1)])
      expect(thrown(() => load(input)).code).toBe('json-limit')
  })

  test('input that is neither text nor bytes is refused', () => {
    expect(thrown(() => load({})).code).toBe('invalid-argument')
  })

  test('damaged text is refused exactly when JSON.parse refuses it', () => {
    const clean = '{"a":[1.5e3,-0,true,null,{}],"bcd":"\\u00e9\\n\\\\"}'
    const edit = fc.tuple(
      fc.nat(clean.length),
      fc.nat(2),
      fc.constantFrom(...'{}[],:"\\/ \n\t\f\v\0-+.e0u\u2028'.split(''), ''),
    )
    const accepts = (action) => {
      try {
        action()
        return true
      } catch (error) {
        if (error instanceof SyntaxError || error.code === 'invalid-json') return false
        throw error
      }
    }
    fc.assert(
      fc.property(edit, ([at, cut, char]) => {
        const damaged = `{"x":${clean.slice(0, at)}${char}${clean.slice(at + cut)}}`
        expect(accepts(() => load(damaged))).toBe(accepts(() => JSON.parse(damaged)))
      }),
      { numRuns: 3000 },
    )
  })
})

test('__proto__ is an ordinary key', () => {
  const text = '{"__proto__":{"x":1}}'
  expect(Object.getPrototypeOf(parse(text))).toBe(Object.prototype)
  expect(toJson(parse(text))).toBe(text)
})

test('a bad value is located by its path', () => {
  const error = thrown(() => fromJson(Note, '{"x":{"tags":[0,0]},\r\n"tags":[1,\r\n  "two"]}'))
  expect(error).toMatchObject({ path: '$.tags[1]', line: 3, column: 3 })
})

test('numbers are written so that they keep their kind and sign', () => {
  expect(toJson([-0, 2 ** 53, 1e21, 2n ** 64n, 0.1])).toBe(
    '[-0.0,9.007199254740992e+15,1e+21,18446744073709551616,0.1]',
  )
})

test("pretty text has JSON-GLib's layout", () => {
  expect(toJson({ a: [1, []], b: {} }, { pretty: true })).toBe(
    '{\n  "a" : [\n    1,\n    []\n  ],\n  "b" : {  }\n}',
  )
})

test('any value survives being written and read', () => {
  const numbers = fc.array(
    fc.oneof(fc.double({ noNaN: true, noDefaultInfinity: true }), fc.bigInt({ min: 2n ** 53n })),
  )
  fc.assert(
    fc.property(fc.json({ stringUnit: 'binary' }), numbers, fc.boolean(), (json, more, pretty) => {
      const value = [JSON.parse(json), more]
      expect(parse(toJson(value, { pretty }))).toEqual(value)
    }),
    { numRuns: 500 },
  )
})

test('a long document with a bigint is written whole', () => {
  const numbers = Array.from({ length: 20_000 }, (_, i) => i)
  expect(toJson([...numbers, 2n ** 53n])).toBe(`[${numbers.join(',')},9007199254740992]`)
})

test.each([
  ['a short text', ''],
  ['a long text', ' '.repeat(2 ** 22)],
])('in %s, nothing hides a duplicate, a long integer or an overflow', (_name, padding) => {
  const load = (members) => fromJson(Note, `{${members}}${padding}`)
  for (const title of [':)', 'a : b', '":', 'http://a/b'])
    expect(load(`"title":${JSON.stringify(title)}`).title).toBe(title)
  for (const gap of ['', ' ', '\t', '\n'])
    expect(thrown(() => load(`"title":":","x":{"a"${gap}:1,"a"${gap}:2}`)).message).toContain('duplicate')
  expect(load('"weight":1e30,"id":-9007199254740993')).toMatchObject({ weight: 1e30, id: -9007199254740993n })
  expect(thrown(() => load('"x":[1e999]')).code).toBe('invalid-json')
})
