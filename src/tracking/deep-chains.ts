// A getter that reads a stale computed value runs that value's getter in turn, so a long chain would overflow the
// stack. Past a certain depth the getters are therefore interrupted: an error unwinds them to a loop, which runs
// the innermost one first. Each of the others then runs again, and finds the value that it needs ready.
import { GObjectError } from '../base/errors.js'
import { settling } from '../base/settling.js'

/** Getters nest this deep before any is interrupted. */
export const SHALLOW = 100
const BETWEEN_INTERRUPTIONS = 50
/** For getters that cannot be interrupted, since there is a write or a batch between them. */
const MOST_NESTED = 300
const LONGEST_CHAIN = 1_000_000

export interface ChainLink {
  /** Runs the getter. Returns whether its value has changed. */
  evaluate(isAside: boolean, caller: ChainLink | undefined): boolean
  /** It ran before its interrupted reader did, so it must tell its subscribers of the change itself. */
  ranAhead(hasChanged: boolean): void
  /** The loop is over, whether or not it has run. */
  leaveChain(isUnfinished: boolean): void
  /** Whether a getter has read it since it ran. */
  readonly isRead: boolean
}

export const nesting = {
  /** How many getters are on the stack. */
  depth: 0,
  chain: undefined as Chain | undefined,
}

const INTERRUPTION = new Error('This getter is interrupted, and runs again when the value it reads is ready')

/** What a getter gives while this is so is dropped, even if it has caught the error. */
export function throwIfInterrupted(): void {
  if (nesting.chain?.isInterrupted) throw INTERRUPTION
}

function refuseDepth(limit: number): never {
  throw new GObjectError('too-deep', `Computed values are nested more than ${limit} deep`)
}

class Chain {
  isInterrupted = false
  readonly #isAside: boolean
  readonly #depth = nesting.depth
  /** Each getter adds one to both depths. The difference stays the same until one starts a change. */
  readonly #changes = settling.depth - nesting.depth
  readonly #waiting: ChainLink[] = []
  readonly #done = new Set<ChainLink>()
  #latest: ChainLink | undefined

  constructor(isAside: boolean) {
    this.#isAside = isAside
  }

  /** A change is not made twice, so its handlers must not be interrupted. */
  reaches(isAside: boolean): boolean {
    return isAside === this.#isAside && settling.depth - nesting.depth === this.#changes
  }

  run(first: ChainLink, caller: ChainLink | undefined): boolean {
    const waiting = this.#waiting
    waiting.push(first)
    try {
      for (;;) {
        if (waiting.length > LONGEST_CHAIN) refuseDepth(LONGEST_CHAIN)
        const link = waiting.at(-1)!
        try {
          this.isInterrupted = false
          const hasChanged = link.evaluate(this.#isAside, waiting.at(-2) ?? caller)
          if (waiting.pop() === first) return hasChanged
          this.#done.add((this.#latest = link))
          link.ranAhead(hasChanged)
        } catch (error) {
          if (error !== INTERRUPTION) throw error
        }
      }
    } finally {
      for (const link of waiting) link.leaveChain(true)
      for (const link of this.#done) link.leaveChain(false)
    }
  }

  nest(link: ChainLink, caller: ChainLink | undefined): boolean {
    throwIfInterrupted()
    if (this.#done.has(link)) return false
    this.#waiting.push(link)
    // A getter that makes new computed values at each run never finds one ready, so interrupting it gains nothing.
    if (nesting.depth - this.#depth >= BETWEEN_INTERRUPTIONS && this.#latest?.isRead !== false) {
      this.isInterrupted = true
      throw INTERRUPTION
    }
    const hasChanged = link.evaluate(this.#isAside, caller)
    this.#waiting.pop()
    return hasChanged
  }
}

/** `link.evaluate`, for one that is more than `SHALLOW` deep. */
export function evaluateDeep(link: ChainLink, isAside: boolean, caller: ChainLink | undefined): boolean {
  if (nesting.depth >= MOST_NESTED) refuseDepth(MOST_NESTED)
  const outer = nesting.chain
  if (outer?.reaches(isAside)) return outer.nest(link, caller)
  try {
    return (nesting.chain = new Chain(isAside)).run(link, caller)
  } finally {
    nesting.chain = outer
  }
}
