import type { ComputedNode } from '../../tracking/computed.js'
import { Source, type SourceOwner } from '../../tracking/source.js'
import type { GObject } from '../gobject.js'
import type { Property } from './property.js'
import type { Values } from './values.js'

/** The slot that stands for the items of a list. */
export const ITEMS_SLOT = 0

/** The old value of a change that the class made by itself. */
export const UNKNOWN = Symbol('unknown')

/**
 * Hears each change of an object as it is stored, ahead of any handler, and also when a transaction takes it back.
 * It must neither throw nor write.
 */
export interface ChangeListener {
  /** @param old As it was stored, so a date must be copied before a user gets it. It may be `UNKNOWN`. */
  propertyChanged(object: GObject, property: Property, old: unknown): void
  listChanged(list: GObject, position: number, removed: readonly GObject[], added: readonly GObject[]): void
}

/** What follows one object through the seams. An object has none until something does. */
export class Observers implements SourceOwner {
  declare readonly values: Values
  /** By slot. */
  declare readonly sources: (Source | undefined)[]
  /** By slot, for the properties with `computed: true`. */
  computed: (ComputedNode | undefined)[] | undefined
  /** Replaced and never changed, so that a listener can leave in mid-change. */
  listeners: readonly ChangeListener[] | undefined

  constructor(values: Values) {
    this.values = values
    this.sources = values.map(() => undefined)
  }

  sourceAt(slot: number): Source {
    return (this.sources[slot] ??= new Source(this, slot))
  }

  labelOf(slot: number): string {
    const { type, properties } = this.values[0].class
    return slot === ITEMS_SLOT ? `the items of a ${type.name}` : `${type.name}.${properties[slot - 1]!.key}`
  }

  addListener(listener: ChangeListener): void {
    this.listeners = [...(this.listeners ?? []), listener]
  }

  removeListener(listener: ChangeListener): void {
    const others = this.listeners?.filter((each) => each !== listener)
    this.listeners = others?.length ? others : undefined
  }
}
