// A scenario is four fields: an operation, two arguments ("-" when unused) and JSON text.
//   object   description, our text     what it loads from our text, then its own text
//   save     description               its text
//   load     text                      what it loads, and whether it warned
//   variant  type, GVariant notation, our text    whether it loads the same value, then its own text
//   signals  text                      the parser's signals
//   print    pretty,indent,char, text  the generator's output, with ~ for a line break and ^ for a tab
//   walk     program, text             the result and error code of each reader call
import { toJson } from 'gobject-ts/json'
import { random, type Random } from '../harness.js'
import { build } from './subject.js'
import { randomVariant, writeVariant } from './variants.js'

const times = <T>(count: number, make: () => T): T[] => Array.from({ length: count }, make)
const texts = ['', 'a', 'two words', 'é€😀', '"\\/', '\n\t\b\f\r', '\x01', '\x7f', '1.50']
const doubles = [0, 1, -7, 0.1, 2.5, -1 / 3, 1e-7, 1e15, 1e18, 1e20, 1e21, 1.7976931348623157e308]

function description(r: Random, depth = 0): string {
  const signed = () => r.pick([0, -1, 2n ** 53n + 1n, 2n ** 63n - 1n, -(2n ** 63n), r.int(-1e12, 1e12)])
  const unsigned = () => r.pick([0, 2n ** 53n + 1n, 2n ** 63n - 1n, r.int(0, 1e12)])
  const values = {
    'is-on': () => r.int(0, 1),
    char: () => r.int(-128, 127),
    uchar: () => r.int(0, 255),
    'page-count': () => r.pick([0, 1, -(2 ** 31), 2 ** 31 - 1, r.int(-999, 999)]),
    uint: () => r.pick([0, 2 ** 32 - 1, r.int(0, 2 ** 32 - 1)]),
    long: signed,
    ulong: unsigned,
    int64: signed,
    uint64: unsigned,
    float: () => Math.fround(r.pick([0, 3, 0.1, -2.5, 1e30, r.int(-999, 999) / 7])),
    double: () => r.pick([...doubles, r.int(-1e6, 1e6) / 997]),
    // Never null: JSON-GLib 1.6 crashes when it writes a null string that is not the default.
    title: () => r.pick(texts),
    letter: () => r.pick([97, 65, 0x20ac, 0x1f600]),
    mode: () => r.pick([0, 1, 3, -2]),
    style: () => r.pick([0, 1, 3, 2 ** 31 + 2]),
    tags: () => times(r.int(1, 3), () => r.pick(texts.slice(1))).join(),
    point: () => `${r.int(-9, 9)},${r.int(-9, 9)}`,
    ...(depth < 2 && { child: () => description(r, depth + 1) }),
    serial: () => r.int(0, 3),
  }
  const chosen = Object.entries(values).filter(() => r.chance(0.3))
  return chosen.map(([name, make]) => `${name}=${encodeURIComponent(String(make()))};`).join('')
}

const names = ['a', 'b', 'c', '__proto__']

function document(r: Random, depth = 0): unknown {
  if (r.chance([0.08, 0.5, 0.7, 1][depth])) {
    return r.pick([null, true, false, r.int(-3, 3), 2n ** 62n + 1n, 2.5, 0.1, r.pick(texts), r.pick(texts)])
  }
  if (r.chance(0.5)) return times(r.int(0, 3), () => document(r, depth + 1))
  return Object.fromEntries(times(r.int(0, 5), () => [r.pick(names), document(r, depth + 1)]))
}

const queries = `isArray isObject isValue countElements countMembers listMembers getMemberName getValue
  getStringValue getInt64Value getDoubleValue getBooleanValue getNullValue`.split(/\s+/)

function program(r: Random): string {
  const move = () =>
    r.chance(0.3) ? `readMember:${r.pick(names)}` : `readElement:${r.pick([0, 0, 0, 1, 1, 2])}`
  return times(12, () => [move(), r.pick(queries), ...(r.chance(0.8) ? ['end'] : [])]).join()
}

export const pinned = {
  wrapped: 'load - - {"page-count":4294967303}',
  nick: 'load - - {"mode":"3d"}',
  badValue: 'load - - {"page-count":[],"uint":5}',
  whole: 'load - - {"page-count":7.0}',
  largest: 'save uint64=18446744073709551615; - -',
  infinity: 'save double=Infinity; - -',
}

export const spellings = [
  '{"page_count":7}',
  '{"mode":"flat","style":"bold | wide"}',
  '{"mode":"BACK","style":"WIDE"}',
  '{"double":3,"float":2}',
  '{"unknown":[1],"serial":4}',
  '{"child":null,"title":null}',
].map((text) => `load - - ${text}`)

const broken = ['[1,]', '[1,2', '{"a":1,}', '{"a" 1}', '{"a":[1,{"b":}]}', '[nope]', '{"a":1']

export function generate(seed: number): string[] {
  const r = random(seed)
  const settings = () => [r.pick([0, 1, 1]), r.int(0, 4), r.pick([32, 9])].join()
  return [
    ...Object.values(pinned),
    ...spellings,
    ...broken.map((text) => `signals - - ${text}`),
    ...times(150, () => description(r)).map((each) => `object ${each} - ${toJson(build(each))}`),
    ...times(150, () => randomVariant(r)).map(
      ({ type, notation, value }) =>
        `variant ${type} ${encodeURIComponent(notation)} ${writeVariant(type, value)}`,
    ),
    ...times(60, () => `signals - - ${toJson(document(r))}`),
    ...times(80, () => `print ${settings()} - ${toJson(document(r))}`),
    ...times(120, () => `walk ${program(r)} - ${toJson(document(r))}`),
  ]
}
