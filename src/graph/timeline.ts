// The steps of a history, and where the document stands among them. A failed transaction takes all of it back.
import { changing } from '../base/seams.js'
import { Step } from './step.js'

export type Direction = 'undo' | 'redo'

interface Entry {
  readonly step: Step
  /** Names the state that the step leads to. */
  readonly state: number
}

export class Timeline {
  readonly #limit: number
  #entries: Record<Direction, Entry[]> = { undo: [], redo: [] }
  #open = new Step()
  /** The names of the states before and after the open step, and of the saved one. */
  #states = { closed: 0, open: 0, saved: 0 }
  #lastState = 0

  constructor(limit: number) {
    this.#limit = limit
  }

  /** The step that takes the edits. */
  get open(): Step {
    return this.#open
  }

  get canUndo(): boolean {
    return this.#entries.undo.length > 0 || (!this.#open.isEmpty && this.#limit > 0)
  }

  get canRedo(): boolean {
    return this.#entries.redo.length > 0 && this.#open.isEmpty
  }

  get isDirty(): boolean {
    return this.#present !== this.#states.saved
  }

  get #present(): number {
    return this.#open.isEmpty ? this.#states.closed : this.#states.open
  }

  /** Before anything changes it in a transaction. */
  restoreOnRollback(): void {
    if (!changing.journal) return
    const [entries, open, states] = [{ ...this.#entries }, this.#open, { ...this.#states }]
    changing.journal.onRollback(open.checkpoint())
    changing.journal.onRollback(() => ([this.#entries, this.#open, this.#states] = [entries, open, states]))
  }

  /** The open step has taken an edit, so it ends in a state that nobody has saved. */
  noteEdit(): void {
    this.#states.open = ++this.#lastState
  }

  markSaved(): void {
    this.#states.saved = this.#present
  }

  closeStep(): void {
    if (this.#open.isEmpty) return
    const { undo } = this.#entries
    undo.push({ step: this.#open, state: this.#states.closed })
    const oldest = undo.length > this.#limit ? undo.shift() : undefined
    changing.journal?.onRollback(() => (oldest && undo.unshift(oldest), undo.pop()))
    this.#entries.redo = []
    this.#states.closed = this.#states.open
    this.#open = new Step()
  }

  clear(): void {
    this.closeStep()
    this.#entries = { undo: [], redo: [] }
  }

  next(direction: Direction): Step | undefined {
    return this.#entries[direction].at(-1)?.step
  }

  /** The next step has been taken, and `back` leads the other way. */
  move(direction: Direction, back: Step): void {
    const [from, to] = [this.#entries[direction], this.#entries[direction === 'undo' ? 'redo' : 'undo']]
    const entry = from.pop()!
    to.push({ step: back, state: this.#states.closed })
    changing.journal?.onRollback(() => (to.pop(), from.push(entry)))
    this.#states.closed = entry.state
  }
}
