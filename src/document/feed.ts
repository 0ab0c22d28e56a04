import { assign, push } from '../base/changing.js'
import type { GObject } from '../core.js'
import type { Change } from '../transaction/change.js'
import { DocumentIndex } from './document-index.js'
import type { Subscription } from './subscription.js'

/**
 * The changes of a document, in order, until they are taken. Those of a failed transaction drop out.
 * `T` is a change with what its reader has to know of the moment.
 */
export class Feed<T> {
  readonly subscription: Subscription
  readonly #state = { changes: [] as T[] }

  /**
   * @param describe Runs as each change is stored, and must not write. Undefined leaves the change out.
   * @param left Hears of each object that has left, at the subscription's sweep.
   */
  constructor(
    root: GObject,
    describe: (change: Change, isInside: boolean) => T | undefined,
    left?: (object: GObject) => void,
  ) {
    const changed = (change: Change, isInside: boolean): void => {
      const described = describe(change, isInside)
      if (described !== undefined) push(this.#state.changes, described)
    }
    this.subscription = DocumentIndex.subscribe(root, { changed, left })
  }

  take(): readonly T[] {
    const { changes } = this.#state
    if (changes.length === 0) return []
    assign(this.#state, 'changes', [])
    return changes
  }

  stop(): void {
    this.subscription.stop()
    this.#state.changes = []
  }
}
