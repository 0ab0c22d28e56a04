// JSON tokens on top of jsonc-parser's scanner, and the causes of the faults in them.
import type * as Jsonc from 'jsonc-parser'
// scripts/build.js copies this file into dist/ and says why. It is no public path, so package.json pins the version.
// @ts-expect-error The file has no declarations of its own.
import { createScanner } from 'jsonc-parser/lib/esm/impl/scanner.js'
import type { ErrorCode } from '../../base/errors.js'
import { show } from '../../base/show.js'
import { JsonError } from '../error.js'
import { positionAt } from './position.js'
import { compactInteger, type JsonPath } from '../value.js'

/** The longest integer. Converting one takes more than linear time. */
export const MAX_DIGITS = 1000

// In the order of the scanner's SyntaxKind, a const enum that an isolated module cannot import.
const KINDS = [
  'other',
  '{',
  '}',
  '[',
  ']',
  ',',
  ':',
  'null',
  'true',
  'false',
  'string',
  'number',
  'comment',
  'comment',
  'other',
  'other',
  'other',
  'end',
] as const

export type Token = (typeof KINDS)[number]

const isSpace = (code: number): boolean => code === 32 || code === 10 || code === 13 || code === 9

const codePoint = (text: string): string =>
  `U+${text.codePointAt(0)!.toString(16).toUpperCase().padStart(4, '0')}`

/** A cursor over the tokens of a text. */
export class Tokens {
  /** The offsets of the current token. */
  start = 0
  end = 0
  kind: Token = 'other'
  /** Whether comments and trailing commas are allowed. */
  readonly isLenient: boolean
  readonly #text: string
  readonly #scanner: Jsonc.JSONScanner

  constructor(text: string, isLenient = false) {
    this.isLenient = isLenient
    this.#text = text
    this.#scanner = (createScanner as typeof Jsonc.createScanner)(text)
  }

  next(): Token {
    while (this.#scan() === 'comment' && this.isLenient)
      if (this.#scanner.getTokenError()) this.refuse('the comment is not closed before the end of the text')
    return this.kind
  }

  /** Whether a line ends between an earlier offset and the current token. */
  isOnLaterLine(offset: number): boolean {
    return /[\n\r]/.test(this.#text.slice(offset, this.start))
  }

  #scan(): Token {
    // The scanner would build a string of each run of indentation.
    let start = this.end
    while (isSpace(this.#text.charCodeAt(start))) start++
    this.#scanner.setPosition(start)
    this.kind = KINDS[this.#scanner.scan()]!
    this.start = start
    this.end = this.#scanner.getPosition()
    return this.kind
  }

  string(): string {
    if (this.#scanner.getTokenError()) this.#refuseString()
    return this.#scanner.getTokenValue()
  }

  number(): number | bigint {
    const source = this.#text.slice(this.start, this.end)
    if (this.#scanner.getTokenError()) this.refuse(`the number ${show(source)} lacks digits at its end`)
    const following = this.#text.charCodeAt(this.end)
    if (following >= 48 && following <= 57) this.refuse('a number cannot have a leading zero')
    const value = Number(source)
    if (Math.abs(value) <= Number.MAX_SAFE_INTEGER) return value
    const [, sign, digits] = /^(-?)(\d+)(?:\.0+)?$/.exec(source) ?? []
    if (digits === undefined)
      return Number.isFinite(value)
        ? value
        : this.refuse(`the number ${show(source)} is too large for a double`)
    if (digits.length > MAX_DIGITS)
      this.refuse(`the integer has more than the limit of ${MAX_DIGITS} digits`, { code: 'json-limit' })
    return compactInteger(BigInt(sign + digits))
  }

  refuse(cause: string, details: { offset?: number; code?: ErrorCode; path?: JsonPath } = {}): never {
    const { offset = this.start, code = 'invalid-json', path } = details
    throw new JsonError(code, cause, { position: positionAt(this.#text, offset), path })
  }

  /** Refuses the current token, naming the usual slips. */
  unexpected(expected: string): never {
    if (this.kind === 'end') this.refuse(`expected ${expected}, but the text ends`)
    if (this.kind === 'comment') this.refuse('JSON has no comments')
    const source = this.#text.slice(this.start, this.end)
    if (source.startsWith("'")) this.refuse('strings take double quotes, not single quotes')
    if (/^[‘’“”„«]/.test(source)) this.refuse('strings take straight double quotes, not typographic ones')
    if (/^[\p{C}\p{Z}]/u.test(source))
      this.refuse(`expected ${expected}, got the invisible character ${codePoint(source)}`)
    const got = this.kind === 'string' ? `the string ${show(this.#scanner.getTokenValue())}` : show(source)
    return this.refuse(`expected ${expected}, got ${got}`)
  }

  /** The scanner reports only the last fault of a string, and not its place. */
  #refuseString(): never {
    const text = this.#text
    for (let offset = this.start + 1; offset < this.end; offset++) {
      const char = text[offset]!
      if (char < ' ')
        this.refuse(`the control character ${codePoint(char)} must be escaped in a string`, { offset })
      if (char !== '\\' || offset + 1 === text.length) continue
      if (!/^(?:["\\/bfnrt]|u[\da-fA-F]{4})/.test(text.slice(offset + 1, offset + 6)))
        this.refuse('invalid escape in a string; a backslash itself is written \\\\', { offset })
      offset++
    }
    return this.refuse(
      `the string is not closed before the end of the ${this.end < text.length ? 'line' : 'text'}`,
    )
  }
}
