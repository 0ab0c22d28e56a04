/** Stands in a draft for text that did not convert, where the bare text would pass as a value. It is never valid. */
export class Unconverted {
  readonly #text: string

  constructor(text: string) {
    this.#text = text
  }

  toString(): string {
    return this.#text
  }
}
