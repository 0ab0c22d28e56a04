// The space, commas and comments between the entries of an array or an object.
import { endOfComment, type Entry, type Source } from './source.js'

/** How a container spaces its entries. */
export interface Look {
  /** Each entry has a line of its own. */
  readonly isSpread: boolean
  /** Otherwise: what stands inside the brackets, and behind a comma. */
  readonly pad: string
  readonly gap: string
  readonly colon: string
  /** One level of indentation. */
  readonly step: string
  readonly lineEnd: string
}

/** What belongs to an entry besides its text: the lines above it, and the rest of its own line. */
export interface Trivia {
  readonly ahead: string
  readonly beforeComma: string
  readonly behind: string
}

/** An entry of a container that is being written. */
export interface Piece {
  readonly text: string
  /** Its position in the old container, if it was there. */
  readonly position?: number | undefined
  /** What it brings from another container. */
  readonly trivia?: Trivia | undefined
}

const NO_TRIVIA: Trivia = { ahead: '', beforeComma: '', behind: '' }

const hasLineEnd = (text: string): boolean => /[\r\n]/.test(text)
const spaceAhead = (text: string): string => text.slice(0, text.length - text.trimStart().length)
const lastLine = (space: string): string =>
  space.slice(Math.max(space.lastIndexOf('\n'), space.lastIndexOf('\r')) + 1)

/** The offset of the first line end outside a comment, or -1. */
function firstLineEnd(trivia: string): number {
  for (let at = 0; at < trivia.length; at = trivia[at] === '/' ? endOfComment(trivia, at) : at + 1)
    if (trivia[at] === '\n' || trivia[at] === '\r') return at
  return -1
}

export function lookOf(source: Source | undefined, isPretty: boolean): Look {
  const text = source?.text ?? ''
  const look = {
    isSpread: isPretty || hasLineEnd(text),
    pad: '',
    gap: isPretty ? ' ' : '',
    colon: isPretty ? (source ? ': ' : ' : ') : ':',
    step: '  ',
    lineEnd: /\r\n?|\n/.exec(text)?.[0] ?? '\n',
  }
  return source && look.isSpread ? { ...look, colon: ': ', gap: ' ' } : look
}

/** Text whose lines were indented from one margin, indented from another. */
export function indent(text: string, from: string, to: string, lineEnd: string): string {
  return text.replace(/(?:\r\n?|\n)([ \t]*)(?=([^]?))/g, (_, margin: string, next: string) => {
    const isBlank = next === '\n' || next === '\r'
    return lineEnd + (!isBlank && margin.startsWith(from) ? to + margin.slice(from.length) : margin)
  })
}

/** A new container. */
export function enclose(brackets: string, texts: readonly string[], margin: string, look: Look): string {
  if (texts.length === 0) return brackets
  const line = look.lineEnd + margin
  const [first, between, last] = look.isSpread
    ? [line + look.step, line + look.step, line]
    : [look.pad, look.gap, look.pad]
  return brackets[0]! + first + texts.join(`,${between}`) + last + brackets[1]!
}

/** A container in a source. */
export class Layout {
  readonly entries: readonly Entry[]
  readonly look: Look
  readonly #source: Source
  readonly #at: number
  /** The offset of the closing bracket. */
  readonly #close: number
  #positions: Map<string | number, number> | undefined

  /** @param around Supplies what the container does not show. */
  constructor(source: Source, at: number, around: Look) {
    this.#source = source
    this.#at = at
    this.#close = source.endOf(at) - 1
    this.entries = source.entriesOf(at)
    this.look = this.#findLook(around)
  }

  /** The position of the member with a name, or of the item at an offset. */
  positionOf(key: string | number): number | undefined {
    this.#positions ??= new Map(this.entries.map(({ name, at }, position) => [name ?? at, position]))
    return this.#positions.get(key)
  }

  /** The indentation of the line that a new entry stands in. */
  get margin(): string {
    const last = this.entries.at(-1)
    if (last) return this.#source.marginAt(last.from)
    return this.#source.marginAt(this.#at) + (this.look.isSpread ? this.look.step : '')
  }

  triviaOf(position: number): Trivia {
    const { beforeComma, behind } = this.#gapBehind(position)
    return { ahead: this.#gapBehind(position - 1).ahead, beforeComma, behind }
  }

  /** The container with these entries. */
  with(pieces: readonly Piece[]): string {
    const { text } = this.#source
    const { entries } = this
    const parts = [text[this.#at]!]
    const opening = this.#gapBehind(-1)
    const closing = this.#gapBehind(entries.length - 1)
    const { isSpread, lineEnd, pad, gap } = this.look
    const between = isSpread ? lineEnd + this.margin : gap
    const first =
      entries.length > 0
        ? spaceAhead(opening.ahead).replace(/^\s*(?=\r\n|(?<!\r)\n)/, '')
        : isSpread
          ? between
          : pad
    let behind = opening.behind
    let own = NO_TRIVIA
    // What follows a comment that ran to the end of its line must start a new one.
    const endLine = (next: string): void => {
      parts.push(behind, behind.includes('//') && firstLineEnd(next) !== 0 ? lineEnd + this.margin : '', next)
    }
    for (let index = 0; index < pieces.length; index++) {
      const { position, trivia = NO_TRIVIA, text: entry } = pieces[index]!
      const before = pieces[index - 1]?.position
      if (position !== undefined && before === position - 1) {
        parts.push(text.slice(entries[before]!.to, entries[position]!.from))
      } else {
        if (index > 0) parts.push(own.beforeComma, ',')
        const { ahead } = position === undefined ? trivia : this.#gapBehind(position - 1)
        const keepsSpace = position !== undefined && (position === 0) === (index === 0)
        endLine(keepsSpace ? ahead : (index === 0 ? first : between) + ahead.trimStart())
      }
      parts.push(entry)
      if (position !== undefined && pieces[index + 1]?.position === position + 1) continue
      own = position === undefined ? trivia : this.#gapBehind(position)
      behind = own.behind
    }
    let last = closing.ahead
    if (pieces.length === 0) {
      if (entries.length > 0 && (behind + last).trim() === '') behind = last = ''
    } else {
      const hasComma = entries.length > 0 && text[this.#source.skip(entries.at(-1)!.to)] === ','
      if (hasComma || own.beforeComma.trim() !== '') parts.push(own.beforeComma)
      if (hasComma) parts.push(',')
      if (entries.length === 0 && firstLineEnd(last) < 0)
        last = last.trimEnd() + (isSpread ? lineEnd + this.#source.marginAt(this.#at) : pad)
    }
    endLine(last)
    parts.push(text[this.#close]!)
    return parts.join('')
  }

  /** Shares out the text behind an entry, or for -1 behind the opening bracket. `ahead` goes to what follows. */
  #gapBehind(position: number): Trivia {
    const { text } = this.#source
    const from = this.entries[position]?.to ?? this.#at + 1
    const comma = this.#source.skip(from)
    const hasComma = text[comma] === ','
    const beforeComma = hasComma ? text.slice(from, comma) : ''
    const rest = text.slice(hasComma ? comma + 1 : from, this.entries[position + 1]?.from ?? this.#close)
    const lineEnd = firstLineEnd(rest)
    if (lineEnd >= 0) return { beforeComma, behind: rest.slice(0, lineEnd), ahead: rest.slice(lineEnd) }
    if (hasComma || position < 0) return { beforeComma, behind: '', ahead: rest }
    const comments = rest.trimEnd()
    return { beforeComma: comments, behind: '', ahead: rest.slice(comments.length) }
  }

  #findLook(around: Look): Look {
    const { entries } = this
    const last = entries.at(-1)
    if (!last) return hasLineEnd(this.#source.textAt(this.#at)) ? { ...around, isSpread: true } : around
    const first = spaceAhead(this.#gapBehind(-1).ahead)
    const space = spaceAhead(this.#gapBehind(entries.length - 2).ahead)
    const spelled = last.name === undefined ? '' : this.#source.colonOf(last)
    const colon = /^[ \t]*:[ \t]?$/.test(spelled) ? spelled : around.colon
    const usualGap = last.name === undefined ? around.gap : colon.endsWith(' ') ? ' ' : ''
    if (!hasLineEnd(space)) {
      const pad = hasLineEnd(first) ? '' : first
      return { ...around, isSpread: false, colon, pad, gap: entries.length > 1 ? space : usualGap }
    }
    const step = lastLine(space).slice(this.#source.marginAt(this.#at).length)
    return { ...around, isSpread: true, colon, gap: usualGap, step: step || around.step }
  }
}
