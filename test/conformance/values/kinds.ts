// The kinds of value, and how the scenarios and the driver spell their values.
const signed = (bits: bigint) => [-(2n ** (bits - 1n)), 2n ** (bits - 1n) - 1n] as const
const unsigned = (bits: bigint) => [0n, 2n ** bits - 1n] as const

/** The range of each C integer type. */
export const ranges: Record<string, readonly [bigint, bigint]> = {
  char: signed(8n),
  uchar: unsigned(8n),
  int: signed(32n),
  uint: unsigned(32n),
  long: signed(64n),
  ulong: unsigned(64n),
  int64: signed(64n),
  uint64: unsigned(64n),
}

export const reals = ['float', 'double']
export const numbers = [...Object.keys(ranges), ...reals]
export const scalars = [...numbers, 'boolean', 'enum', 'flags', 'unichar', 'string']
export const references = ['pointer', 'object', 'gtype', 'param', 'variant', 'array']

/** These two types are also in driver.c. */
export const tones = { LOW: -2, MID: 0, HIGH: 1, TOP: 5 }
export const rights = { READ: 1, WRITE: 2, RUN: 8, ROOT: 2 ** 31 }

/** A question's fields by name, or an answer's. */
export type Fields = Record<string, string>

export const items = (list: string) => (list ? list.split(',') : [])

export const readReal = (text: string) => Number(text.replace(/inf$/, 'Infinity'))

export function decode(kind: string, text: string) {
  if (/long|64/.test(kind)) return BigInt(text)
  if (kind === 'boolean') return text === '1'
  if (kind === 'string') return text === 'null' ? null : text.slice(1, -1)
  if (kind === 'unichar') return String.fromCodePoint(Number(text))
  return kind === 'float' ? Math.fround(readReal(text)) : readReal(text)
}

export function encode(kind: string, value): string {
  if (kind === 'boolean') return String(Number(value))
  if (kind === 'string') return value === null ? 'null' : `'${value}'`
  if (kind === 'unichar') return String(value.codePointAt(0))
  return Object.is(value, -0) ? '-0' : String(value)
}

const layouts: Record<string, string[]> = {
  spec: ['kind', 'min', 'max', 'default', 'a', 'b'],
  array: ['kind', 'min', 'max', 'default', 'a', 'b', 'length'],
  convert: ['kind', 'min', 'max', 'default', 'from', 'a'],
  pair: ['from', 'kind'],
  lookup: ['kind', 'members', 'a', 'label'],
  name: ['a'],
  variant: ['a'],
  bits: [],
}

export function readQuestion(line: string): Fields {
  const [op, ...fields] = line.split(';')
  return { op, ...Object.fromEntries(layouts[op].map((name, index) => [name, fields[index]])) }
}

/** C and JavaScript print the same real number with different digits, so those are spelled anew. */
export function readAnswer(question: Fields, line: string): Fields {
  const answer: Fields = Object.fromEntries(line.split(';').map((field) => field.split('=')))
  if (!reals.includes(question.kind)) return answer
  for (const key of ['default', 'validated', 'lax', 'strict']) {
    if (!(key in answer) || ['refused', 'inconvertible'].includes(answer[key])) continue
    answer[key] = items(answer[key])
      .map((item) => encode('double', readReal(item)))
      .join()
  }
  return answer
}
