// How undo works. A `Feed` gives the document's changes, each with its cause. The recorder sorts them by that cause:
// an edit goes into the open `Step` of the `Timeline`, a foreign change into `ForeignChanges`, and a late answer to an
// undo into that `Undoing`. A step ends when its change has settled. To take one back, the `Undoing` drops the writes
// that foreign ones have replaced, maps its splices over the foreign ones, and gives the inverse to `applyPlan`.
import { causes, withCause } from '../base/cause.js'
import { assign } from '../base/changing.js'
import { fail } from '../base/errors.js'
import { runAll, runThen } from '../base/failures.js'
import { asOneChange } from '../base/settling.js'
import { RuleError, type GObject } from '../core.js'
import { Feed } from '../document/feed.js'
import { Mark, roleOf, type Role } from '../document/origins.js'
import type { Subscription } from '../document/subscription.js'
import { ListStore } from '../list/index.js'
import { Phase, scheduler, Task, type Job } from '../tracking/scheduler.js'
import { isWrite, type Change } from '../transaction/change.js'
import { ForeignChanges } from './foreign-changes.js'
import { nextTime, timed, type TimedChange, type TimedSplice } from './step.js'
import type { Direction, Timeline } from './timeline.js'
import { Undoing, withAuthor, type Surroundings } from './undoing.js'

export interface RecorderOptions {
  readonly records: (origin: unknown) => unknown
  readonly onBlocked: ((error: RuleError) => void) | undefined
  readonly showStatus: () => void
}

type Heard = TimedChange & { readonly isOutside?: boolean }

export class Recorder implements Surroundings {
  readonly history: object
  readonly foreign = new ForeignChanges()
  /** The last undo or redo, until the next edit. The handlers that it triggers may run later, at `thawNotify`. */
  undoing: Undoing | undefined
  readonly #feed: Feed<Heard>
  readonly #timeline: Timeline
  readonly #options: RecorderOptions
  #groups = 0
  /** Whether that undo was made in the change that is under way. */
  #isUndoFresh = false
  /** The effect or listener that asked for it, if any. What that goes on to change is an edit, and no answer. */
  #undoCaller: Job | undefined
  // Ahead of the effects, so that they see the document and the status agree.
  readonly #update = new Task(Phase.derive, 'UndoHistory', () =>
    runThen(() => (this.catchUp(), this.undoing?.advance()), this.#options.showStatus),
  )
  readonly #close = new Task(Phase.close, 'UndoHistory', () => {
    // A group goes on following what it has removed, so that a step hears all up to its end.
    if (this.#groups === 0) this.#closeStep()
    else if (this.#timeline.open.isEmpty) this.sweep()
    this.#isUndoFresh = false
    this.#undoCaller = undefined
  })

  constructor(history: object, root: GObject, timeline: Timeline, options: RecorderOptions) {
    this.history = history
    this.#timeline = timeline
    this.#options = options
    this.#feed = new Feed(
      root,
      (change, isInside) => this.#describe(change, isInside),
      (object) => this.#noteDeparture(object),
    )
  }

  get document(): Subscription {
    return this.#feed.subscription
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

  withoutRecording<T>(action: () => T): T {
    return withCause(new Mark('unrecorded', causes.current?.origin, this.history), action)
  }

  /** Runs `action` on a timeline that has all changes so far, and shows the outcome. */
  withTimeline<T>(action: () => T): T {
    return asOneChange(() => {
      this.catchUp()
      this.#request()
      return runThen(action, this.#options.showStatus)
    })
  }

  /** Takes one step. Returns false if there is none. */
  go(direction: Direction): boolean {
    if (this.undoing?.applying || roleOf(causes.current, this.history, () => true) === 'answer') {
      const caller = 'a handler or an effect that answers an undo or redo'
      fail('invalid-argument', `${direction}() cannot be called by ${caller}`)
    }
    return this.withTimeline(() => {
      while (this.undoing?.advance());
      for (;;) {
        this.#closeStep()
        const outcome = this.#timeline.next(direction) ? this.#take(direction) : false
        if (typeof outcome === 'boolean') return outcome
        this.#options.onBlocked!(outcome)
      }
    })
  }

  clear(): void {
    this.withTimeline(() => {
      this.#closeStep()
      this.#timeline.clear()
      if (!this.undoing?.applying) assign(this, 'undoing', undefined)
    })
  }

  stop(): void {
    this.#feed.stop()
    this.undoing?.giveUp()
    this.undoing = undefined
  }

  catchUp(): void {
    const changes = this.#feed.take()
    if (changes.length > 0) this.#sortAll(changes)
  }

  #sortAll(changes: readonly Heard[]): void {
    const foreignSplices: TimedSplice[] = []
    const sort = (change: Heard): void => {
      let role: Role = 'foreign'
      try {
        role = roleOf(change.cause, this.history, this.#options.records)
      } finally {
        if (role !== 'foreign') this.#addOwn(change, role)
        else if (!this.#timeline.isBlank || this.undoing) {
          this.foreign.add(change)
          if (!isWrite(change)) foreignSplices.push(change)
        }
      }
    }
    const storesOf = (row: GObject): GObject[] =>
      this.document.index.holdersOf(row).filter((holder) => holder instanceof ListStore)
    runThen(
      () => runAll(changes, sort),
      () => foreignSplices.length > 0 && this.foreign.addRows(foreignSplices, storesOf),
    )
  }

  sweep(): void {
    this.catchUp()
    this.document.sweep()
  }

  #describe(change: Change, isInside: boolean): Heard | undefined {
    // An undo that brings an object back must keep its foreign changes, and a plain edit is never foreign.
    if (!isInside && !change.cause) return undefined
    this.#request()
    // The undo gets these from `applyPlan`.
    if (change.cause && change.cause === this.undoing?.applying) return undefined
    const each = timed(change)
    return each && !isInside ? { ...each, isOutside: true } : each
  }

  /** The state of an object that has left goes into the step that removed it. */
  #noteDeparture(object: GObject): void {
    if (!this.#timeline.open.isEmpty) this.#timeline.edit().addDeparture(object)
    else if (this.undoing && this.#isUndoFresh) this.undoing.back.addDeparture(object)
    else if (object instanceof ListStore) assign(this.foreign.timesOf(object), 'unheard', nextTime())
  }

  #addOwn(change: Heard, role: Role): void {
    const { undoing } = this
    if (change.isOutside) return
    // An effect runs once for all that made it due, whichever came first.
    const isByEffect = this.#isUndoFresh && change.job && change.job !== this.#undoCaller
    if (undoing && (role === 'answer' || isByEffect)) {
      this.#isUndoFresh = true
      return undoing.addAnswer(change)
    }
    undoing?.giveUp()
    if (undoing) assign(this, 'undoing', undefined)
    const step = this.#timeline.edit()
    // In a group, the step now leads back to the foreign value.
    if (
      isWrite(change) &&
      this.foreign.latest > step.since &&
      this.foreign.writeAfter(change, step.find(change)?.time ?? Infinity)
    )
      step.drop(change)
    step.add(withAuthor(change))
    this.#timeline.noteEdit()
  }

  /** Returns the error of a step that was blocked and is dropped. */
  #take(direction: Direction): true | RuleError {
    const timeline = this.#timeline
    const goal = timeline.next(direction)!
    const undoing = new Undoing(goal, this)
    let isTaken = false
    assign(this, 'undoing', undoing)
    this.#isUndoFresh = true
    this.#undoCaller = scheduler.runningJob
    try {
      undoing.advance(() => {
        isTaken = true
        // A list's handler may have cleared or disposed the history.
        if (timeline.next(direction) === goal) timeline.move(direction, undoing.back)
      })
    } catch (error) {
      // What handlers throw at the end of the batch takes nothing back.
      if (isTaken) throw error
      assign(this, 'undoing', undefined)
      if (!this.#options.onBlocked || !(error instanceof RuleError)) throw error
      // Its changes stay, and so are foreign to the steps beyond it.
      const splices = goal.allSplices().map((each) => ({ ...each, time: nextTime() }))
      for (const write of goal.allWrites())
        if (write.old !== write.value) this.foreign.add({ ...write, time: nextTime() })
      for (const splice of splices) this.foreign.add(splice)
      for (const store of goal.departed?.keys() ?? []) this.foreign.shift(store)
      this.foreign.addRows(splices, () => [])
      timeline.drop(direction)
      return error
    }
    while (this.undoing === undoing && undoing.advance());
    return true
  }

  #closeStep(): void {
    this.sweep()
    this.#timeline.closeStep()
  }

  #request(): void {
    this.#update.request()
    this.#close.request()
  }
}
