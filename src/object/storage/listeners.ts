// How lists and graphs hear of changes. A program without them does not bundle it.
import type { Splice } from '../../transaction/change.js'
import type { GObject } from '../gobject.js'
import type { Property } from '../instance/property.js'
import { ITEMS_SLOT, UNKNOWN, type Observers } from './observers.js'
import { internalsOf } from './values.js'

/**
 * Hears each change of an object as it is stored, ahead of any handler, and also when a transaction takes it back.
 * It must neither throw nor write.
 */
export interface ChangeListener {
  /** @param old As it was stored, so a date must be copied before a user gets it. It may be `UNKNOWN`. */
  propertyChanged(object: GObject, property: Property, old: unknown): void
  listChanged(splice: Splice): void
}

export function addListener(observers: Observers, listener: ChangeListener): void {
  observers.listeners = (observers.listeners ?? []).concat(listener)
  observers.tell = tellListeners
}

export function removeListener(observers: Observers, listener: ChangeListener): void {
  const others = observers.listeners?.filter((each) => each !== listener)
  if (others?.length) observers.listeners = others
  else observers.listeners = observers.tell = undefined
}

export function tellListeners(this: Observers, object: GObject, property: Property, old: unknown): void {
  // `super.key` writes the slot of a property that the class has put behind accessors.
  const own = this.values[0].classInfo().properties[property.slot - 1]!
  const known = own.hasCustomAccessors === property.hasCustomAccessors ? old : UNKNOWN
  for (const listener of this.listeners!) listener.propertyChanged(object, own, known)
}

/** `Internals.recordChange`, for the items of a list. */
export function recordSplice(splice: Splice): void {
  const internals = internalsOf(splice.object)
  const observers = internals.observers()
  for (const listener of observers?.listeners ?? []) listener.listChanged(splice)
  observers?.sources[ITEMS_SLOT]?.change(true, internals.parking())
}
