import { checkFunction, checkOptions, refuseArgument } from '../base/arguments.js'
import { fail } from '../base/errors.js'
import { changing } from '../base/seams.js'
import { asOneChange, settling } from '../base/settling.js'
import { batch, GObject, param } from '../core.js'
import { ListStore } from '../list/index.js'
import type { Splice } from '../list/splice-log.js'
import { registerBuiltIn } from '../object/class/registry.js'
import { Instance } from '../object/instance/instance.js'
import { Phase, Task } from '../tracking/scheduler.js'
import { ReachableObjects } from './reachable.js'
import type { Field } from './state.js'
import { Step } from './step.js'
import { Travel } from './travel.js'

/** The options of `new UndoHistory`. */
export interface UndoOptions {
  /** How many steps can be undone. Unlimited by default. */
  limit?: number
}

type Heard =
  | { readonly object: GObject; readonly field: Field; readonly old: unknown; readonly value: unknown }
  | { readonly store: ListStore; readonly splice: Splice<GObject> }

interface Entry {
  readonly step: Step
  /** Names the state that the step leads to. */
  readonly state: number
  /** When it was recorded, by the count of splices that were not. */
  readonly at: number
}

const status = () => param.boolean({ readOnly: true, transient: true })

/**
 * Undo and redo for all that can be reached from a root. One outermost write, batch or transaction is one step,
 * with all that handlers, bindings and effects changed in answer.
 */
export class UndoHistory extends GObject.with({
  properties: {
    canUndo: status(),
    canRedo: status(),
    /** Whether the document differs from the state of the last `markSaved()`, or else from the first. */
    isDirty: status(),
  },
}) {
  readonly #objects: ReachableObjects
  readonly #limit: number
  #undos: Entry[] = []
  #redos: Entry[] = []
  /** The changes that are in no step yet, since a transaction may take them back. */
  #heard: Heard[] = []
  #open = new Step()
  #travel: Travel | undefined
  #groups = 0
  #pauses = 0
  #state = 0
  #savedState = 0
  #lastState = 0
  /** When each store last had a splice that was not recorded. The positions in older steps are then off. */
  readonly #shiftedAt = new WeakMap<ListStore, number>()
  #shifts = 0
  /** That count when the open step began, and when the last change ended. */
  #openedAt = 0
  #closedAt = 0
  // Ahead of the effects, so that they see the document and the status agree.
  readonly #update = new Task(Phase.derive, 'UndoHistory', () => this.#catchUpAndShow())
  readonly #close = new Task(Phase.close, 'UndoHistory', () => this.#endChange())

  static {
    registerBuiltIn(this, 'GUndoHistory')
  }

  constructor(root: GObject, options: UndoOptions = {}) {
    super()
    Instance.live('new UndoHistory()', root)
    checkOptions('new UndoHistory()', options, { limit: 'number' })
    const { limit = Infinity } = options
    if (!(limit >= 0 && (Number.isInteger(limit) || limit === Infinity)))
      refuseArgument('The option "limit"', 'a number of steps', limit)
    this.#limit = limit
    this.#objects = new ReachableObjects(root, {
      fieldChanged: (object, field, old, value) =>
        this.#hear(field.canRestore ? { object, field, old, value } : undefined),
      listChanged: (list, position, removed, added) => {
        // A view follows its source by itself.
        const store = list instanceof ListStore ? (list as ListStore) : undefined
        if (store && this.#pauses > 0) this.#shiftedAt.set(store, ++this.#shifts)
        this.#hear(store && { store, splice: { position, removed, added } })
      },
    })
    this.onDispose(root.onDispose(() => this.dispose()))
    this.onDispose(() => {
      this.#objects.stop()
      this.#travel = undefined
      this.clear()
    })
  }

  /** Takes back the last step, as one transaction. Returns false if there is none. */
  undo(): boolean {
    return this.#change('undo()', () => this.#go(this.#undos, this.#redos))
  }

  /** Makes the last undone step again. Returns false if there is none. */
  redo(): boolean {
    return this.#change('redo()', () => this.#go(this.#redos, this.#undos))
  }

  /** Notes that the document is saved as it is now. */
  markSaved(): void {
    this.#change(undefined, () => (this.#savedState = this.#state))
  }

  /** Forgets all steps. `isDirty` stays as it is. */
  clear(): void {
    this.#change(undefined, () => ([this.#undos, this.#redos] = [[], []]))
  }

  /** Runs `action`, whose changes make no step and leave `isDirty` alone. */
  withoutRecording<T>(action: () => T): T {
    checkFunction('withoutRecording()', action)
    this.#pauses++
    try {
      return action()
    } finally {
      this.#pauses--
    }
  }

  /** Makes one step of all changes until the returned function is called, as for a drag. Groups nest. */
  beginGroup(): () => void {
    let isOpen = true
    this.#groups++
    return () => {
      if (!isOpen) return
      isOpen = false
      this.#groups--
      asOneChange(() => this.#close.request())
    }
  }

  #hear(change: Heard | undefined): void {
    this.#close.request()
    if (change === undefined || this.#pauses > 0) return
    const length = this.#heard.push(change) - 1
    changing.journal?.onRollback(() => this.#heard.splice(length))
    this.#update.request()
  }

  #catchUp(): void {
    const travel = this.#travel
    const step = travel?.back ?? this.#open
    if (this.#open.isEmpty) this.#openedAt = this.#closedAt
    for (const change of this.#heard) {
      if ('field' in change) step.addWrite(change.object, change.field, change.old, change.value)
      else (travel ?? step).addSplice(change.store, change.splice)
    }
    this.#heard.length = 0
  }

  #catchUpAndShow(): void {
    this.#catchUp()
    this.#travel?.advance(() => this.#catchUp())
    this.#show()
  }

  #show(): void {
    const isOpen = !this.#open.isEmpty
    const canUndo = this.#undos.length > 0 || (isOpen && this.#limit > 0)
    const canRedo = this.#redos.length > 0 && !isOpen
    const isDirty = isOpen || this.#state !== this.#savedState
    if (canUndo === this.canUndo && canRedo === this.canRedo && isDirty === this.isDirty) return
    batch(() => {
      this.setOwnProperty('canUndo', canUndo)
      this.setOwnProperty('canRedo', canRedo)
      this.setOwnProperty('isDirty', isDirty)
    })
  }

  #endChange(): void {
    this.#sweep()
    this.#travel = undefined
    if (this.#groups === 0) this.#closeStep()
    this.#closedAt = this.#shifts
  }

  #sweep(): void {
    this.#catchUp()
    const step = this.#travel?.back ?? this.#open
    const gone = this.#objects.sweep()
    for (const object of gone) {
      if (!step.isEmpty) step.addDeparture(object)
      else if (object instanceof ListStore) this.#shiftedAt.set(object as ListStore, ++this.#shifts)
    }
  }

  #closeStep(): void {
    if (this.#open.isEmpty) return
    this.#undos.push({ step: this.#open, state: this.#state, at: this.#openedAt })
    if (this.#undos.length > this.#limit) this.#undos.shift()
    this.#state = ++this.#lastState
    this.#open = new Step()
    if (this.#redos.length > 0) this.#redos = []
  }

  /** Works on the steps, once the open one is closed. */
  #change<T>(traveller: string | undefined, action: () => T): T {
    if (traveller && this.#travel)
      fail(
        'invalid-argument',
        `${traveller} cannot be called by a handler or an effect that answers an undo or redo`,
      )
    const isOutermost = settling.depth === 0
    return asOneChange(() => {
      this.#restoreOnRollback()
      if (!this.#travel) {
        this.#sweep()
        this.#closeStep()
      }
      try {
        return action()
      } finally {
        // In a batch or a handler, what follows is the caller's own change and no answer to this one.
        if (traveller && !isOutermost) this.#endChange()
        this.#close.request()
        this.#show()
      }
    })
  }

  #go(from: Entry[], to: Entry[]): boolean {
    const entry = from.at(-1)
    if (!entry) return false
    const isShifted = (store: ListStore): boolean => (this.#shiftedAt.get(store) ?? 0) > entry.at
    const shifted = [...entry.step.splices.keys()].filter(
      (store) => isShifted(store) || !this.#objects.has(store),
    )
    const goal = shifted.length > 0 ? entry.step.copy() : entry.step
    for (const store of shifted) goal.keepContents(store)
    const travel = (this.#travel = new Travel(goal, (object) => this.#objects.has(object)))
    const catchUp = (): void => this.#catchUp()
    // What handlers throw at the end of the batch takes nothing back.
    batch(() => {
      try {
        travel.advance(catchUp)
      } catch (error) {
        this.#travel = undefined
        throw error
      }
      from.pop()
      to.push({ step: travel.back, state: this.#state, at: this.#shifts })
      this.#state = entry.state
    })
    while (travel.advance(catchUp));
    return true
  }

  #restoreOnRollback(): void {
    if (!changing.journal) return
    const [undos, redos, heard] = [[...this.#undos], [...this.#redos], [...this.#heard]]
    const [open, state, savedState] = [this.#open.copy(), this.#state, this.#savedState]
    changing.journal.onRollback(() => {
      ;[this.#undos, this.#redos, this.#heard] = [undos, redos, heard]
      ;[this.#open, this.#state, this.#savedState] = [open, state, savedState]
    })
  }
}
