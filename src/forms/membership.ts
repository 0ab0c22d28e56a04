import { indexAround, indexes, type Index } from '../document/identity.js'
import type { GObject } from '../core.js'
import { internalsOf } from '../object/instance/values.js'
import { Cell } from './cell.js'
import type { Problem } from './problem.js'

const REMOVED: Problem = Object.freeze({
  code: 'broken-rule',
  property: undefined,
  message: 'This has been removed, so it cannot be saved.',
})

const isLiveFor = (object: GObject, index: Index): boolean =>
  internalsOf(object)
    .observers()
    ?.guards?.some((guard) => indexes.get(guard) === index) === true

/** Remembers the `ObjectGraph` of a draft's object. One that has left takes any write, and nobody would see it. */
export class Membership {
  readonly #index = new Cell<Index | undefined>(undefined)

  /** Looks where the object is now. */
  review(object: GObject): Problem[] {
    const [now, last] = [indexAround(object), this.#index.value]
    const hasLeft = !now && last !== undefined && isLiveFor(object, last)
    if (!hasLeft) this.#index.value = now
    return hasLeft ? [REMOVED] : []
  }

  /** Makes the reader depend on whether the object is in the graph, or else on all of the graph's changes. */
  follow(object: GObject, wantsAll: boolean): void {
    const index = this.#index.value
    if (wantsAll || !index?.has(object)) index?.readRevision()
    else index.holderOf(object)
  }
}
