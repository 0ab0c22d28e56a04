// Finds the `ObjectGraph` around an object, for those who must not bundle that class.
import type { GObject } from '../core.js'
import { internalsOf } from '../object/storage/values.js'
import type { DocumentIndex } from './document-index.js'

/** What a load, an undo or a draft can ask of an `ObjectGraph`. */
export interface Graph {
  readonly index: DocumentIndex
  /** Makes the current reader depend on each change that the graph accepts. */
  readRevision(): void
  /** Makes the current reader depend on what holds the object. */
  readHolderOf(object: GObject): void
}

/** By each live `ObjectGraph`, and by the token that its objects hold. Weakly, so a removed object does not leak it. */
export const graphs = new WeakMap<object, WeakRef<Graph>>()

/** The live graphs that have or had the object, or have a rule that reads it. */
export const graphsOf = (object: GObject): Graph[] =>
  (internalsOf(object).observers()?.guards ?? []).flatMap((token) => graphs.get(token)?.deref() ?? [])

export const graphAround = (object: GObject): Graph | undefined =>
  graphsOf(object).find(({ index }) => index.has(object))

/** For each error with which a graph has refused a new reference: the removed object that it was to. */
export const refusedTargets = new WeakMap<Error, GObject>()
