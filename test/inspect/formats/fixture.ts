import {
  defineBoxed,
  defineEnum,
  defineFlags,
  GInterface,
  GObject,
  ListStore,
  param,
  signal,
} from 'gobject-ts'

export const HOSTILE = '</doc><b x="1">&amp; ]]> \u001b[31m\u009b\0\ud800'
export const ODD_MEMBERS = [
  'a b',
  'a-b',
  '}',
  '<img src=x>',
  '**x**',
  'f(x)',
  '%%{init}%%',
  'direction LR',
  '$$x$$',
  '#35;',
  '~T~',
  'é😀',
  '_i_',
  'l\n2',
]

export const Size = defineEnum('ShopSize', { SMALL: -1, EXTRA_LARGE: 7 })
export const Access = defineFlags('Access', { READ: 1, TOP: 2 ** 31 })
export const Odd = defineEnum('Größe$', ODD_MEMBERS)
export const Wide = defineEnum('utf8', { HUGE: 2 ** 40, TINY: 1 })
export const Stamp = defineBoxed('Stamp', { is: (value) => value instanceof Date })

export class Named extends GInterface.with({
  properties: { name: param.string() },
  signals: { renamed: signal() },
}) {}
export class Titled extends GInterface.with({ requires: [Named] }) {}
export class Part extends GObject {}

export class Base extends GObject.with({
  properties: { mode: param.enum(['on', 'off']) },
  implements: [Named],
}) {
  static {
    this.register('Base', { abstract: true })
  }
}

const scalars = [
  'int',
  'uint',
  'char',
  'uchar',
  'float',
  'double',
  'int64',
  'uint64',
  'long',
  'ulong',
  'boolean',
  'unichar',
  'pointer',
  'gtype',
  'param',
]

export class Item extends Base.with({
  implements: [Titled],
  properties: {
    ...Object.fromEntries(scalars.map((kind) => [`my-${kind}`, param[kind]()])),
    mode: param.override(Base.findProperty('mode'), { default: 'off' }),
    label: param.string({ blurb: HOSTILE, nick: HOSTILE, deprecated: HOSTILE, constructOnly: true }),
    secret: param.string({ writeOnly: true }),
    size: param.enum(Size, { readOnly: true }),
    access: param.flags(Access),
    bits: param.flags(['x', 'y']),
    odd: param.enum(Odd),
    wide: param.enum(Wide),
    stamp: param.boxed(Stamp),
    next: param.object(() => Item),
    grid: param.array(param.array(param.double())),
    parts: ListStore.param(Part),
    extra: param.variant('a{sv}'),
  },
  signals: {
    sold: signal({
      params: [param.uint({ blurb: 'How many' }), param.object(Part)],
      returns: param.boolean(),
      detailed: true,
      run: 'first',
    }),
  },
}) {
  static {
    this.register('ShopItem', { final: true })
  }
}
