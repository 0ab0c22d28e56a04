// Edits are counted, and each save covers those that were counted when it began. The status follows from the count,
// the timer and the save that is under way.
import { checkFunction, checkOptions, refuseArgument, refuseInstance } from '../base/arguments.js'
import { withCause } from '../base/cause.js'
import { fail } from '../base/errors.js'
import { endWithAny, type AbortSignalLike } from '../base/lifetime.js'
import { withoutTracking } from '../base/reading.js'
import { settling } from '../base/settling.js'
import { batch, GObject, param } from '../core.js'
import { Feed } from '../document/feed.js'
import { UndoHistory } from '../history/undo-history.js'
import { registerBuiltIn } from '../object/class/registry.js'
import { lifetimesOf } from '../object/instance/connection.js'
import { Internals } from '../object/instance/internals.js'
import { Phase, Task } from '../tracking/scheduler.js'

/** The options of `autosave`. */
export interface AutosaveOptions {
  /** How many milliseconds the edits must pause before a save. 500 by default. */
  delay?: number
  /** Each save that succeeds marks the state at its start as saved in this history. */
  history?: UndoHistory
  /** Ends the autosave when it aborts. */
  signal?: AbortSignalLike
}

/** A timer with a longer delay fires at once. */
const LONGEST_DELAY = 2 ** 31 - 1

interface Attempt {
  readonly edits: number
  /** Never rejects. */
  readonly failure: Promise<{ error: unknown } | undefined>
}

/** Runs `action` as part of no caller's origin or effect. */
const apart = <T>(action: () => T): T => withCause(undefined, () => withoutTracking(action))

/** What `autosave` returns. Disposing it ends the saving. */
export class Autosave extends GObject.with({
  properties: {
    status: param.enum(['saved', 'waiting', 'saving', 'failed'], { readOnly: true, transient: true }),
    /** What the last save threw, or null if it succeeded. */
    error: param.pointer({ readOnly: true, transient: true }),
  },
}) {
  readonly #save: () => unknown
  readonly #delay: number
  readonly #history: UndoHistory | undefined
  readonly #feed: Feed<true>
  #edits = 0
  #savedEdits = 0
  #timer: ReturnType<typeof setTimeout> | undefined
  #attempt: Attempt | undefined
  #error: unknown = null

  static {
    registerBuiltIn(this, 'GAutosave')
  }

  /** @internal */
  constructor(root: GObject, save: () => unknown, options: AutosaveOptions) {
    super()
    const instance = Internals.live('autosave()', root)
    checkFunction('autosave()', save)
    checkOptions('autosave()', options, { delay: 'number', history: 'object', signal: 'object' })
    const { delay = 500, history } = options
    if (!(delay >= 0 && delay <= LONGEST_DELAY))
      refuseArgument('The option "delay"', `0 to ${LONGEST_DELAY} milliseconds`, delay)
    if (history !== undefined && !(history instanceof UndoHistory))
      refuseInstance('The option "history"', 'an UndoHistory', history)
    const lifetimes = [instance, ...lifetimesOf(options)]
    this.#save = save
    this.#delay = delay
    this.#history = history

    // Ahead of the effects, so that they never see an edit beside the status "saved".
    const update = new Task(Phase.derive, 'autosave()', () => {
      this.#countEdits()
      sweep.request()
      this.#showStatus()
    })
    const sweep = new Task(Phase.close, 'autosave()', () => this.#feed.subscription.sweep())
    this.#feed = new Feed<true>(root, (_, isInside) => (isInside ? (update.request(), true) : undefined))
    this.onDispose(endWithAny(lifetimes, () => this.dispose()))
    this.onDispose(() => {
      if (this.#feed.take().length > 0) this.#edits++
      this.#feed.stop()
      this.#stopTimer()
    })
    if (options.signal?.aborted) this.dispose()
    else if (apart(() => history?.isDirty)) {
      this.#noteEdit()
      this.#showStatus()
    }
  }

  /**
   * Saves without the delay. Resolves once all edits so far are saved, and rejects if that save fails.
   * Inside a batch, a transaction or an effect, it waits for that to end.
   */
  async flush(): Promise<void> {
    if (settling.depth > 0) await Promise.resolve()
    this.#countEdits()
    const wanted = this.#edits
    while (this.#savedEdits < wanted) {
      if (!this.#attempt && this.isDisposed)
        fail('disposed', 'flush() cannot save the last edits, because the autosave has ended')
      const attempt = this.#attempt ?? this.#begin()
      const failure = await attempt.failure
      if (failure && attempt.edits >= wanted) throw failure.error
    }
  }

  /** @internal Its constructor needs that other object, so neither a load nor a clone can make one. */
  get $servesAnother(): boolean {
    return true
  }

  #countEdits(): void {
    if (this.#feed.take().length > 0) this.#noteEdit()
  }

  #noteEdit(): void {
    this.#edits++
    this.#stopTimer()
    this.#timer = setTimeout(() => {
      this.#timer = undefined
      if (!this.#attempt) this.#begin()
    }, this.#delay)
  }

  #stopTimer(): void {
    clearTimeout(this.#timer)
    this.#timer = undefined
  }

  #begin(): Attempt {
    this.#stopTimer()
    const edits = this.#edits
    const save = this.#save
    let resolve!: (result: unknown) => void
    let reject!: (error: unknown) => void
    const saving = new Promise((...settle) => ([resolve, reject] = settle))
    // The history comes first, so that it is clean by the time that the status says "saved".
    aside(() => apart(() => this.#history?.isDisposed === false && this.#history.markSaved(saving)))
    const failure = saving.then(
      () => this.#end(edits, undefined),
      (error: unknown) => this.#end(edits, { error }),
    )
    const attempt = (this.#attempt = { edits, failure })
    aside(() => this.#showStatus())
    try {
      resolve(apart(save))
    } catch (error) {
      reject(error)
    }
    return attempt
  }

  #end(edits: number, failure: { error: unknown } | undefined): typeof failure {
    this.#attempt = undefined
    this.#error = failure?.error ?? null
    if (!failure) this.#savedEdits = edits
    this.#countEdits()
    const isOverdue = this.#edits > edits && this.#timer === undefined && !this.isDisposed
    if (isOverdue) this.#begin()
    else aside(() => this.#showStatus())
    return failure
  }

  #status(): Autosave['status'] {
    if (this.#attempt) return 'saving'
    if (this.#timer !== undefined) return 'waiting'
    return this.#savedEdits === this.#edits ? 'saved' : 'failed'
  }

  #showStatus(): void {
    if (this.isDisposed) return
    apart(() =>
      batch(() => {
        this.setOwnProperty('status', this.#status())
        this.setOwnProperty('error', this.#error)
      }),
    )
  }
}

/** What handlers throw here has no caller to go to and must not stop a save, so it becomes an unhandled rejection. */
function aside(action: () => unknown): void {
  try {
    action()
  } catch (error) {
    void Promise.reject(error)
  }
}

/**
 * Calls `save` whenever the edits of what can be reached from `root` pause, and awaits its result. Saves never overlap.
 * An edit during a save causes another, and a failed save is tried again at the next edit or `flush()`.
 */
export function autosave(root: GObject, save: () => unknown, options: AutosaveOptions = {}): Autosave {
  return new Autosave(root, save, options)
}
