import { GObject, param } from 'gobject-ts'
import { fromJson, toJson } from 'gobject-ts/json'
import type { Random } from '../harness.js'

/** A type, and a maker of its values, each in GVariant's notation and as we hold it. */
type Kind = [type: string, make: () => [notation: string, value: unknown]]

const basics: Record<string, unknown[]> = {
  b: [true, false],
  y: [0, 255],
  n: [-32768, 5],
  q: [65535, 5],
  i: [-(2 ** 31), 0, 7],
  u: [2 ** 32 - 1, 7],
  h: [0, 3],
  x: [-(2n ** 63n), 2n ** 53n + 1n, 4n],
  t: [2n ** 63n - 1n, 4n],
  d: [2.5, 0.1, -3],
  s: ['', 'é "x"', '__proto__'],
  o: ['/', '/a/b'],
  g: ['', 'a{sv}'],
}

function basic(r: Random, code = r.pick(Object.keys(basics))): Kind {
  const spell = (value: unknown) => (typeof value === 'string' ? JSON.stringify(value) : String(value))
  return [code, () => [r.pick(basics[code])].flatMap((value) => [spell(value), value]) as never]
}

function kind(
  r: Random,
  depth: number,
  shapes = ['basic', 'array', 'maybe', 'tuple', 'dictionary', 'entry', 'any'],
): Kind {
  const shape = depth > 2 ? 'basic' : r.pick(shapes)
  if (shape === 'basic') return basic(r)
  if (shape === 'any')
    return [
      'v',
      () =>
        r.pick([
          ['<true>', true],
          ["<'x'>", 'x'],
          ['<2.5>', 2.5],
        ]),
    ]
  // An array of entries is a dictionary, and JSON has one null for every level of a maybe.
  const [type, make] = kind(r, depth + 1, [
    'basic',
    'basic',
    'array',
    'tuple',
    'dictionary',
    'any',
    ...(shape === 'maybe' ? [] : ['maybe']),
  ])
  // JSON-GLib 1.6 cannot load a dictionary keyed by object paths or signatures, not even from its own text.
  const [keyType, makeKey] = basic(r, r.pick('bynqiuhxtdsss'.split('')))
  const join = (items: [string, unknown][]) => items.map(([notation]) => notation).join()
  const makers: Record<string, Kind> = {
    array: [
      `a${type}`,
      () => {
        const items = Array.from({ length: r.int(0, 3) }, make)
        return [`[${join(items)}]`, items.map(([, value]) => value)]
      },
    ],
    maybe: [
      `m${type}`,
      () => {
        const [notation, value] = make()
        return depth > 0 && r.chance(0.4) ? ['nothing', null] : [`just ${notation}`, value]
      },
    ],
    tuple: [
      `(${type}${keyType})`,
      () => {
        const items = [make(), makeKey()]
        return [`(${join(items)})`, items.map(([, value]) => value)]
      },
    ],
    entry: [
      `{${keyType}${type}}`,
      () => {
        const items = [makeKey(), make()]
        return [`{${join(items)}}`, items.map(([, value]) => value)]
      },
    ],
    dictionary: [
      `a{${keyType}${type}}`,
      () => {
        const entries = new Map(Array.from({ length: r.int(0, 2) }, () => [String(makeKey()[1]), make()]))
        // In the order that a JavaScript object gives its keys.
        const ordered = Object.entries(Object.fromEntries(entries))
        const spell = (key: string) => (keyType === 's' ? JSON.stringify(key) : key)
        return [
          `{${ordered.map(([key, [notation]]) => `${spell(key)}: ${notation}`).join()}}`,
          Object.fromEntries(ordered.map(([key, [, value]]) => [key, value])),
        ]
      },
    ],
  }
  return makers[shape]
}

export function randomVariant(r: Random) {
  const [type, make] = kind(r, 0)
  const [notation, value] = make()
  return { type, notation, value }
}

const holderOf = (type: string) => GObject.with({ properties: { value: param.variant(type) } })

export function writeVariant(type: string, value: unknown): string {
  return toJson(new (holderOf(type))({ value }), { allValues: true }).slice('{"value":'.length, -1)
}

export const readVariant = (type: string, text: string) => fromJson(holderOf(type), `{"value":${text}}`).value
