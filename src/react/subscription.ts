import { asOneChange } from '../base/settling.js'
import { Phase } from '../tracking/scheduler.js'
import { Watcher } from '../tracking/watcher.js'

/**
 * Calls a listener when what `read` has read changes.
 * Not an effect: one that starts while another runs, as under `flushSync`, would end with that run.
 */
export class Subscription extends Watcher {
  readonly phase = Phase.react
  readonly label: string
  readonly #read: () => unknown
  readonly #listener: () => void

  constructor(label: string, read: () => unknown, listener: () => void) {
    super()
    this.label = label
    this.#read = read
    this.#listener = listener
  }

  /** Reads, and calls no listener. */
  follow(): void {
    asOneChange(() => {
      try {
        this.track(this.#read)
      } catch {
        // The render reads it again and throws there, to a boundary and not to the writer.
      }
    })
  }

  protected react(): void {
    this.follow()
    this.#listener()
  }
}
