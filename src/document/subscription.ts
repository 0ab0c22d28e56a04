import type { GObject } from '../core.js'
import type { RuleListener } from '../rules/rule-watch.js'
import type { Change } from '../transaction/change.js'
import type { DocumentIndex } from './document-index.js'
import type { IdEntry } from './id-table.js'
import type { ReferenceChange } from './reference-table.js'

/** Hears what an index finds as each change is stored, also on the way back of a transaction. It must neither throw nor write. */
export interface IndexListener {
  /** @param isInside False for an object that has left. */
  changed(change: Change, isInside: boolean): void
  came?(object: GObject): void
  left?: ((object: GObject) => void) | undefined
  /** Has `left` called at any sweep, and not only at the listener's own. */
  readonly hearsEverySweep?: boolean
  /** Each of these three has the index keep the table that it tells of. */
  readonly idChanged?: (entry: IdEntry) => void
  readonly referenceChanged?: (change: ReferenceChange) => void
  readonly rules?: RuleListener
}

/**
 * One listener's use of an index. Any listener may sweep at any time, but to this one an object stays inside until its
 * own sweep. So a row that is moved in two steps, or edited after its removal, looks the same whoever else is attached.
 */
export class Subscription {
  readonly index: DocumentIndex
  readonly listener: IndexListener
  readonly #leaving = new Set<GObject>()

  constructor(index: DocumentIndex, listener: IndexListener) {
    this.index = index
    this.listener = listener
  }

  holds(object: GObject): boolean {
    return this.index.holds(object) || this.#leaving.has(object)
  }

  /** Tells the listener of the objects that have left. */
  sweep(): void {
    this.index.sweep()
    for (const object of this.#leaving) {
      this.#leaving.delete(object)
      this.listener.left?.(object)
    }
  }

  stop(): void {
    this.#leaving.clear()
    this.index.unsubscribe(this)
  }

  tellChanged(change: Change, isInside: boolean): void {
    this.listener.changed(change, isInside || this.#leaving.has(change.object))
  }

  tellCame(object: GObject): void {
    if (!this.#leaving.delete(object)) this.listener.came?.(object)
  }

  tellLeft(object: GObject): void {
    if (this.listener.hearsEverySweep) this.listener.left?.(object)
    else this.#leaving.add(object)
  }
}
