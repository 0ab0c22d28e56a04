import { spellFlags } from '../../base/spell-flags.js'
import { GType, type Enumeration, type FlagSet, type ParamSpec } from '../../core.js'
import { byKind, type KindTable } from '../../paramspec/kinds.js'
import { askedType, dateCodec } from './date-codec.js'
import { schemaCodec } from './schema-codec.js'

/** Turns values into text and back. For text that spells no value, `parse` gives undefined or throws. */
export interface Codec {
  format(this: void, value: unknown): string
  /** @param shown The value that the text was edited from. It supplies what the text leaves out. */
  parse(this: void, text: string, shown?: unknown): unknown
}

/** The element that the text is for. */
export interface TextHolder {
  readonly type: string
  readonly step?: string
  getAttribute?(name: string): string | null
}

export const isNumeric = ({ type }: TextHolder): boolean => type === 'number' || type === 'range'

// Stricter than `Number`, which takes '', '0x1f' and '1e999'.
function parseNumber(text: string): number | undefined {
  const word = text.trim()
  if (/^[+-]?Infinity$/.test(word)) return Number(word)
  const isDecimal = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(word)
  return isDecimal && Number.isFinite(Number(word)) ? Number(word) : undefined
}

/** The fewest digits that give the same single-precision number: 0.1, not 0.10000000149011612. */
function formatFloat(value: unknown): string {
  for (let digits = 1; digits <= 9; digits++) {
    const short = Number((value as number).toPrecision(digits))
    if (Math.fround(short) === value) return String(short)
  }
  return String(value)
}

function parseBigInt(text: string): bigint | undefined {
  const digits = /^([+-]?\d+)(\.0*)?$/.exec(text.trim())?.[1]
  return digits === undefined ? undefined : BigInt(digits)
}

function parseMember(members: Enumeration, text: string): string | number | undefined {
  const member = members.fromValue(text) ?? members.fromNick(text) ?? members.fromName(text)
  return member ? member.value : parseNumber(text)
}

function parseFlags(flags: FlagSet, text: string): number | undefined {
  if (text.trim() === '') return 0
  let value = 0
  for (const word of flags.fromNick(text) ? [text] : text.split(/[|,]/)) {
    const bits = parseMember(flags, word.trim())
    if (typeof bits !== 'number' || bits !== bits >>> 0) return undefined
    value |= bits
  }
  return value >>> 0
}

const unspelled = (): undefined => undefined

/** The inputs that would drop the text of a day. */
const DAYLESS = ['color', 'datetime-local', 'month', 'number', 'range', 'time', 'week']

const CODECS: KindTable<Codec | undefined, [holder: TextHolder]> = {
  boolean(_, holder) {
    const words = isNumeric(holder) ? ['0', '1'] : ['false', 'true']
    return {
      format: (value) => words[Number(value)]!,
      parse: (text) => [false, true][words.indexOf(text.trim())],
    }
  },
  numeric: ({ valueType, min }) => ({
    format: valueType === GType.FLOAT ? formatFloat : String,
    parse: typeof min === 'bigint' ? parseBigInt : parseNumber,
  }),
  string: ({ nullable }) => ({
    format: (value) => (value as string | null) ?? '',
    parse: (text) => (text === '' && nullable ? null : text),
  }),
  unichar: () => ({
    format: (value) => (value === '\0' ? '' : (value as string)),
    parse: (text) => text || '\0',
  }),
  enum(spec, holder) {
    const members = spec.enumeration as Enumeration
    return {
      format: (value) =>
        (typeof value === 'number' && !isNumeric(holder) && members.fromValue(value)?.nick) || String(value),
      parse: (text) => parseMember(members, text),
    }
  },
  flags: ({ enumeration }, holder) => ({
    format: isNumeric(holder) ? String : (value) => spellFlags(enumeration, value as number, 'nick'),
    parse: (text) => parseFlags(enumeration, text),
  }),
  date: dateCodec,
  day: (_, holder) =>
    DAYLESS.includes(askedType(holder))
      ? undefined
      : { format: String, parse: (text) => text.trim() || undefined },
  schema: schemaCodec,
  record: unspelled,
  array: unspelled,
  variant: unspelled,
  boxed: unspelled,
  object: unspelled,
  ref: unspelled,
  list: unspelled,
  pointer: unspelled,
  gtype: unspelled,
  param: unspelled,
  custom: unspelled,
}

/** How a kind of value is spelled, if it has a spelling. Null is empty text. */
export function codecOf(spec: ParamSpec, holder: TextHolder = { type: 'text' }): Codec | undefined {
  const codec = byKind(CODECS, spec, holder)
  if (!codec || !spec.$resolved.$addsNull) return codec
  return {
    format: (value) => (value === null ? '' : codec.format(value)),
    parse: (text, shown) => codec.parse(text, shown) ?? (text.trim() === '' ? null : undefined),
  }
}
