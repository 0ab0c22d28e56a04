// A change is a write or a splice. A failed transaction, an undo, a clone and a load all make theirs with `applyChanges`.
import type { Cause } from '../../base/cause.js'
import { runAll } from '../../base/failures.js'
import type { GObject } from '../gobject.js'
import type { Property } from './property.js'

export interface Write {
  readonly object: GObject
  readonly property: Property
  readonly old: unknown
  readonly value: unknown
  readonly cause?: Cause | undefined
}

export interface Splice<T = GObject> {
  readonly object: SplicedList
  readonly position: number
  readonly removed: readonly T[]
  readonly added: readonly T[]
  readonly cause?: Cause | undefined
}

/** What changes need of a list. */
export interface SplicedList extends GObject {
  /** Only a store has it. A view follows its source by itself. */
  $spliceAll?(splices: readonly Splice<unknown>[]): void
}

export type Change = Write | Splice

export const isWrite = <C extends Change>(change: C): change is Extract<C, Write> => 'property' in change

/** The changes that take these back, in the order to make them. */
export const invert = <C extends Change>(changes: readonly C[]): C[] =>
  changes
    .map((change: Change) =>
      isWrite(change)
        ? { ...change, old: change.value, value: change.old }
        : { ...change, removed: change.added, added: change.removed },
    )
    .reverse() as C[]

/**
 * Makes the changes, whatever a property's access, and goes on after an error. The values come first, so that a
 * list's views place its items by them.
 */
export function applyChanges(changes: readonly Change[], notifies = true): void {
  const splices = new Map<SplicedList, Splice[]>()
  const steps: (() => void)[] = []
  for (const change of changes) {
    if (isWrite(change)) steps.push(() => change.property.restore(change.object, change.value, notifies))
    else if (!splices.get(change.object)?.push(change)) splices.set(change.object, [change])
  }
  for (const [list, each] of splices) steps.push(() => list.$spliceAll?.(each))
  runAll(steps, (step) => step())
}
