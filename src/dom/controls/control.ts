import type { Defer } from '../shared/lifetime.js'

/** An element that `bindControl` can bind. */
export type FormControl = HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement

/** One widget, or one group of them, seen as a holder of a value. */
export interface Control {
  /** Whether the user types into it, so that the same value has many spellings and many half-way states. */
  readonly isTyped: boolean
  /**
   * The value that it shows: undefined if it shows none, SKIP if there is nothing to write.
   * `current` supplies the parts of a value that the control does not cover.
   */
  read(current: unknown): unknown
  show(value: unknown): void
  /** What the user has typed. */
  text?(): string
}

/** What stands between a control and a property, of an object or of a draft. */
export interface Binding {
  /** Starts to follow the property, and shows it. */
  attachTo(defer: Defer): void
  show(): void
  /** Takes the user's input. `isFinal` tells that the user is done with it; `write: false` holds it back. */
  edit(how: { isFinal: boolean; write: boolean }): void
  /** The user has left the control, perhaps without a `change`. */
  finish?(): void
  startComposition(): void
  endComposition(write: boolean): void
  /** Called when a form's reset is announced. It returns what to do once the browser has carried it out. */
  prepareReset(): () => void
}

/** Shows no value. A select shows its placeholder, if it has one. */
export function showBlank(elements: readonly FormControl[]): void {
  for (const element of elements) {
    if (element.type === 'checkbox' || element.type === 'radio') Object.assign(element, { checked: false })
    else element.value = ''
  }
}
