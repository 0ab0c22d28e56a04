import type { Dependency } from './engine.js'
import { WATCHING } from './flags.js'
import { schedule, type Phase } from './scheduler.js'
import { Watcher } from './watcher.js'

/**
 * The watcher for all that is neither an effect nor a computed property. Do not add subclasses of it or of `Watcher`:
 * V8 keeps the engine's loops quick for four classes of node, and a fifth makes every effect half as fast.
 */
export class Follower extends Watcher {
  readonly phase: Phase
  readonly label: string
  readonly #react: () => void
  readonly #wake: (follower: Follower) => void

  /**
   * @param react Must lead to `follow` or `stop`.
   * @param wake Runs as soon as something that it has read may have changed, in place of making it due.
   */
  constructor(phase: Phase, label: string, react: () => void, wake: (follower: Follower) => void = schedule) {
    super()
    this.phase = phase
    this.label = label
    this.#react = react
    this.#wake = wake
  }

  override wake(): void {
    this.flags &= ~WATCHING
    this.#wake(this)
  }

  /** Runs `action`, and depends on what it reads in place of all before. The caller holds effects back. */
  follow<T>(action: () => T): T {
    return this.track(action)
  }

  lastRead(): Dependency[] {
    return this.linked()
  }

  protected react(): void {
    this.#react()
  }
}
