import type { Cause } from '../base/cause.js'
import { clock as sharedClock, Subscriber } from './engine.js'
import * as Flag from './flags.js'
import { schedule as sharedSchedule, type Job, type Phase } from './scheduler.js'

const clock = sharedClock
const schedule = sharedSchedule
const DIRTY = Flag.DIRTY
const PENDING = Flag.PENDING
const RUNNING = Flag.RUNNING
const WATCHING = Flag.WATCHING

/** Something that reacts, when a change has settled, if what it last read in `track` has changed. */
export abstract class Watcher extends Subscriber implements Job {
  abstract readonly phase: Phase
  abstract readonly label: string
  cause: Cause | undefined
  #isStopped = false

  /** Must call `track` or `stop`. */
  protected abstract react(): void

  get isStopped(): boolean {
    return this.#isStopped
  }

  /** Whether it waits in the scheduler. */
  get isDue(): boolean {
    return (this.flags & (DIRTY | PENDING)) !== 0 && (this.flags & RUNNING) === 0
  }

  /** The engine's call when a dependency may have changed. */
  wake(): void {
    this.flags &= ~WATCHING
    schedule(this)
  }

  run(): void {
    if (!this.isDue) return
    const startedAt = clock.now
    const isStale = this.isStale()
    if (this.#isStopped) return
    if (isStale) this.react()
    // A getter has written, perhaps to a dependency that was checked before.
    else if (clock.now !== startedAt) schedule(this)
    else this.flags = WATCHING
  }

  abandon(): void {
    // The engine passes a change on only through dependencies that are up to date.
    for (const dependency of this.linked()) dependency.refresh()
    if (!this.#isStopped) this.flags = WATCHING
  }

  /** Runs `action`, and depends on what it reads in place of all before. The caller holds effects back. */
  protected track<T>(action: () => T): T {
    this.flags = RUNNING
    const outer = this.beginRun()
    try {
      return action()
    } finally {
      this.endRun(outer)
      this.flags &= DIRTY | PENDING
      if (this.#isStopped) this.stop()
      // It has written what it had read.
      else if (this.flags !== 0) schedule(this)
      else this.flags = WATCHING
    }
  }

  stop(): void {
    this.#isStopped = true
    this.flags = 0
    this.unlinkAll()
  }
}
