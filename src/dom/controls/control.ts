/** An element that `bindControl` can bind. */
export type FormControl = HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement

/** One widget, or one group of them, seen as a holder of a value. */
export interface Control {
  /** Whether the user types into it, so that the same value has many spellings and many half-way states. */
  readonly isTyped: boolean
  /**
   * The value that it shows: undefined if it shows none, SKIP if it has nothing to say.
   * `current` supplies the parts of a value that the control does not cover.
   */
  read(current: unknown): unknown
  show(value: unknown): void
}
