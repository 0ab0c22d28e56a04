// Orders the changes of a store: one that is asked for during another waits for its turn.
import { GObjectError } from '../base/errors.js'
import { addFailure, combine, type Failures } from '../base/failures.js'
import { changing } from '../base/seams.js'

const MAX_CHAIN = 10_000
const MAX_WAITING = 100_000

/** Where a change took the item at a position. For a removed one it is `~place`, where `place` is the gap it left. */
export type Move = (position: number) => number

/** A change. It gets the moves that were made between the request and its turn. */
export type Change = (movesSince: () => readonly Move[]) => void

interface Request {
  change: Change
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

  /** Tells the waiting changes of one that is being made. */
  record(move: Move): void {
    if (this.#requests.length > 1) this.#moves.push(move)
  }

  /** Runs `change` and all that it leads to, or queues it if another is running. */
  run(listName: string, change: Change): void {
    const requests = this.#requests
    if (this.#chain >= MAX_CHAIN || requests.length > MAX_WAITING) {
      const hint = 'a change made in a handler shows only after the emission'
      throw (this.#runaway ??= new GObjectError('emission-loop', `${listName} keeps being changed: ${hint}`))
    }
    const added = { change, movesSeen: this.#moves.length, chain: this.#chain + 1 }
    // A transaction in a handler ends before the change's turn comes.
    if (requests.push(added) > 1) return changing.journal?.onRollback(() => (added.change = () => {}))

    let failures: Failures
    try {
      for (const request of requests) {
        this.#chain = request.chain
        try {
          request.change(() => this.#moves.slice(request.movesSeen))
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
