// What people type in place of a name, a number or a boolean.
import { MAX_DIGITS } from '../text/tokens.js'
import { compactInteger } from '../value.js'

/**
 * A name without its case and separators. Those that carry meaning stay: one between digits ("1.5" is not "15")
 * and one in front ("-1", or a member switched off as "_size").
 */
export function looseName(text: string): string {
  const words = text
    .trim()
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s\p{Pd}_.]+/gu, '-')
  return words.replace(/(?<=\D)-|(?<=\d)-(?!\d)/g, '')
}

/** The number that a string spells, or `json` itself. An integer beyond 2^53 is a bigint. */
export function unquoteNumber(json: unknown): unknown {
  if (typeof json !== 'string' || json.length > MAX_DIGITS) return json
  const text = json.trim()
  if (!/^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i.test(text)) return json
  const value = Number(text)
  if (Math.abs(value) <= Number.MAX_SAFE_INTEGER) return value
  if (/^[+-]?\d+$/.test(text)) return compactInteger(BigInt(text))
  return Number.isFinite(value) ? value : json
}

/** The boolean that a string spells, or `json` itself. */
export function unquoteBoolean(json: unknown): unknown {
  const word = typeof json === 'string' && json.trim().toLowerCase()
  return word === 'true' || (word === 'false' ? false : json)
}

export const ambiguity = (text: string, names: readonly string[]): string =>
  `${text} could mean ${names.map((name) => JSON.stringify(name)).join(' or ')}: spell it exactly`
