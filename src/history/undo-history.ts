import { checkOptions, refuseArgument } from '../base/arguments.js'
import { fail } from '../base/errors.js'
import { synchronous } from '../base/synchronous.js'
import { batch, GObject, param, type RuleError } from '../core.js'
import { registerBuiltIn } from '../object/class/registry.js'
import { Internals } from '../object/instance/internals.js'
import { Recorder } from './recorder.js'
import { Timeline } from './timeline.js'

/** The options of `new UndoHistory`. */
export interface UndoOptions {
  /** How many steps can be undone. Unlimited by default. */
  limit?: number
  /** Returns true for an origin whose changes make steps. By default, those under `withOrigin` make none. */
  records?(this: void, origin: unknown): boolean
  /** Gets the error of a step that foreign changes have blocked. That step is dropped, and the call takes the next. */
  onBlocked?(this: void, error: RuleError): void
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
  readonly #recorder: Recorder

  static {
    registerBuiltIn(this, 'GUndoHistory')
  }

  constructor(root: GObject, options: UndoOptions = {}) {
    super()
    Internals.live('new UndoHistory()', root)
    checkOptions('new UndoHistory()', options, {
      limit: 'number',
      records: 'function',
      onBlocked: 'function',
    })
    const { limit = Infinity, records = () => false, onBlocked } = options
    if (!(limit >= 0 && (Number.isInteger(limit) || limit === Infinity)))
      refuseArgument('The option "limit"', 'a number of steps', limit)
    this.#timeline = new Timeline(limit)
    this.#recorder = new Recorder(this, root, this.#timeline, {
      records,
      onBlocked,
      showStatus: () => this.#showStatus(),
    })
    this.onDispose(root.onDispose(() => this.dispose()))
    this.onDispose(() => {
      this.#recorder.stop()
      this.clear()
    })
  }

  /** Takes back the last step, as one transaction. Returns false if there is none. */
  undo(): boolean {
    return this.#recorder.go('undo')
  }

  /** Makes the last undone step again. Returns false if there is none. */
  redo(): boolean {
    return this.#recorder.go('redo')
  }

  /** Notes that the document is saved as it is now. A step or a group that is under way goes on. */
  markSaved(): void
  /** Notes the state at this call as saved once `saving` resolves, and nothing if it rejects. Returns `saving`. */
  markSaved<Saving extends PromiseLike<unknown>>(saving: Saving): Saving
  markSaved(saving?: Partial<PromiseLike<unknown>>): unknown {
    const state = this.#recorder.withTimeline(() => this.#timeline.present)
    const mark = (): void => this.#recorder.withTimeline(() => this.#timeline.markSaved(state))
    if (typeof saving?.then !== 'function') return mark()
    void saving.then(mark, () => {})
    return saving
  }

  /** Forgets all steps. `isDirty` stays as it is. */
  clear(): void {
    this.#recorder.clear()
  }

  /** Runs `action`, whose changes make no step and leave `isDirty` alone. It cannot be async. */
  withoutRecording<T>(action: () => T): T {
    return this.#recorder.withoutRecording(synchronous('withoutRecording()', action))
  }

  /** Makes one step of all changes until the returned function is called, as for a drag. Groups nest. */
  beginGroup(): () => void
  beginGroup(action?: unknown): () => void {
    if (typeof action === 'function')
      fail('invalid-argument', 'beginGroup() runs no function: call what it returns, or use batch()')
    return this.#recorder.beginGroup()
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
