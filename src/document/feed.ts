import { assign, push } from '../base/changing.js'
import type { GObject } from '../core.js'
import type { Change } from '../object/instance/change.js'
import { ReachableObjects } from './reachable.js'

/**
 * The changes of a document, in order, until they are taken. Those of a failed transaction drop out.
 * `T` is a change with what its reader has to know of the moment.
 */
export class Feed<T> {
  readonly objects: ReachableObjects
  readonly #state = { changes: [] as T[] }
  readonly #describe: (change: Change) => T | undefined

  /** @param describe Runs as each change is stored, and must not write. Undefined leaves the change out. */
  constructor(root: GObject, describe: (change: Change) => T | undefined) {
    this.#describe = describe
    this.objects = new ReachableObjects(root, (change) => this.add(change))
  }

  add(change: Change): void {
    const described = this.#describe(change)
    if (described !== undefined) push(this.#state.changes, described)
  }

  take(): readonly T[] {
    const { changes } = this.#state
    if (changes.length === 0) return []
    assign(this.#state, 'changes', [])
    return changes
  }

  stop(): void {
    this.objects.stop()
    this.#state.changes = []
  }
}
