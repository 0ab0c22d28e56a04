// The one place where bytes become text.
import { refuseArgument } from '../../base/arguments.js'
import { JsonError } from '../error.js'
import { positionAt } from './position.js'
import { checkSize } from './size.js'

/** JSON text, or its bytes in UTF-8 or UTF-16. */
export type JsonInput = string | Uint8Array | ArrayBuffer

export type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be'

/** A view of the bytes, or undefined for anything else. `instanceof` would miss those of another realm. */
export function asBytes(input: unknown): Uint8Array | undefined {
  const tag = Object.prototype.toString.call(input)
  if (tag === '[object Uint8Array]') return input as Uint8Array
  return tag === '[object ArrayBuffer]' ? new Uint8Array(input as ArrayBuffer) : undefined
}

/** JSON starts with an ASCII character, so zero bytes give the encoding away even without a mark. */
function detectEncoding([a, b, c, d]: Uint8Array): Encoding {
  const zeroFirst = a === 0 && b === 0
  const zeroLast = c === 0 && d === 0
  if (zeroFirst || (zeroLast && (b === 0 || (a === 0xff && b === 0xfe)))) {
    const cause =
      zeroFirst && zeroLast
        ? 'the data starts with zero bytes and is not text'
        : 'the text is UTF-32; save it as UTF-8'
    throw new JsonError('invalid-json', cause, { position: { line: 1, column: 1 } })
  }
  if (a === 0 || (a === 0xfe && b === 0xff)) return 'utf-16be'
  return b === 0 || (a === 0xff && b === 0xfe) ? 'utf-16le' : 'utf-8'
}

const MARK_BYTES = { 'utf-8': [0xef, 0xbb, 0xbf], 'utf-16le': [0xff, 0xfe], 'utf-16be': [0xfe, 0xff] }
const REPLACEMENT_BYTES = { 'utf-8': [0xef, 0xbf, 0xbd], 'utf-16le': [0xfd, 0xff], 'utf-16be': [0xff, 0xfd] }

// A tool that adds a mark to text that has one leaves two.
const withoutMark = (text: string): string =>
  text.charCodeAt(0) === 0xfeff ? text.replace(/^\ufeff+/, '') : text

/** The decoder names no place, so this looks for the first U+FFFD that the bytes do not spell out. */
function badBytes(bytes: Uint8Array, encoding: Encoding): JsonError {
  const text = new TextDecoder(encoding, { ignoreBOM: true }).decode(bytes)
  let index = 0
  for (let offset = 0; ; index++) {
    const code = text.charCodeAt(index)
    const replaced =
      code === 0xfffd && REPLACEMENT_BYTES[encoding].some((byte, i) => bytes[offset + i] !== byte)
    if (replaced || index >= text.length) {
      const before = withoutMark(text.slice(0, index))
      const cause =
        encoding === 'utf-8'
          ? `the byte 0x${bytes[offset]?.toString(16).toUpperCase()} is not valid UTF-8; if the text is in a legacy code page such as Windows-1252, save it as UTF-8`
          : 'the UTF-16 text holds half a character; it is damaged or cut short'
      return new JsonError('invalid-json', cause, { position: positionAt(before, before.length) })
    }
    if (encoding !== 'utf-8') offset += 2
    else offset += code < 0x80 ? 1 : code < 0x800 || (code >= 0xd800 && code < 0xe000) ? 2 : 3
  }
}

export function encodingOf(input: JsonInput): Encoding {
  return typeof input === 'string' ? 'utf-8' : detectEncoding(asBytes(input)!)
}

/** The byte-order marks that `decodeText` takes off. */
export function marksOf(input: JsonInput): string {
  if (typeof input === 'string') return /^\ufeff*/.exec(input)![0]
  const bytes = asBytes(input)!
  const mark = MARK_BYTES[detectEncoding(bytes)]
  let length = 0
  while (bytes[length] === mark[length % mark.length]) length++
  return '\ufeff'.repeat(Math.floor(length / mark.length))
}

/** The text without its byte-order mark. A code page is never guessed. */
export function decodeText(input: JsonInput, maxSize?: number): string {
  if (typeof input === 'string') {
    checkSize(input.length, maxSize)
    return withoutMark(input)
  }
  const bytes =
    asBytes(input) ?? refuseArgument('Reading JSON', 'a string, a Uint8Array or an ArrayBuffer', input)
  checkSize(bytes.length, maxSize)
  const encoding = detectEncoding(bytes)
  const decoder = new TextDecoder(encoding, { fatal: true })
  try {
    return withoutMark(decoder.decode(bytes))
  } catch {
    throw badBytes(bytes, encoding)
  }
}
