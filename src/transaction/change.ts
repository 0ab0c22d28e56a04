// A change is a write or a splice.
import type { Cause } from '../base/cause.js'
import type { GObject } from '../object/gobject.js'
import type { Property } from '../object/instance/property.js'

/** How many lists are emitting `items-changed`. Their handlers run at once, also in a transaction. */
export const listHandlers = { depth: 0 }

/** The log of a transaction fills these in. */
interface Circumstances {
  cause?: Cause | undefined
  /** `listHandlers.depth` when it was made. */
  depth?: number | undefined
}

/** A value for a property. */
export interface Assignment extends Circumstances {
  readonly object: GObject
  readonly property: Property
  readonly value: unknown
}

export interface Write extends Assignment {
  readonly old: unknown
  /** The class has made it behind its accessors. Only an index knew the old value, and a rollback does not use it. */
  readonly isByHand?: boolean
}

export interface Splice<T = GObject> extends Circumstances {
  readonly object: SplicedList
  readonly position: number
  readonly removed: readonly T[]
  readonly added: readonly T[]
  /** The rows that were beside it. */
  readonly left?: T | undefined
  readonly right?: T | undefined
}

/** What changes need of a list. */
export interface SplicedList extends GObject {
  /** Only a store has it. A view follows its source by itself. */
  $spliceAll?(splices: readonly Splice<unknown>[]): void
}

export type Change = Write | Splice

export const isWrite = <C extends Assignment | Splice>(change: C): change is Extract<C, Assignment> =>
  'property' in change

/** The changes that take these back, in the order to make them. */
export const invert = <C extends Change>(changes: readonly C[]): C[] =>
  changes
    .map((change: Change) =>
      isWrite(change)
        ? { ...change, old: change.value, value: change.old }
        : { ...change, removed: change.added, added: change.removed },
    )
    .reverse() as C[]
