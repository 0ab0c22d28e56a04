import type { GObject } from '../../core.js'
import { Internals } from '../../object/instance/internals.js'
import { addListener, removeListener, type ChangeListener } from '../../object/instance/listeners.js'
import { internalsOf } from '../../object/instance/values.js'
import { Subscriber, type Dependency } from '../../tracking/engine.js'
import * as Flag from '../../tracking/flags.js'

/** A member of an item's chain. A chain, since most items have one or two, and some have thousands. */
export interface Suspect {
  previous: Suspect | undefined
  next: Suspect | undefined
  suspect(): void
}

/** Tells the entries of all views that their item is going to notify, as soon as a value is stored. */
export class ItemWatch extends Subscriber implements ChangeListener {
  #first: Suspect | undefined

  static join(item: GObject, member: Suspect): ItemWatch {
    const observers = Internals.observersOf(item)
    let watch = observers.listeners?.find((each) => each instanceof ItemWatch)
    if (!watch) {
      addListener(observers, (watch = new ItemWatch()))
      watch.flags = Flag.WATCHING
      for (const property of internalsOf(item).class.tracked)
        watch.dependOn(property.nodeOf(item) as Dependency)
    }
    member.next = watch.#first
    if (member.next) member.next.previous = member
    watch.#first = member
    return watch
  }

  leave(item: GObject, member: Suspect): void {
    const { previous, next } = member
    member.previous = member.next = undefined
    if (next) next.previous = previous
    if (previous) previous.next = next
    else this.#first = next
    if (this.#first) return
    this.unlinkAll()
    removeListener(Internals.observersOf(item), this)
  }

  /** Whether a computed property is out of date. Until it is read, it does not tell of further changes. */
  get isDeaf(): boolean {
    for (let link = this.deps; link; link = link.nextDep)
      if (link.dep.flags & (Flag.DIRTY | Flag.PENDING)) return true
    return false
  }

  /** The engine's call when a computed property may have changed. */
  wake(): void {
    this.flags = Flag.WATCHING
    this.propertyChanged()
  }

  propertyChanged(): void {
    for (let each = this.#first; each; each = each.next) each.suspect()
  }

  listChanged(): void {}
}
