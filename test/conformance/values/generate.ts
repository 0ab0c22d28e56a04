// Seeded questions about values, one a line. `layouts` in kinds.ts names the fields of each sort.
import { random } from '../harness.js'
import { decode, encode, numbers, ranges, reals, references, rights, scalars, tones } from './kinds.js'

const FLOAT_MAX = 3.4028234663852886e38
const realEdges = [
  0,
  -0,
  1e-31,
  -1e-31,
  1e-29,
  1e-91,
  1e-89,
  0.1,
  -0.9,
  255.5,
  2 ** 31,
  2 ** 63,
  -1e19,
  FLOAT_MAX,
  1e300,
]
const strings = ['null', "''", "'a'", "'B'", "'ab'", "'12'", "'é'", "'\uff5e'", "'😀'", "'a😀'", "'a\uff5e'"]
const characters = [0, 65, 0xe9, 0xd7ff, 0xe000, 0xffff, 0x1f600, 0x10ffff]

export function generate(seed: number): string[] {
  const dice = random(seed)
  const times = <T>(count: number, make: () => T) => Array.from({ length: count }, make)

  function integer(kind: string): bigint {
    const [min, max] = ranges[kind]
    const near = dice.chance(0.5)
      ? 0n
      : dice.pick([min, max, dice.pick([1n, -1n]) * 2n ** dice.pick([7n, 8n, 31n, 32n, 53n, 63n])])
    const value = near + BigInt(dice.int(-6, 6))
    return value >= min && value <= max ? value : integer(kind)
  }

  function valid(kind: string): string {
    if (kind in ranges) return String(integer(kind))
    if (reals.includes(kind)) {
      const value = decode(
        kind,
        encode(kind, dice.chance(0.5) ? dice.int(-40, 40) / 4 : dice.pick(realEdges)),
      )
      return Number.isFinite(value) ? encode(kind, value) : valid(kind)
    }
    if (kind === 'boolean') return String(dice.int(0, 1))
    if (kind === 'enum') return String(dice.pick(Object.values(tones)))
    if (kind === 'flags')
      return String(Object.values(rights).reduce((sum, bit) => sum + bit * dice.int(0, 1), 0))
    return String(kind === 'unichar' ? dice.pick(characters) : dice.pick(strings))
  }

  /** Anything that the C type can hold. */
  function any(kind: string): string {
    if (dice.chance(0.75)) return valid(kind)
    if (reals.includes(kind)) return dice.pick(['nan', 'inf', '-inf'])
    if (kind === 'enum') return String(integer('int'))
    if (kind === 'flags') return String(integer('uint'))
    return kind === 'unichar' ? String(dice.pick([0xd800, 0xdfff])) : valid(kind)
  }

  function spec(kind: string): string[] {
    if (!numbers.includes(kind)) return [kind, '-', '-', dice.chance(0.3) ? '-' : valid(kind)]
    const [min, middle, max] = times(3, () => valid(kind)).sort((a, b) =>
      Number(decode(kind, a) - decode(kind, b)),
    )
    const bounds = kind in ranges && dice.chance(0.3) ? ranges[kind].map(String) : [min, max]
    return [kind, ...bounds, dice.chance(0.3) ? '-' : middle]
  }

  function specQuestion(kind: string) {
    const fields = spec(kind)
    const landmarks = fields.slice(1).filter((field) => field !== '-')
    const a = landmarks.length > 0 && dice.chance(0.3) ? dice.pick(landmarks) : any(kind)
    return ['spec', ...fields, a, dice.chance(0.15) ? a : valid(kind)]
  }

  function arrayQuestion() {
    const kind = dice.pick(scalars)
    const a = times(dice.int(0, 3), () => any(kind))
    const b = dice.chance(0.3)
      ? times(dice.int(0, 3), () => valid(kind))
      : a.map((item) => (dice.chance(0.5) ? item : valid(kind)))
    // A fixed length only cuts here: GLib 2.74 fails an assertion of its own when it has to pad.
    return ['array', ...spec(kind), a.join(), b.join(), dice.int(0, a.length)]
  }

  function lookupQuestion(kind: string) {
    const value = () =>
      kind === 'enum' ? dice.int(-2, 4) : dice.pick([0, 1, 2, 4, dice.int(0, 15), 2 ** 31 + dice.int(0, 3)])
    return [
      'lookup',
      kind,
      times(dice.int(1, 6), value).join(),
      value(),
      dice.pick(['M_', 'm-', 'm_']) + dice.int(0, 4),
    ]
  }

  function variantType(depth: number): string {
    const inner = () => variantType(depth - 1)
    if (depth === 0 || dice.chance(0.3)) return dice.pick('bynqiuxthdsog?v*r'.split(''))
    return dice.pick([
      () => dice.pick(['a', 'm']) + inner(),
      () => `(${times(dice.int(0, 3), inner).join('')})`,
      () => `{${variantType(0)}${inner()}}`,
    ])()
  }

  function damage(text: string): string {
    const at = dice.int(0, text.length)
    return text.slice(0, at) + dice.pick(['', ...'(){}amsez@ '.split('')]) + text.slice(at + dice.int(0, 1))
  }

  const kinds = [...scalars, ...references]
  const conversion = (from: string, to: string) => [
    'convert',
    ...spec(to),
    from,
    reals.includes(from) ? any(from) : valid(from),
  ]
  return [
    ['bits'],
    ...scalars.flatMap((kind) => times(25, () => specQuestion(kind))),
    ...strings.flatMap((a) => strings.slice(-4).map((b) => ['spec', ...spec('string'), a, b])),
    ...['-2147483646', '-1'].map((a) => ['convert', ...spec('flags'), 'int', a]),
    ['convert', ...spec('flags'), 'int64', String(2n ** 53n + 1n)],
    ...times(100, arrayQuestion),
    ...kinds.flatMap((from) => kinds.map((to) => ['pair', from, to])),
    ...scalars.flatMap((from) => scalars.flatMap((to) => times(3, () => conversion(from, to)))),
    ...times(120, () => lookupQuestion(dice.pick(['enum', 'flags']))),
    ...times(80, () => [
      'name',
      `'${times(dice.int(0, 4), () => dice.pick('aazZ09-_: é$'.split(''))).join('')}'`,
    ]),
    ...times(150, () => ['variant', `'${dice.chance(0.5) ? variantType(3) : damage(variantType(3))}'`]),
    ...[127, 128, 129].flatMap((depth) => [
      ['variant', `'${'a'.repeat(depth)}i'`],
      ['variant', `'${'('.repeat(depth)}${')'.repeat(depth)}'`],
    ]),
  ].map((fields) => fields.join(';'))
}
