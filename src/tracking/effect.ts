import { runAll, runThen } from '../base/failures.js'
import type { Lifetime, Resource } from '../base/lifetime.js'
import { reading, withoutTracking } from '../base/reading.js'
import { asOneChange } from '../base/settling.js'
import { Phase } from './scheduler.js'
import { Watcher } from './watcher.js'

export const NO_LIFETIMES: readonly Lifetime[] = []

class Effect extends Watcher implements Resource {
  readonly phase = Phase.react
  #action: (() => unknown) | undefined
  /** The effect whose run made this one. Its next run ends this one, unless that has an owner or a signal. */
  #parent: Effect | undefined
  #children: Set<Effect> | undefined
  #cleanUp: (() => unknown) | undefined
  #lifetimes: readonly Lifetime[]

  constructor(action: () => unknown, lifetimes: readonly Lifetime[]) {
    super()
    this.#action = action
    this.#lifetimes = lifetimes
    for (const lifetime of lifetimes) lifetime.addResource(this)
    const parent = reading.reader
    if (parent instanceof Effect && lifetimes.length === 0)
      ((this.#parent = parent).#children ??= new Set()).add(this)
  }

  get label(): string {
    return this.#action?.name ? `the effect ${this.#action.name}` : 'an effect'
  }

  override run(): void {
    // An ancestor that is due goes first, since its run would end this one.
    let due = this.#parent
    while (due !== undefined && !due.isDue) due = due.#parent
    if (due === undefined) super.run()
    else this.#runAfter(due)
  }

  #runAfter(ancestor: Effect): void {
    runThen(
      () => ancestor.run(),
      () => super.run(),
    )
  }

  react(): void {
    if (this.#cleanUp === undefined && this.#children === undefined) this.#start()
    else this.#restart()
  }

  #restart(): void {
    runThen(
      () => this.#undoRun(),
      () => this.isStopped || this.#start(),
    )
  }

  #start(): void {
    const result = this.track(this.#action!)
    if (typeof result === 'function') this.#cleanUp = result as () => unknown
    if (this.isStopped) this.#undoRun()
  }

  #undoRun(): void {
    const steps = [...(this.#children ?? [])].reverse().map((child) => (): unknown => child.release())
    if (this.#cleanUp) steps.push(this.#cleanUp)
    this.#cleanUp = this.#children = undefined
    withoutTracking(() => runAll(steps, (step) => step()))
  }

  /** Ends it for good, and takes it out of its lifetimes. */
  release(): void {
    if (this.isStopped) return
    this.stop()
    for (const lifetime of this.#lifetimes) lifetime.removeResource(this)
    if (this.#parent) this.#parent.#children?.delete(this)
    this.#action = this.#parent = undefined
    this.#lifetimes = NO_LIFETIMES
    if (this.#cleanUp ?? this.#children) asOneChange(() => this.#undoRun())
  }
}

/** Runs `action` now and after each change of what it read, until a lifetime ends. Returns its stopper. */
export function startEffect(action: () => unknown, lifetimes: readonly Lifetime[]): () => void {
  const effect = new Effect(action, lifetimes)
  const start = (): void => {
    try {
      effect.react()
    } catch (error) {
      // Before the change settles, where it would run again.
      effect.release()
      throw error
    }
  }
  try {
    asOneChange(start)
  } catch (error) {
    // The caller never gets the stopper.
    effect.release()
    throw error
  }
  return () => effect.release()
}
