import { checkOptions, refuseArgument } from '../base/arguments.js'
import { fail } from '../base/errors.js'
import { synchronous } from '../base/synchronous.js'
import { batch, GObject, param } from '../core.js'
import { registerBuiltIn } from '../object/class/registry.js'
import { Instance } from '../object/instance/instance.js'
import { Editing } from './editing.js'
import { Timeline } from './timeline.js'

/** The options of `new UndoHistory`. */
export interface UndoOptions {
  /** How many steps can be undone. Unlimited by default. */
  limit?: number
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
  readonly #timeline: Timeline
  readonly #editing: Editing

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
    this.#timeline = new Timeline(limit)
    this.#editing = new Editing(root, this.#timeline, () => this.#showStatus())
    this.onDispose(root.onDispose(() => this.dispose()))
    this.onDispose(() => {
      this.#editing.stop()
      this.clear()
    })
  }

  /** Takes back the last step, as one transaction. Returns false if there is none. */
  undo(): boolean {
    return this.#editing.go('undo')
  }

  /** Makes the last undone step again. Returns false if there is none. */
  redo(): boolean {
    return this.#editing.go('redo')
  }

  /** Notes that the document is saved as it is now. A step or a group that is under way goes on. */
  markSaved(): void {
    this.#editing.withTimeline(() => this.#timeline.markSaved())
  }

  /** Forgets all steps. `isDirty` stays as it is. */
  clear(): void {
    this.#editing.withTimeline(() => this.#timeline.clear())
  }

  /** Runs `action`, whose changes make no step and leave `isDirty` alone. It cannot be async. */
  withoutRecording<T>(action: () => T): T {
    return this.#editing.recorder.offRecord(synchronous('withoutRecording()', action))
  }

  /** Makes one step of all changes until the returned function is called, as for a drag. Groups nest. */
  beginGroup(): () => void
  beginGroup(action?: unknown): () => void {
    if (typeof action === 'function')
      fail('invalid-argument', 'beginGroup() runs no function: call what it returns, or use batch()')
    return this.#editing.beginGroup()
  }

  /** @internal Its constructor needs that other object, so neither a load nor a clone can make one. */
  get $servesAnother(): boolean {
    return true
  }

  #showStatus(): void {
    const { canUndo, canRedo, isDirty } = this.#timeline
    if (canUndo === this.canUndo && canRedo === this.canRedo && isDirty === this.isDirty) return
    batch(() => {
      this.setOwnProperty('canUndo', canUndo)
      this.setOwnProperty('canRedo', canRedo)
      this.setOwnProperty('isDirty', isDirty)
    })
  }
}
