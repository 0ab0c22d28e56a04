// Finds places in text that the parser has accepted. A value is known by the offset of its first character.
import { isContainer } from '../../base/plain.js'
import { parseJson } from '../text/parse.js'
import type { JsonValue } from '../value.js'

const [LF, CR, SPACE, QUOTE, STAR, COMMA, SLASH, BACKSLASH] = [10, 13, 32, 34, 42, 44, 47, 92]
const [OPEN_BRACE, CLOSE_BRACE, LOWER_CASE] = [123, 125, 32]
/** The end of a shorter container is found again by scanning. */
const LONG = 256

// A bracket differs from its brace as a capital does from its small letter.
const opens = (code: number): boolean => (code | LOWER_CASE) === OPEN_BRACE
const closes = (code: number): boolean => (code | LOWER_CASE) === CLOSE_BRACE

/** A member or an item. */
export interface Entry {
  /** Undefined for an item. */
  readonly name: string | undefined
  /** The offsets of its first character, of its value, and behind its value. */
  readonly from: number
  readonly at: number
  readonly to: number
}

/** The offset behind the comment that starts at `at`. A line comment does not include the end of its line. */
export function endOfComment(text: string, at: number): number {
  if (text.charCodeAt(at + 1) === STAR) return text.indexOf('*/', at + 2) + 2
  let end = at
  while (end < text.length && text.charCodeAt(end) !== LF && text.charCodeAt(end) !== CR) end++
  return end
}

export class Source {
  readonly text: string
  /** False for text that only stands in for a plain value. */
  readonly isText: boolean
  readonly #ends = new Map<number, number>()
  #lines: number[] | undefined
  #isStrict: boolean | undefined

  constructor(text: string, isText: boolean) {
    this.text = text
    this.isText = isText
  }

  get root(): number {
    return this.skip(0)
  }

  /** Whether it has neither comments nor trailing commas. */
  get isStrict(): boolean {
    try {
      if (this.#isStrict === undefined) JSON.parse(this.text)
      return (this.#isStrict ??= true)
    } catch {
      return (this.#isStrict = false)
    }
  }

  /** The first offset from `at` on that is neither space nor comment. */
  skip(from: number): number {
    const { text } = this
    for (let at = from; ;) {
      const code = text.charCodeAt(at)
      if (code <= SPACE) at++
      else if (code === SLASH) at = endOfComment(text, at)
      else return at
    }
  }

  /** The offset behind a value. */
  endOf(at: number): number {
    const { text } = this
    let code = text.charCodeAt(at)
    if (code === QUOTE) return this.#endOfString(at)
    if (opens(code)) return this.#ends.get(at) ?? this.#endOfContainer(at)
    let end = at
    while (code > SPACE && code !== COMMA && code !== SLASH && !closes(code)) code = text.charCodeAt(++end)
    return end
  }

  textAt(at: number): string {
    return this.text.slice(at, this.endOf(at))
  }

  valueAt(at: number): JsonValue {
    return parseJson(this.textAt(at), true)
  }

  /** Whether the value is an array or an object, as `value` is. */
  isLike(at: number, value: unknown): boolean {
    return isContainer(value) && this.text[at] === (Array.isArray(value) ? '[' : '{')
  }

  entriesOf(container: number): Entry[] {
    const isObject = this.text[container] === '{'
    const entries: Entry[] = []
    for (let from = this.skip(container + 1); !closes(this.text.charCodeAt(from));) {
      const at = isObject ? this.#behindName(from) : from
      const to = this.endOf(at)
      entries.push({ name: isObject ? this.#nameAt(from) : undefined, from, at, to })
      from = this.#following(to)
    }
    return entries
  }

  /** The text between a member's name and its value. */
  colonOf({ from, at }: Entry): string {
    return this.text.slice(this.#endOfString(from), at)
  }

  /**
   * Walks the text beside the value that it spells, and tells where each object and its container stand.
   * Returns the offset behind the value.
   */
  pair(
    value: unknown,
    at: number,
    parent: number,
    visit: (json: object, at: number, parent: number) => void,
  ) {
    if (!this.isLike(at, value)) return this.endOf(at)
    const { text } = this
    const isObject = !Array.isArray(value)
    if (isObject) visit(value as object, at, parent)
    let from = this.skip(at + 1)
    for (let index = 0; !closes(text.charCodeAt(from)); index++) {
      const inner = isObject ? this.#behindName(from) : from
      const end: number = opens(text.charCodeAt(inner))
        ? this.pair(
            (value as Record<string, unknown>)[isObject ? this.#nameAt(from) : index],
            inner,
            at,
            visit,
          )
        : this.endOf(inner)
      from = this.#following(end)
    }
    if (from - at > LONG) this.#ends.set(at, from + 1)
    return from + 1
  }

  /** The indentation of the line that holds an offset. */
  marginAt(at: number): string {
    const { text } = this
    const lines = (this.#lines ??= lineStarts(text))
    let [low, high] = [0, lines.length - 1]
    while (low < high) {
      const middle = (low + high + 1) >> 1
      if (lines[middle]! <= at) low = middle
      else high = middle - 1
    }
    let end = lines[low]!
    while (text[end] === ' ' || text[end] === '\t') end++
    return text.slice(lines[low], end)
  }

  #following(end: number): number {
    const at = this.skip(end)
    return this.text.charCodeAt(at) === COMMA ? this.skip(at + 1) : at
  }

  #behindName(from: number): number {
    return this.skip(this.skip(this.#endOfString(from)) + 1)
  }

  #nameAt(from: number): string {
    const name = this.text.slice(from + 1, this.#endOfString(from) - 1)
    return name.includes('\\') ? (JSON.parse(`"${name}"`) as string) : name
  }

  #endOfString(at: number): number {
    const { text } = this
    let end = at + 1
    for (let code; (code = text.charCodeAt(end)) !== QUOTE;) end += code === BACKSLASH ? 2 : 1
    return end + 1
  }

  #endOfContainer(container: number): number {
    const { text } = this
    const open: number[] = []
    for (let at = container; ;) {
      const code = text.charCodeAt(at)
      if (code === QUOTE) at = this.#endOfString(at)
      else if (code === SLASH) at = endOfComment(text, at)
      else if (opens(code)) open.push(at++)
      else if (closes(code)) {
        const first = open.pop()!
        if (++at - first > LONG) this.#ends.set(first, at)
        if (open.length === 0) return at
      } else at++
    }
  }
}

function lineStarts(text: string): number[] {
  const starts = [0]
  for (const lineEnd = /[\r\n]+/g; lineEnd.test(text);) starts.push(lineEnd.lastIndex)
  return starts
}
