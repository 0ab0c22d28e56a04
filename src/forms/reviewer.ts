import { ComputedNode } from '../tracking/computed.js'
import { Follower } from '../tracking/follower.js'
import { Phase } from '../tracking/scheduler.js'
import { Source } from '../tracking/source.js'
import { sourcesBehind } from '../tracking/reads.js'

/** Calls back, ahead of the effects, when something that `follow` has read has changed. */
export class Reviewer {
  readonly #follower: Follower

  constructor(review: () => void) {
    this.#follower = new Follower(Phase.derive, 'a Draft', review)
  }

  follow(read: () => void): void {
    if (!this.#follower.isStopped) this.#follower.follow(read)
  }

  /** Stops following some of what was read. */
  ignore(isIgnored: (source: Source) => boolean): void {
    const sources = this.#follower
      .lastRead()
      .flatMap((node) =>
        node instanceof ComputedNode ? sourcesBehind(node) : node instanceof Source ? node : [],
      )
    if (sources.some(isIgnored))
      this.follow(() => sources.forEach((source) => isIgnored(source) || source.read()))
  }

  stop(): void {
    this.#follower.stop()
  }
}
