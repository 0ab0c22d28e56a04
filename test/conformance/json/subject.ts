// The class that driver.c declares too, and the notation in which both describe an object.
import { defineBoxed, defineEnum, defineFlags, GObject, param } from 'gobject-ts'
import { registerJsonCodec } from 'gobject-ts/json'

const Mode = defineEnum('Mode', { OFF: 0, SOLID: { value: 1, nick: '3d' }, FLAT: 3, BACK: -2 })
const Style = defineFlags('Style', { BOLD: 1, WIDE: 2, TOP: 2 ** 31 })
const Point = defineBoxed('Point', { is: (value): value is { x: number; y: number } => 'x' in Object(value) })
registerJsonCodec(Point, {
  serialize: ({ x, y }) => [x, y],
  deserialize: (json) => ({ x: json[0], y: json[1] }),
})

export class Subject extends GObject.with({
  properties: {
    isOn: param.boolean({ default: true }),
    char: param.char(),
    uchar: param.uchar(),
    pageCount: param.int({ default: 1 }),
    uint: param.uint(),
    long: param.long(),
    ulong: param.ulong(),
    int64: param.int64(),
    uint64: param.uint64(),
    float: param.float(),
    double: param.double({ min: -Infinity, max: Infinity }),
    title: param.string({ nullable: true, default: 'a' }),
    letter: param.unichar({ default: 'a' }),
    mode: param.enum(Mode),
    style: param.flags(Style),
    tags: param.array(param.string()),
    point: param.boxed(Point),
    child: param.object(() => Subject),
    serial: param.int({ constructOnly: true }),
  },
}) {}

const readers: Record<string, (text: string) => unknown> = {
  'is-on': (text) => text === '1',
  long: BigInt,
  ulong: BigInt,
  int64: BigInt,
  uint64: BigInt,
  title: (text) => (text === 'null' ? null : text),
  letter: (text) => String.fromCodePoint(Number(text)),
  tags: (text) => (text ? text.split(',') : []),
  point: (text) => ({ x: Number(text.split(',')[0]), y: Number(text.split(',')[1]) }),
  child: build,
}

export function build(description: string): Subject {
  const pairs = description
    .split(';')
    .filter(Boolean)
    .map((pair) => pair.split('='))
  return new Subject(
    Object.fromEntries(
      pairs.map(([name, text]) => [name, (readers[name] ?? Number)(decodeURIComponent(text))]),
    ),
  )
}
