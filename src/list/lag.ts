// Views and selections follow a change only once it is announced, but a rule runs before that. So each has a `Lag`,
// which records that it is behind. While a rule runs, one that is behind gives the rows that it is going to have.
import { changing } from '../base/changing.js'
import { reading } from '../base/reading.js'
import { holdEffects } from '../base/settling.js'
import { ComputedNode } from '../tracking/computed.js'
import { clock } from '../tracking/engine.js'
import * as Flag from '../tracking/flags.js'
import { Source, Trigger } from '../tracking/source.js'

const NO_VALUE = new Trigger('a list view')
const behind = new Set<Lag>()
/** The lags whose readers have not been marked as possibly stale. */
const trusted = new Set<Lag>()

/** Whether a read is for a rule, and so gets what a view is going to show. That must stay out of the graph. */
export const isPreviewing = (): boolean => reading.catchesUp && reading.reader === undefined

function aroundRules(check: () => void): void {
  const { catchesUp, reader } = reading
  holdEffects(() => {
    // Not inside a getter: one that constructs an object with rules would mark itself stale at every run.
    if (!(reader instanceof ComputedNode)) for (const lag of trusted) lag.distrust()
    reading.catchesUp = behind.size > 0
    // Values computed outside the graph are cached by the clock, which only a transaction moves at every write.
    if (reading.catchesUp && !changing.transaction) clock.now++
    try {
      check()
    } finally {
      reading.catchesUp = catchesUp
    }
  })
}

/**
 * A dependency of all who read a view or a selection. It never changes, but before a rule runs it says that it may
 * have. So the rule works out anew the computed values that stand on it, and no effect runs.
 */
export class Lag extends Source {
  override readonly skipsBridges = true
  /** Those that are behind whenever this one is. */
  readonly followers = new Set<Lag>()
  readonly #isOwnerBehind: () => boolean
  #leader: Lag | undefined

  constructor(isBehind: () => boolean) {
    super(NO_VALUE, 0)
    this.#isOwnerBehind = isBehind
  }

  follow(leader: Lag | undefined): void {
    this.#leader?.followers.delete(this)
    this.#leader = leader
    leader?.followers.add(this)
  }

  /** Call it whenever the owner may have fallen behind or caught up. */
  review(): void {
    if (this.#isOwnerBehind()) {
      behind.add(this)
      trusted.add(this)
      reading.aroundRules = aroundRules
    } else if (behind.delete(this)) {
      trusted.delete(this)
      if (behind.size === 0) reading.aroundRules = undefined
    }
  }

  distrust(): void {
    trusted.delete(this)
    if (this.flags & Flag.DIRTY) clock.now++
    else this.change(false, undefined)
    for (const follower of this.followers) follower.distrust()
  }

  override read(): void {
    if (isPreviewing()) return
    this.#trust()
    super.read()
  }

  override update(): boolean {
    this.#trust()
    return super.update()
  }

  #trust(): void {
    if (behind.has(this)) trusted.add(this)
    if (this.#leader) this.#leader.#trust()
  }
}
