// Text to values. JSON.parse does the work wherever it can be shown to lose nothing.
import type { Position } from '../error.js'
import { MAX_DEPTH, type JsonPath, type JsonValue } from '../value.js'
import { readDocument } from './grammar.js'
import { positionAt } from './position.js'
import { Tokens } from './tokens.js'

const [QUOTE, PLUS, DOT, SLASH, COLON, BACKSLASH, LOWER_E] = [34, 43, 46, 47, 58, 92, 101]
const [OPEN_BRACE, CLOSE_BRACE, LOWER_CASE] = [123, 125, 32]
/** Fifteen digits stay below 2^53, and with an exponent of two digits far below infinity. */
const [SAFE_DIGITS, SAFE_EXPONENT_DIGITS] = [15, 2]
/** Up to this length, an attempt of JSON.parse costs little memory, however deep the text nests. */
const MOST_UNSCANNED = 2 ** 22

function skipDigits(text: string, from: number): number {
  let end = from
  for (let code = text.charCodeAt(end); code >= 48 && code <= 57;) code = text.charCodeAt(++end)
  return end
}

/** The offset of the quote that closes the string opened at `start`, or -1. */
function closingQuote(text: string, start: number): number {
  for (let end = text.indexOf('"', start + 1); ; end = text.indexOf('"', end + 1)) {
    let before = end - 1
    while (text.charCodeAt(before) === BACKSLASH) before--
    if ((end - before) % 2 === 1) return end
  }
}

/** How many members the text spells, or -1 if it is too deep, has a comment or has a number that JSON.parse might spoil. */
function scan(text: string): number {
  let members = 0
  let depth = 0
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i)
    if (code < QUOTE) continue
    if (code === QUOTE) {
      i = closingQuote(text, i)
      if (i < 0) return -1
    } else if (code === COLON) members++
    else if (code === SLASH) return -1
    else if (code >= 48 && code <= 57) {
      let end = skipDigits(text, i)
      // Sixteen digits that start below 9 are safe too, which covers times in microseconds.
      if (end - i > (code < 57 ? SAFE_DIGITS + 1 : SAFE_DIGITS)) return -1
      if (text.charCodeAt(end) === DOT) end = skipDigits(text, end + 1)
      if ((text.charCodeAt(end) | LOWER_CASE) === LOWER_E) {
        const exponent = end + (text.charCodeAt(end + 1) === PLUS ? 2 : 1)
        end = skipDigits(text, exponent)
        if (end - exponent > SAFE_EXPONENT_DIGITS) return -1
      }
      i = end - 1
    } else if ((code | LOWER_CASE) === OPEN_BRACE) {
      // A bracket differs from its brace as a capital does from its small letter.
      if (++depth > MAX_DEPTH) return -1
    } else if ((code | LOWER_CASE) === CLOSE_BRACE) depth--
  }
  return members
}

/** The colons behind a quote or a space: one for each member, and seldom more. Much quicker than `scan`. */
function mostMembers(text: string): number {
  let count = 0
  for (let at = text.indexOf(':'); at >= 0; at = text.indexOf(':', at + 1))
    if (text.charCodeAt(at - 1) <= QUOTE) count++
  return count
}

/** What a result of JSON.parse tells about its text. */
class Survey {
  members = 0
  /** It is too deep, or has a number that may have been rounded. */
  needsScan = false

  add(value: unknown, depth: number): void {
    if (typeof value === 'object' && value !== null) this.#addContainer(value, depth)
    else if (typeof value === 'number' && Math.abs(value) > Number.MAX_SAFE_INTEGER) this.needsScan = true
  }

  // Apart from `add`, which V8 can then inline.
  #addContainer(value: object, depth: number): void {
    if (depth === MAX_DEPTH) this.needsScan = true
    else if (Array.isArray(value)) for (const item of value) this.add(item, depth + 1)
    else {
      for (const name in value) {
        // V8 makes this spelling free inside for-in, unlike Object.hasOwn.
        if (!Object.prototype.hasOwnProperty.call(value, name)) continue
        this.members++
        this.add(value[name as keyof object], depth + 1)
      }
    }
  }
}

function parseNatively(text: string): JsonValue | undefined {
  let spelled = text.length > MOST_UNSCANNED ? scan(text) : undefined
  if (spelled === -1) return undefined
  let value: JsonValue
  try {
    value = JSON.parse(text) as JsonValue
  } catch {
    // The tokenizer finds the place and the cause.
    return undefined
  }
  const survey = new Survey()
  survey.add(value, 0)
  // A duplicate leaves fewer members than the text spells.
  spelled ??= !survey.needsScan && survey.members === mostMembers(text) ? survey.members : scan(text)
  return survey.members === spelled ? value : undefined
}

/** The value of JSON text. An integer beyond 2^53 is a bigint, unless it has an exponent. */
export function parseJson(text: string, isLenient = false): JsonValue {
  const value = parseNatively(text)
  return value === undefined ? readDocument(new Tokens(text, isLenient)) : value
}

/** The path of the last value that begins ahead of the fault in invalid text. */
export function pathOfFault(text: string, isLenient = false): JsonPath {
  let last: JsonPath = []
  try {
    readDocument(new Tokens(text, isLenient), {
      value: (here) => void (last = [...here]),
      added: (container, key) => void Reflect.set(container, key, null),
    })
  } catch {
    // The caller has this error already.
  }
  return last
}

/** Where the value at a path starts in valid text; for a missing value, its nearest ancestor. */
export function locate(text: string, path: JsonPath, isLenient = false): Position | undefined {
  const tokens = new Tokens(text, isLenient)
  let offset: number | undefined
  let matched = -1
  try {
    readDocument(tokens, {
      value(here) {
        if (here.length !== matched + 1 || !here.every((step, i) => step === path[i])) return
        matched++
        offset = tokens.start
      },
      // Only the place is wanted, and a second copy of a large document may not fit.
      added: (container, key) => void Reflect.set(container, key, null),
    })
  } catch {
    return undefined
  }
  return offset === undefined ? undefined : positionAt(text, offset)
}
