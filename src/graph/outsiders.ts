import type { GObject } from '../core.js'
import type { Feed } from '../document/feed.js'
import { fieldsOf } from '../document/fields.js'
import type { SplicedList } from '../object/instance/change.js'
import { Internals } from '../object/instance/internals.js'
import { addListener, type ChangeListener } from '../object/instance/listeners.js'
import { UNKNOWN } from '../object/instance/observers.js'
import type { Property } from '../object/instance/property.js'
import { causes } from '../base/cause.js'

/**
 * Hears the objects that have left a document, since an undo that brings one back must keep its foreign changes.
 * They hold this listener, which does not keep the document alive.
 */
export class Outsiders implements ChangeListener {
  #feed: WeakRef<Feed<unknown>> | undefined

  constructor(feed: Feed<unknown>) {
    this.#feed = new WeakRef(feed)
  }

  add(object: GObject): void {
    const observers = Internals.observersOf(object)
    if (!observers.listeners?.includes(this)) addListener(observers, this)
  }

  stop(): void {
    this.#feed = undefined
  }

  propertyChanged(object: GObject, property: Property, old: unknown): void {
    if (fieldsOf(object).bySlot[property.slot] && (old !== UNKNOWN || property.isKeptElsewhere))
      this.#feedFor(object)?.add({ object, property, old, value: UNKNOWN, cause: causes.current })
  }

  listChanged(list: GObject, position: number, removed: readonly GObject[], added: readonly GObject[]): void {
    this.#feedFor(list)?.add({ object: list as SplicedList, position, removed, added, cause: causes.current })
  }

  /** A plain edit is never foreign, and an object that is back is heard anyway. */
  #feedFor(object: GObject): Feed<unknown> | undefined {
    const feed = causes.current && this.#feed?.deref()
    return feed?.objects.has(object) ? undefined : feed
  }
}
