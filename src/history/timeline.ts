// The steps of a history, and where the document stands among them. Each state of the document has a number.
import { assign, changing, splice, push } from '../base/changing.js'
import { Step } from './step.js'

export type Direction = 'undo' | 'redo'

interface Entry {
  readonly step: Step
  /** The state that taking it leads to. */
  readonly state: number
  /** Set if a step was dropped on the way, so that it and those beyond it lead to other states. */
  readonly isOff?: boolean
}

export class Timeline {
  /** The step that takes the edits. Change it through `edit`. */
  open = new Step()
  readonly #limit: number
  readonly #entries: Record<Direction, Entry[]> = { undo: [], redo: [] }
  /** The states before and after the open step, and the saved one. */
  readonly #states = { closed: 0, open: 0, saved: 0 }
  #lastState = 0
  /** The transaction in which the open step was last copied. */
  #copiedIn: WeakRef<object> | undefined

  constructor(limit: number) {
    this.#limit = limit
  }

  get canUndo(): boolean {
    return this.#entries.undo.length > 0 || (!this.open.isEmpty && this.#limit > 0)
  }

  get canRedo(): boolean {
    return this.#entries.redo.length > 0 && this.open.isEmpty
  }

  get isBlank(): boolean {
    return this.#entries.undo.length + this.#entries.redo.length === 0 && this.open.isEmpty
  }

  get isDirty(): boolean {
    return this.present !== this.#states.saved
  }

  get present(): number {
    return this.open.isEmpty ? this.#states.closed : this.#states.open
  }

  /** The open step, for changing it. A transaction gets a copy. */
  edit(): Step {
    const { transaction } = changing
    if (transaction && this.#copiedIn?.deref() !== transaction) {
      this.#copiedIn = new WeakRef(transaction)
      assign(this, 'open', this.open.copy())
    }
    return this.open
  }

  /** The open step has taken an edit, so it ends in a state that nobody has saved. */
  noteEdit(): void {
    assign(this.#states, 'open', ++this.#lastState)
  }

  markSaved(state: number): void {
    assign(this.#states, 'saved', state)
  }

  closeStep(): void {
    if (this.open.isEmpty) return
    const { undo } = this.#entries
    push(undo, { step: this.open, state: this.#states.closed })
    if (undo.length > this.#limit) splice(undo, 0, 1)
    if (this.#entries.redo.length > 0) assign(this.#entries, 'redo', [])
    assign(this.#states, 'closed', this.#states.open)
    assign(this, 'open', new Step())
  }

  clear(): void {
    assign(this.#entries, 'undo', [])
    assign(this.#entries, 'redo', [])
  }

  next(direction: Direction): Step | undefined {
    return this.#entries[direction].at(-1)?.step
  }

  /** The next step has been taken, and `back` leads the other way. */
  move(direction: Direction, back: Step): void {
    const to = this.#entries[direction === 'undo' ? 'redo' : 'undo']
    push(to, { step: back, state: this.#states.closed })
    assign(this.#states, 'closed', this.#pop(direction))
  }

  /** Forgets the next step. Its changes stay, so the steps beyond it lead to states that nobody has saved. */
  drop(direction: Direction): void {
    this.#pop(direction)
    this.#markOff(direction)
  }

  /** Returns the state that the step leads to. */
  #pop(direction: Direction): number {
    const entries = this.#entries[direction]
    const { state, isOff } = splice(entries, entries.length - 1, 1)[0]!
    if (!isOff) return state
    this.#markOff(direction)
    return ++this.#lastState
  }

  /** The mark is handed on from step to step, since one undo may drop thousands. */
  #markOff(direction: Direction): void {
    const entries = this.#entries[direction]
    if (entries.length > 0) splice(entries, entries.length - 1, 1, [{ ...entries.at(-1)!, isOff: true }])
  }
}
