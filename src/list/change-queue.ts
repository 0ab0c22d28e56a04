// Orders the changes of a store: one that is asked for during another waits for its turn.
import { causes, withCause, type Cause } from '../base/cause.js'
import { assign } from '../base/changing.js'
import { GObjectError } from '../base/errors.js'
import { addFailure, combine, type Failures } from '../base/failures.js'

const MAX_CHAIN = 10_000
const MAX_WAITING = 100_000

/** Where a change took the item at a position. For a removed one it is `~place`, where `place` is the gap it left. */
export type Move = (position: number) => number

/** A change. It gets the moves that were made between the request and its turn. */
export type ListAction = (movesSince: () => readonly Move[]) => void

interface Request {
  readonly action: ListAction
  readonly cause: Cause | undefined
  /** False once a transaction in a handler has failed, which ends before the turn comes. */
  isWanted: boolean
  readonly movesSeen: number
  /** How many changes led to this one, each through a handler of the one before. */
  readonly chain: number
}

export function spliceMove(position: number, removed: number, added: number): Move {
  return (old) =>
    old < position ? old : old < position + removed ? ~(position + added) : old + added - removed
}

/** Where an item is after the moves, or `~place` if it is gone. */
export function follow(position: number, moves: readonly Move[]): number {
  let isGone = false
  for (const move of moves) {
    position = move(position)
    if (position >= 0) continue
    position = ~position
    isGone = true
  }
  return isGone ? ~position : position
}

export class ChangeQueue {
  #requests: Request[] = []
  #moves: Move[] = []
  #chain = 0
  #runaway: GObjectError | undefined

  /** Whether a change is being made, so that another would have to wait. */
  get isBusy(): boolean {
    return this.#requests.length > 0
  }

  /** Tells the waiting changes of one that is being made. */
  record(move: Move): void {
    if (this.#requests.length > 1) this.#moves.push(move)
  }

  /** Runs `action` and all that it leads to, or queues it if another is running. */
  run(listName: string, action: ListAction): void {
    const requests = this.#requests
    if (this.#chain >= MAX_CHAIN || requests.length > MAX_WAITING) {
      const hint = 'a change made in a handler shows only after the emission'
      throw (this.#runaway ??= new GObjectError('emission-loop', `${listName} keeps being changed: ${hint}`))
    }
    const [movesSeen, chain] = [this.#moves.length, this.#chain + 1]
    const added = { action, cause: causes.current, movesSeen, chain, isWanted: requests.length === 0 }
    if (requests.push(added) > 1) return assign(added, 'isWanted', true)

    let failures: Failures
    try {
      for (const request of requests) {
        this.#chain = request.chain
        try {
          if (request.isWanted)
            withCause(request.cause, () => request.action(() => this.#moves.slice(request.movesSeen)))
        } catch (error) {
          failures = addFailure(failures, error)
        }
        if (!this.#runaway) continue
        failures = addFailure(failures, this.#runaway)
        break
      }
    } finally {
      this.#requests = []
      this.#moves = []
      this.#chain = 0
      this.#runaway = undefined
    }
    if (failures) throw combine(failures)
  }
}
