import { Phase } from '../tracking/scheduler.js'
import { Watcher } from '../tracking/watcher.js'

/** Calls back, ahead of the effects, when something that `follow` has read has changed. */
export class Reviewer extends Watcher {
  readonly phase = Phase.derive
  readonly label = 'a Draft'
  readonly #review: () => void

  constructor(review: () => void) {
    super()
    this.#review = review
  }

  follow(read: () => void): void {
    if (!this.isStopped) this.track(read)
  }

  protected react(): void {
    this.#review()
  }
}
