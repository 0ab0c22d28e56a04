import type { GObject } from '../../core.js'
import { Internals } from '../../object/instance/internals.js'
import { addListener, removeListener, type ChangeListener } from '../../object/storage/listeners.js'
import { internalsOf } from '../../object/storage/values.js'
import type { Dependency } from '../../tracking/engine.js'
import * as Flag from '../../tracking/flags.js'
import { Follower } from '../../tracking/follower.js'
import { Phase } from '../../tracking/scheduler.js'

/** A member of an item's chain. A chain, since most items have one or two, and some have thousands. */
export interface Suspect {
  previous: Suspect | undefined
  next: Suspect | undefined
  suspect(): void
}

/** Tells the entries of all views that their item is going to notify, as soon as a value is stored. */
export class ItemWatch implements ChangeListener {
  #first: Suspect | undefined
  /** Of the computed properties, if the item has any. */
  #follower: Follower | undefined

  static join(item: GObject, member: Suspect): ItemWatch {
    const observers = Internals.observersOf(item)
    let watch = observers.listeners?.find((each) => each instanceof ItemWatch)
    if (!watch) {
      addListener(observers, (watch = new ItemWatch()))
      if (internalsOf(item).classInfo().tracked.length > 0) watch.#followComputed(item)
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
    this.#follower?.stop()
    removeListener(Internals.observersOf(item), this)
  }

  /** Whether a computed property is out of date. Until it is read, it does not tell of further changes. */
  get missesChanges(): boolean {
    for (let link = this.#follower?.deps; link; link = link.nextDep)
      if (link.dep.flags & (Flag.DIRTY | Flag.PENDING)) return true
    return false
  }

  #followComputed(item: GObject): void {
    // It is never due, since it reads nothing: that is left to the views.
    const wake = (): void => {
      follower.flags = Flag.WATCHING
      this.propertyChanged()
    }
    const follower = (this.#follower = new Follower(Phase.update, 'a list view', wake, wake))
    follower.flags = Flag.WATCHING
    for (const property of internalsOf(item).classInfo().tracked)
      follower.dependOn(property.nodeOf(item) as Dependency)
  }

  propertyChanged(): void {
    for (let each = this.#first; each; each = each.next) each.suspect()
  }

  listChanged(): void {}
}
