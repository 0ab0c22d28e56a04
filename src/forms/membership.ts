import type { GObject } from '../core.js'
import { graphAround, graphsOf, type Graph } from '../document/graphs.js'
import { Cell } from './cell.js'
import type { Problem } from './problem.js'

const REMOVED: Problem = Object.freeze({
  code: 'broken-rule',
  property: undefined,
  message: 'This has been removed, so it cannot be saved.',
})

/** Remembers the `ObjectGraph` of a draft's object. A removed object still takes writes, so a commit would be lost. */
export class Membership {
  readonly #graph = new Cell<Graph | undefined>(undefined)

  /** Returns a problem if the object has been removed from its graph. */
  review(object: GObject): Problem[] {
    const [now, last] = [graphAround(object), this.#graph.value]
    const hasLeft = !now && last !== undefined && graphsOf(object).includes(last)
    if (!hasLeft) this.#graph.value = now
    return hasLeft ? [REMOVED] : []
  }

  /** Makes the reader depend on whether the object is in the graph, or else on all of the graph's changes. */
  follow(object: GObject, followsWholeGraph: boolean): void {
    const graph = this.#graph.value
    if (followsWholeGraph || !graph?.index.has(object)) graph?.readRevision()
    else graph.readHolderOf(object)
  }
}
