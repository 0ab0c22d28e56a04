// The deliberate differences of docs/reference/gobject.md. Each rule turns GLib's answer into ours, or
// returns nothing where it does not apply. None of them calls the library.
import { decode, encode, items, ranges, reals, rights, scalars, tones, type Fields } from './kinds.js'

type Rule = (question: Fields, answer: Fields) => Fields | false

const both = (result: string) => ({ lax: result, strict: result })
const isNumeric = (kind: string) => scalars.includes(kind) && kind !== 'string' && kind !== 'unichar'
const clamp = <T>(value: T, min: T, max: T) => (value < min ? min : value > max ? max : value)
const isCharacter = (code: number) => code < 0xd800 || code > 0xdfff

function defaultOf({ kind, min, max, default: given }: Fields): string {
  if (given !== '-') return given
  return kind === 'unichar' ? '0' : encode(kind, clamp(0, decode(kind, min), decode(kind, max)))
}

/** Puts the default in the place of each value that `isLost` picks. */
function resetting(question: Fields, answer: Fields, isLost: (item: string) => boolean): Fields | false {
  if (!('validated' in answer)) return false
  const given = items(question.a)
  const validated = items(answer.validated).map((item, index) =>
    index < given.length && isLost(given[index]) ? defaultOf(question) : item,
  )
  return { ...answer, validated: validated.join() }
}

/** The source of a conversion without its fraction. It is a number only if it is not finite. */
function whole({ from, a }: Fields): bigint | number {
  if (!reals.includes(from)) return BigInt(a)
  const value = decode(from, a)
  return Number.isFinite(value) ? BigInt(Math.trunc(value)) : value
}

const mask = BigInt(Object.values(rights).reduce((sum, bit) => sum + bit))

/** What a conversion between two numeric kinds gives when it goes by the value rather than by its bits. */
function byValue(question: Fields): Fields {
  const { kind, from, a, min, max } = question
  const exact = Number(decode(from, a))
  const value = whole(question)
  if (kind === 'boolean') return both(exact ? '1' : '0')
  if (Number.isNaN(exact)) return both('refused')
  if (kind === 'enum') return both(Object.values(tones).includes(Number(value)) ? String(value) : 'refused')
  if (kind === 'flags') {
    const bits = typeof value === 'bigint' ? BigInt(Number(value)) : 0n
    const fits = value >= -(2 ** 31) && value < 2 ** 32 && (BigInt.asUintN(32, bits) & ~mask) === 0n
    return { lax: String(bits & mask), strict: fits ? String(bits & mask) : 'refused' }
  }
  const wanted = kind === 'float' ? Math.fround(exact) : kind === 'double' ? exact : value
  const result = clamp(wanted, decode(kind, min), decode(kind, max))
  return { lax: encode(kind, result), strict: result === wanted ? encode(kind, result) : 'refused' }
}

const isNumericConversion = ({ op, from, kind }: Fields) =>
  op === 'convert' && isNumeric(from) && isNumeric(kind)

export const differences: Record<string, Rule> = {
  'there is no CONSTRUCT flag': ({ op }, answer) =>
    op === 'bits' && Object.fromEntries(Object.entries(answer).filter(([name]) => name !== 'CONSTRUCT')),

  'isDefault uses no epsilon': ({ op, kind, a }, answer) =>
    op === 'spec' &&
    reals.includes(kind) &&
    decode(kind, a) !== Number(answer.default) && { ...answer, isDefault: '0' },

  'NaN validates to the default': (question, answer) =>
    reals.includes(question.kind) && resetting(question, answer, (item) => item === 'nan'),

  'an invalid unichar validates to the default': (question, answer) =>
    question.kind === 'unichar' && resetting(question, answer, (item) => !isCharacter(Number(item))),

  'a unichar is a string with a type of its own': ({ op, from, kind, a }) => {
    if (!from || (from === 'unichar') === (kind === 'unichar')) return false
    if (op === 'pair') return { converts: kind === 'string' ? '1' : '0' }
    return both(kind === 'string' ? encode(kind, decode(from, a)) : 'inconvertible')
  },

  'a pointer converts to and from anything': ({ op, from, kind }) =>
    op === 'pair' && (from === 'pointer' || kind === 'pointer') && { converts: '1' },

  'reals convert to and from booleans, enums and flags, and those two to booleans': (question, answer) => {
    const ends = [question.from, question.kind]
    const isAdded =
      (ends.some((end) => reals.includes(end)) &&
        ends.some((end) => ['boolean', 'enum', 'flags'].includes(end))) ||
      (['enum', 'flags'].includes(question.from) && question.kind === 'boolean')
    return isAdded && ('converts' in answer ? { converts: '1' } : byValue(question))
  },

  'numbers saturate instead of wrapping': (question, answer) => {
    const range = ranges[question.kind === 'enum' ? 'int' : question.kind]
    if (!isNumericConversion(question) || !range || answer.lax === 'inconvertible') return false
    return (whole(question) < range[0] || whole(question) > range[1]) && byValue(question)
  },

  'a number beyond 32 bits is no strict flags value, and keeps 53 bits': (question) =>
    isNumericConversion(question) &&
    question.kind === 'flags' &&
    (whole(question) < -(2 ** 31) || whole(question) >= 2 ** 32) &&
    byValue(question),

  'a negative 32-bit number is a flags value with the top bit': (question) =>
    isNumericConversion(question) && question.kind === 'flags' && whole(question) < 0 && byValue(question),

  'NaN converts to no number': (question) =>
    isNumericConversion(question) && question.a === 'nan' && question.kind !== 'boolean' && both('refused'),

  'a number that names no member converts to no enum': ({ op, kind }, answer) =>
    op === 'convert' && kind === 'enum' && answer.strict === 'refused' && both('refused'),

  'reals and booleans become strings as JavaScript spells them': ({ op, from, kind, a }) =>
    op === 'convert' &&
    kind === 'string' &&
    [...reals, 'boolean'].includes(from) &&
    both(`'${decode(from, a)}'`),
}
