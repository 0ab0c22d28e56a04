import { asOneChange } from '../base/settling.js'
import { Follower } from '../tracking/follower.js'
import { Phase } from '../tracking/scheduler.js'

/**
 * Calls a listener when what `read` has read changes.
 * Not an effect: one that starts while another runs, as under `flushSync`, would end with that run.
 */
export class Subscription {
  readonly #follower: Follower
  readonly #read: () => unknown

  constructor(label: string, read: () => unknown, listener: () => void) {
    this.#read = read
    this.#follower = new Follower(Phase.react, label, () => {
      this.follow()
      listener()
    })
  }

  /** Reads, and calls no listener. */
  follow(): void {
    asOneChange(() => {
      try {
        this.#follower.follow(this.#read)
      } catch {
        // The render reads it again and throws there, to a boundary and not to the writer.
      }
    })
  }

  stop(): void {
    this.#follower.stop()
  }
}
