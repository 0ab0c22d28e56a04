import type { Position } from '../error.js'

/** Turns rising offsets into lines and columns, reading the text only once. LF, CRLF and CR each end a line. */
export class LineCounter {
  readonly #text: string
  #offset = 0
  #line = 1
  #lineStart = 0

  constructor(text: string) {
    this.#text = text
  }

  at(offset: number): Position {
    const text = this.#text
    for (let i = this.#offset; i < offset; i++) {
      const code = text.charCodeAt(i)
      if (code === 10 || (code === 13 && text.charCodeAt(i + 1) !== 10)) {
        this.#line++
        this.#lineStart = i + 1
      }
    }
    this.#offset = offset
    return { line: this.#line, column: offset - this.#lineStart + 1 }
  }
}

export const positionAt = (text: string, offset: number): Position => new LineCounter(text).at(offset)
