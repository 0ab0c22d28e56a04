// Decides where each change belongs: to the open step, or to the undo or redo that it answers.
import { fail } from '../base/errors.js'
import { runThen } from '../base/failures.js'
import { changing } from '../base/seams.js'
import { asOneChange, settling } from '../base/settling.js'
import { batch, type GObject } from '../core.js'
import { batching } from '../object/instance/batch.js'
import { Phase, Task } from '../tracking/scheduler.js'
import { Recorder } from './recorder.js'
import type { Direction, Timeline } from './timeline.js'
import { Travel } from './travel.js'

export class Editing {
  readonly recorder: Recorder
  readonly #timeline: Timeline
  readonly #showStatus: () => void
  /** The undo or redo that changes are answers to. */
  #travel: Travel | undefined
  /** One whose caller has the word, and some of whose answers are still to come. */
  #suspended: Travel | undefined
  /** The batches whose notifications resume the travel. */
  readonly #surrounded = new WeakSet<object>()
  #groups = 0
  // Ahead of the effects, so that they see the document and the status agree.
  readonly #update = new Task(Phase.derive, 'UndoHistory', () => {
    this.#resume()
    runThen(() => this.#travel?.advance(), this.#showStatus)
  })
  readonly #close = new Task(Phase.close, 'UndoHistory', () => {
    this.#sweep()
    this.#travel = this.#suspended = undefined
    if (this.#groups === 0) this.#timeline.closeStep()
  })

  constructor(root: GObject, timeline: Timeline, showStatus: () => void) {
    this.#timeline = timeline
    this.#showStatus = showStatus
    this.recorder = new Recorder(root, () => this.#request())
  }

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

  /** Runs `action` on a timeline that has all changes so far, and shows the outcome. */
  withTimeline<T>(action: () => T): T {
    return asOneChange(() => {
      this.#timeline.restoreOnRollback()
      this.#catchUp()
      this.#request()
      return runThen(action, this.#showStatus)
    })
  }

  /** Takes one step. Returns false if there is none. */
  go(direction: Direction): boolean {
    if (this.#travel) {
      const caller = 'a handler or an effect that answers an undo or redo'
      fail('invalid-argument', `${direction}() cannot be called by ${caller}`)
    }
    const isNested = settling.depth > 0
    const start = (): boolean => this.#start(direction)
    return this.recorder.onRecord(() =>
      this.withTimeline(() => (isNested ? runThen(start, () => this.#suspend()) : start())),
    )
  }

  stop(): void {
    this.recorder.stop()
    this.#travel = this.#suspended = undefined
  }

  #start(direction: Direction): boolean {
    this.#sweep()
    if (!this.#timeline.open.isEmpty) this.#suspended = undefined
    this.#timeline.closeStep()
    const goal = this.#timeline.next(direction)
    if (!goal) return false
    const travel = (this.#travel = new Travel(goal, this.recorder))
    // What handlers throw at the end of the batch takes nothing back.
    batch(() => {
      try {
        travel.advance()
      } catch (error) {
        this.#travel = undefined
        throw error
      }
      // A list's handler may have cleared or disposed the history.
      if (this.#timeline.next(direction) === goal) this.#timeline.move(direction, travel.back)
    })
    while (travel.advance());
    return true
  }

  /** In a batch or a handler, what follows an undo is the caller's own change, up to the answers that had to wait. */
  #suspend(): void {
    if (!this.#travel) return
    this.#sweep()
    const [earlier, { held }] = [this.#suspended, batching]
    this.#suspended = this.#travel
    this.#travel = undefined
    changing.journal?.onRollback(() => (this.#suspended = earlier))
    if (!held || this.#surrounded.has(held)) return
    this.#surrounded.add(held)
    held.unshift({ release: () => this.#resumeUntilEndOf(held) })
  }

  #resumeUntilEndOf(held: NonNullable<typeof batching.held>): void {
    if (!this.#resume()) return
    const finish = (): void => {
      while (this.#travel?.advance());
    }
    held.push({ release: () => runThen(finish, () => this.#suspend()) })
  }

  /** If the caller has made an edit of its own, the answers belong to that. */
  #resume(): boolean {
    this.#catchUp()
    const travel = this.#timeline.open.isEmpty ? this.#suspended : undefined
    this.#suspended = undefined
    this.#travel ??= travel
    return travel !== undefined
  }

  #request(): void {
    this.#update.request()
    this.#close.request()
  }

  #catchUp(): void {
    if (this.#travel) this.recorder.drainInto(this.#travel)
    else if (this.recorder.drainInto(this.#timeline.open)) this.#timeline.noteEdit()
  }

  #sweep(): void {
    this.#catchUp()
    this.recorder.sweepInto(this.#travel?.back ?? this.#timeline.open)
  }
}
