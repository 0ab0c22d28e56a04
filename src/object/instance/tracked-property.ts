// Properties with `computed: true`.
import { isMissingField } from '../../base/errors.js'
import { asOneChange } from '../../base/settling.js'
import { ids } from '../../signals/handlers.js'
import { ComputedNode } from '../../tracking/computed.js'
import { Phase } from '../../tracking/scheduler.js'
import { Watcher } from '../../tracking/watcher.js'
import { changing } from '../../transaction/open.js'
import type { GObject } from '../gobject.js'
import { UNKNOWN } from '../storage/observers.js'
import { valuesOf, internalsOf } from '../storage/values.js'
import { CustomProperty } from './custom-property.js'
import { Internals } from './internals.js'
import { deliverBeforeAccess } from './late-values.js'

const announcers = new WeakMap<ComputedNode, Announcer>()

/** A property that depends on whatever its getter reads. Only its announcer notifies of it. */
export class TrackedProperty extends CustomProperty {
  nodeOf(object: GObject): ComputedNode {
    return (Internals.observersOf(object).computed ??= [])[this.slot] ?? this.#createNode(object)
  }

  #createNode(object: GObject): ComputedNode {
    const observers = Internals.observersOf(object)
    const getter = (): unknown => {
      // Its own source stands for what the class keeps out of sight, and changes when it notifies by hand.
      observers.sourceAt(this.slot).read()
      return this.admitResult(observers.values, this.accessors.get!.call(object))
    }
    const equals = (a: unknown, b: unknown): boolean => !this.alwaysNotifies && this.spec.equals(a, b)
    return (observers.computed![this.slot] = new ComputedNode(getter, observers.labelOf(this.slot), equals))
  }

  override read(object: GObject): unknown {
    deliverBeforeAccess(object)
    const values = valuesOf(object)
    const own = values[0].classInfo().properties[this.slot - 1] as TrackedProperty
    // Reached by `super.key`. The cached value is that of the subclass's getter.
    if (own.accessors.get !== this.accessors.get) {
      Internals.recordRead(object, values, this.slot)
      return this.admitResult(values, this.accessors.get!.call(object))
    }
    const value = own.nodeOf(object).get()
    return this.copiesOnRead ? this.spec.$own(value) : value
  }

  override store(object: GObject, value: unknown): boolean {
    const before = changing.transaction && this.peek(object)
    this.callSetter(object, value, before, before !== undefined)
    internalsOf(object).recordChange(object, this, UNKNOWN)
    return false
  }

  override notifyByHand(object: GObject, time?: number): void {
    asOneChange(() => {
      this.markChanged(valuesOf(object), time)
      changing.transaction?.record({ object, property: this, old: UNKNOWN, value: UNKNOWN })
      internalsOf(object).recordChange(object, this, UNKNOWN)
    })
  }

  /** Left to the announcer, since the value after an inner transaction's way back may pass too. */
  override notifyNewerThan(): void {}

  announceToNewerThan(object: GObject, firstId: number): void {
    super.notifyNewerThan(object, firstId)
  }

  /** Before a handler is connected to the object. */
  expectListener(object: GObject): void {
    const node = internalsOf(object).observers()?.computed?.[this.slot]
    if (node) announcers.get(node)?.expectListener()
  }

  /** Starts or stops announcing, as listeners come and go. Without any, nothing holds on to the object. */
  setAnnounced(object: GObject, isAnnounced: boolean): void {
    const node = isAnnounced ? this.nodeOf(object) : internalsOf(object).observers()?.computed?.[this.slot]
    if (!node || isAnnounced === announcers.has(node)) return
    if (isAnnounced) return asOneChange(() => new Announcer(object, this).start(node))
    announcers.get(node)!.stop()
    announcers.delete(node)
  }
}

class Announcer extends Watcher {
  readonly phase = Phase.derive
  readonly #object: GObject
  readonly #property: TrackedProperty
  /** Handlers from this id on came in mid-change, and may know a value that is never announced. */
  #firstLateId: number | undefined

  constructor(object: GObject, property: TrackedProperty) {
    super()
    this.#object = object
    this.#property = property
  }

  get label(): string {
    return this.#property.spec.$label
  }

  start(node: ComputedNode): void {
    announcers.set(node, this)
    try {
      this.track(() => node.get())
    } catch (error) {
      // Whoever reads the property gets the error. A listener in a constructor may just be ahead of the fields.
      if (isMissingField(error)) void Promise.resolve().then(() => this.#retry())
    }
  }

  expectListener(): void {
    if (this.isDue) this.#firstLateId ??= ids.next
  }

  override run(): void {
    super.run()
    const firstId = this.#firstLateId
    if (firstId === undefined || this.isDue) return
    this.#firstLateId = undefined
    if (this.isStopped || this.#property.peek(this.#object) === undefined) return
    if (Internals.queueOf(this.#object).freezes > 0) this.#announce()
    else this.#property.announceToNewerThan(this.#object, firstId)
  }

  #retry(): void {
    if (this.isStopped || this.isDue) return
    asOneChange(() => {
      try {
        this.track(() => this.#property.read(this.#object))
      } catch {
        return
      }
      this.#announce()
    })
  }

  protected react(): void {
    this.#firstLateId = undefined
    this.track(() => this.#property.read(this.#object))
    this.#announce()
  }

  #announce(): void {
    internalsOf(this.#object).notify(this.#object, this.#property.slot)
  }
}
