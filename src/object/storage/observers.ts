import type { Guarantee } from '../../rules/policy.js'
import type { ComputedNode } from '../../tracking/computed.js'
import { Source, type SourceOwner } from '../../tracking/source.js'
import type { ChangeListener, tellListeners } from './listeners.js'
import type { Values } from './values.js'

/** The slot that stands for the items of a list. */
export const ITEMS_SLOT = 0

/** The old value of a change that the class made by itself. */
export const UNKNOWN = Symbol()

/** The listeners and graph nodes that follow one object. Made when the first one is added. */
export class Observers implements SourceOwner {
  declare readonly values: Values
  /** By slot. */
  declare readonly sources: (Source | undefined)[]
  /** By slot, for the properties with `computed: true`. */
  computed: (ComputedNode | undefined)[] | undefined
  /** Replaced and never changed, so that a listener can leave in mid-change. */
  listeners: readonly ChangeListener[] | undefined
  /** The `ObjectGraph`s that may refuse a change of the object. */
  guards: readonly { readonly isLive: boolean }[] | undefined
  /** See `rules/policy.ts`. */
  declare suspended: Set<Guarantee> | undefined
  /** Set while there are listeners. */
  tell: typeof tellListeners | undefined

  constructor(values: Values) {
    this.values = values
    this.sources = Array<undefined>(values.length)
  }

  sourceAt(slot: number): Source {
    return (this.sources[slot] ??= new Source(this, slot))
  }

  labelOf(slot: number): string {
    const { type, properties } = this.values[0].classInfo()
    return slot === ITEMS_SLOT ? `the items of a ${type.name}` : `${type.name}.${properties[slot - 1]!.key}`
  }
}
