import fc from 'fast-check'
import { defineBoxed, defineEnum, defineFlags, GType, param } from 'gobject-ts'
import { registerJsonCodec, toJson, deserialize } from 'gobject-ts/json'
import { expect, test } from 'vitest'
import { compile, holder, judges } from './support.js'

const Order = defineEnum('SchemaOrder', { BIG_END: 0, LITTLE: { value: 7, nick: '3d' }, BACK: -2 })
const Access = defineFlags('SchemaAccess', { READ: 1, WRITE: 2, RUN_IT: { value: 8, nick: 'a.b' } })
const Moment = defineBoxed('SchemaMoment', { is: (value) => value instanceof Date })
registerJsonCodec(Moment, {
  serialize: (date) => date.getTime(),
  deserialize: (json) => (json === 1 ? new Date(1) : (json as never)),
})

const edges = [
  0,
  1,
  2,
  3,
  7,
  8,
  11,
  0.1,
  0.5,
  2 ** 7,
  2 ** 8,
  2 ** 15,
  2 ** 16,
  2 ** 31,
  2 ** 32,
  0xd800,
  0xe000,
  0x110000,
]
const numbers = [
  ...edges.flatMap((n) => [n, n - 1, n + 1, -n, -n - 1]),
  ...[0.1, 1, 3.4028234663852886e38].flatMap((n) =>
    [-9, -4, -2, -1, 1, 2, 4, 9].map((k) => n * (1 + k * 2 ** -25)),
  ),
  2 ** -150,
  -(2 ** -150),
  -(2 ** -149),
  2 ** 128 - 2 ** 103,
  1e300,
  2 ** 53 - 1,
]
const words = [
  'READ',
  'read',
  'Read',
  'write',
  'RUN_IT',
  'a.b',
  'axb',
  'BIG_END',
  'big-end',
  '3d',
  'back',
  'on',
  'off',
]
const numerals = ['0', '-0', '3', '4', '007', '11', '-2', '+7', '7.0', '0'.repeat(15), '0'.repeat(16)]
const strings = [
  ...words,
  ...numerals,
  '',
  ' ',
  'a',
  'ab',
  'AB',
  'abcd',
  '😀',
  '😀😀',
  '\ud800',
  '/',
  '/a/b',
  '/a/',
  'true',
  'gint',
]
const scalars = [null, true, ...numbers, ...strings]
const fixed = [
  ...scalars,
  [],
  {},
  [1, 'a'],
  [1, 2],
  [[]],
  [null],
  { a: 1 },
  { true: 1 },
  { '/a': [] },
  { 1: 'a' },
  { a: 1, b: 2 },
]
const scalar = fc.constantFrom(...scalars)
const piece = fc.constantFrom(...words, ...numerals, '', ' read ', '\twrite')
const anything = fc.oneof(
  fc.array(piece, { maxLength: 3 }).map((list) => list.join('|')),
  fc.array(scalar, { maxLength: 3 }),
  fc.dictionary(fc.constantFrom(...strings), scalar, { maxKeys: 2 }),
  fc.jsonValue({ maxDepth: 2 }),
)

const variants = 'b y n q i h u d s o v ? r ms ai aai () (is) a{sv} a{bi} a{oas} a{xs} {si} {bi} amb'.split(
  ' ',
)
const exact = {
  boolean: param.boolean(),
  char: param.char(),
  uchar: param.uchar(),
  int: param.int({ min: -2, max: 7 }),
  uint: param.uint(),
  'lax int': param.int({ max: 3, lax: true }),
  int64: param.int64({ min: -3n, max: 2n ** 40n }),
  ulong: param.ulong({ max: 2n ** 53n - 1n }),
  float: param.float(),
  'float from 0 to 0.1': param.float({ min: 0, max: 0.1 }),
  'float from 0.1 to 1': param.float({ min: 0.1, max: 1 }),
  'float from -1 to 0': param.float({ min: -1, max: 0 }),
  double: param.double({ min: 0.5 }),
  string: param.string({ minLength: 1, maxLength: 2, nullable: true }),
  'lax string': param.string({ maxLength: 1, lax: true }),
  pattern: param.string({ pattern: /^[a-z]*$/ }),
  'Unicode pattern': param.string({ pattern: /^.?$/u }),
  unichar: param.unichar(),
  'string enum': param.enum(['off', 'on']),
  enum: param.enum(Order),
  flags: param.flags(Access),
  'flags without gaps': param.flags(['read', 'write']),
  array: param.array(param.int({ max: 7 }), { minLength: 1, maxLength: 2 }),
  'lax array': param.array(param.string({ nullable: true }), { minLength: 1, maxLength: 2, lax: true }),
  'variant that is never null': param.variant('v', { nullable: false, default: 1 }),
  ...Object.fromEntries(variants.map((type) => [`variant ${type}`, param.variant(type)])),
}

const lenient = {
  check: [param.int({ check: (n) => n % 2 === 0 }), 1],
  'pattern with a flag': [param.string({ pattern: /^[a-z]*$/i }), '1'],
  'pattern that counts halves': [param.string({ pattern: /^(..)?$/ }), '😀😀'],
  'pattern that u would refuse': [param.string({ pattern: new RegExp('^\\a?$') }), 'b'],
  'pattern after a cut': [param.string({ pattern: /^a?$/, maxLength: 1, lax: true }), 'b'],
  codec: [param.boxed(Moment), 2],
  gtype: [param.gtype({ isA: GType.INT }), 'nothing'],
  uint64: [param.uint64(), 2 ** 64],
  'many flags': [param.flags({ LOW: 0x1ff, HIGH: 0x400 }), 0x200],
  'flags with the top bit': [param.flags({ READ: 1, TOP: 2 ** 31, MORE: 0xff0 }), 2],
  'lax flags': [param.flags(Access, { lax: true }), '99999999999'],
  signature: [param.variant('g'), '('],
  'numeric keys': [param.variant('a{ys}'), { 256: 'a' }],
  'lone entry': [param.variant('{is}'), { x: 'a' }],
}

test.each(Object.entries(exact))('the schema and the loader agree on %s', (_, spec) => {
  const Class = holder(spec)
  const judge = judges(Class)
  const validate = compile(Class)
  const seen = new Set()
  const agree = (value) => {
    const { schema, loader } = judge({ value })
    expect({ value, schema }).toEqual({ value, schema: loader })
    if (value !== null) seen.add(loader)
    if (!loader) return
    const object = deserialize(Class, { value })
    for (const nicks of [true, false])
      expect(validate(JSON.parse(toJson(object, { nicks, allValues: true })))).toBe(true)
  }
  fixed.forEach(agree)
  fc.assert(fc.property(anything, agree), { numRuns: 500 })
  expect(seen).toContain(true)
})

test.each(Object.entries(lenient))('the schema is the more lenient on %s', (_, [spec, example]) => {
  const judge = judges(holder(spec))
  const covers = (value) => {
    expect({ value, ...judge({ value }) }).not.toMatchObject({ schema: false, loader: true })
  }
  fixed.forEach(covers)
  fc.assert(fc.property(anything, covers), { numRuns: 300 })
  expect(judge({ value: example })).toEqual({ schema: true, loader: false })
})

test('a pointer takes any JSON, and a ParamSpec property only null', () => {
  const [pointer, spec] = [judges(holder(param.pointer())), judges(holder(param.param()))]
  for (const value of fixed) {
    expect(pointer({ value })).toEqual({ schema: true, loader: true })
    expect(spec({ value })).toEqual({ schema: value === null, loader: value === null })
  }
})

test('the 64-bit extremes that are written validate', () => {
  const cases = [
    [param.int64(), -(2n ** 63n)],
    [param.uint64(), 2n ** 64n - 1n],
    [param.variant('x'), 2n ** 63n - 1n],
  ]
  for (const [spec, value] of cases) {
    const Class = holder(spec)
    expect(compile(Class)(JSON.parse(toJson(new Class({ value }))))).toBe(true)
  }
})

test('flags in words take no negative number, for the schema as for the loader', () => {
  const judge = judges(holder(param.flags({ A: 1, TOP: 2 ** 31 })))
  expect(judge({ value: 'A | -2147483648' })).toEqual({ schema: false, loader: false })
})
