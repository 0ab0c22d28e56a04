import { fail } from '../../base/errors.js'
import { runAll } from '../../base/failures.js'
import { reading, withoutTracking } from '../../base/reading.js'
import type { ParamSpec } from '../../paramspec/paramspec.js'
import type { Shortcut } from '../../paramspec/shortcut.js'
import { passesAhead } from '../../rules/check-ahead.js'
import type { Channel } from '../../signals/channel.js'
import { ONCE } from '../../signals/handlers.js'
import { mark, markOf, markTime, mayChangeInPlace } from '../../tracking/in-place.js'
import { changing } from '../../transaction/open.js'
import { transact } from '../../transaction/transact.js'
import type { GObject } from '../gobject.js'
import { UNKNOWN } from '../storage/observers.js'
import { valuesOf, type Values, internalsOf } from '../storage/values.js'
import { Internals } from './internals.js'

/** The accessors that a class wrote for a property. */
export interface CustomAccessors {
  readonly get?: ((this: GObject) => unknown) | undefined
  readonly set?: ((this: GObject, value: unknown) => void) | undefined
}

const warned = new WeakSet<ParamSpec>()

/** A property as one class has it. Its value lives in a slot of each instance's `$values`. */
export class Property {
  // Declared, since V8 takes a field for a constant only if it is written once.
  declare readonly spec: ParamSpec
  declare readonly key: string
  declare readonly shortcut: Shortcut
  declare readonly slot: number
  declare readonly channel: Channel
  /** The arguments of its `notify`. */
  declare readonly notifyArgs: readonly [ParamSpec]
  declare readonly isReadable: boolean
  declare readonly isWritable: boolean
  /** Whether it has `dependsOn`. */
  declare readonly isFollower: boolean
  declare readonly isDeprecated: boolean
  declare readonly alwaysNotifies: boolean
  declare readonly copiesOnRead: boolean
  /** Whether the class keeps or makes the value behind accessors of its own. */
  declare readonly hasCustomAccessors: boolean
  declare readonly accessors: CustomAccessors | undefined
  /** False for a getter without a setter, or the reverse. */
  declare readonly canRestore: boolean
  /** Whether a write is no more than storing a changed value in the slot and notifying. */
  declare readonly isPlain: boolean
  /** For each object: when its value was last said to have changed in place. */
  declare private markTimes: WeakMap<Values, number> | undefined

  constructor(spec: ParamSpec, slot: number, channel: Channel, accessors?: CustomAccessors) {
    const hasCustomAccessors = accessors !== undefined
    const { writeOnly, readOnly, constructOnly, deprecated, alwaysNotify } = spec.options
    this.spec = spec
    // Copied from the spec, whose many shapes make each read of it slow.
    this.key = spec.key
    this.shortcut = spec.$shortcut
    this.slot = slot
    this.channel = channel
    this.notifyArgs = [spec]
    this.isReadable = !writeOnly
    this.isWritable = !readOnly && !constructOnly
    this.isFollower = spec.options.dependsOn !== undefined
    this.isDeprecated = Boolean(deprecated)
    this.alwaysNotifies = Boolean(alwaysNotify)
    this.hasCustomAccessors = hasCustomAccessors
    this.accessors = accessors
    this.canRestore = !accessors || Boolean(accessors.get && accessors.set)
    this.copiesOnRead = spec.$copiesOnRead
    const isSpecial = deprecated || alwaysNotify || hasCustomAccessors || this.copiesOnRead
    this.isPlain = this.isReadable && this.isWritable && !isSpecial
  }

  checkReadable(): void {
    if (!this.isReadable) fail('write-only', `${this.spec.$label} is write-only`)
    if (this.isDeprecated) this.#warnOnce()
  }

  checkWritable(): void {
    if (!this.isWritable && this.spec.options.constructOnly) {
      fail('construct-only', `${this.spec.$label} can be set only in the constructor`)
    }
    this.checkConstructible()
  }

  checkConstructible(): void {
    if (!this.isWritable && this.spec.options.readOnly) fail('read-only', `${this.spec.$label} is read-only`)
    if (this.isDeprecated) this.#warnOnce()
  }

  /** What to store for a value that a caller gave. Throws if it is invalid. */
  admit(value: unknown): unknown {
    return this.shortcut.passes(value) ? value : this.spec.admit(value)
  }

  /**
   * The one place where a property is read, beside the fast path in `class/accessors.ts`.
   * @param values The object's state. A caller that has it saves V8 a lookup among all classes.
   */
  read(object: GObject, values: Values = valuesOf(object)): unknown {
    if (reading.reader !== undefined || reading.bridges !== undefined)
      Internals.recordRead(object, values, this.slot)
    return this.valueIn(values)
  }

  /** Untracked. */
  valueIn(values: Values): unknown {
    const value = values[this.slot]
    return this.copiesOnRead && value !== undefined ? this.spec.$own(value) : value
  }

  /** Stores a valid value. Returns whether that calls for a notification. */
  store(object: GObject, value: unknown, values: Values = valuesOf(object)): boolean {
    if (!this.differs(values, value)) return false
    this.#change(object, values, value)
    return true
  }

  /** Whether storing a valid value in the slot would count as a change. */
  differs(values: Values, value: unknown): boolean {
    const old = values[this.slot]
    return (
      this.alwaysNotifies || !(this.shortcut.passes(value) ? old === value : this.spec.equals(old, value))
    )
  }

  /** Puts back the very value that the property had. */
  restore(object: GObject, old: unknown, notifies: boolean): void {
    if (!this.canRestore) return
    this.putBack(object, old)
    if (notifies) internalsOf(object).notify(object, this.slot)
  }

  protected putBack(object: GObject, old: unknown): void {
    const values = valuesOf(object)
    if (!Object.is(values[this.slot], old)) this.#change(object, values, old)
  }

  /** The one place where a value changes, beside the fast path in `class/accessors.ts`. */
  #change(object: GObject, values: Values, value: unknown): void {
    const { transaction } = changing
    if (transaction !== undefined && values[0].hasRules) transaction.willCheck(object)
    const old = values[this.slot]
    values[this.slot] = value
    if (this.alwaysNotifies) this.markChanged(values)
    transaction?.record({ object, property: this.storedBy(values), old, value })
    values[0].recordChange(object, this, old)
  }

  /** The class's own property of this name, unless this is one that an override reaches through `super`. */
  protected storedBy(values: Values): Property {
    const own = values[0].classInfo().properties[this.slot - 1]!
    return own.accessors?.get === this.accessors?.get && own.accessors?.set === this.accessors?.set
      ? own
      : this
  }

  /** The value, or undefined if the class's getter throws. */
  peek(object: GObject): unknown {
    try {
      return withoutTracking(() => this.read(object))
    } catch {
      return undefined
    }
  }

  /** Stores a valid value and notifies. */
  write(object: GObject, value: unknown, values: Values = valuesOf(object)): void {
    if (values[0].isGuarded && !changing.transaction && !passesAhead(values, [{ property: this, value }]))
      this.#writeOrRefuse(object, value)
    else if (this.store(object, value, values)) values[0].notify(object, this.slot)
  }

  // Apart from `write`, where the closure would cost every call an allocation.
  #writeOrRefuse(object: GObject, value: unknown): void {
    transact(() => this.write(object, value))
  }

  /** The class says that the value has changed, perhaps in place. */
  notifyByHand(object: GObject, time?: number): void {
    const values = valuesOf(object)
    // A rollback cannot take such a change back, and so announces it.
    if (this.markChanged(values, time) || this.hasCustomAccessors)
      changing.transaction?.record({ object, property: this, old: UNKNOWN, value: UNKNOWN })
    values[0].recordChange(object, this, UNKNOWN)
    values[0].notify(object, this.slot)
  }

  /** Notes that the value may have changed in place. Returns false if it cannot have. */
  protected markChanged(values: Values, time?: number): boolean {
    const value = values[this.slot]
    // The value of a getter is marked when it is read. The default tells whether that can be an object.
    if (
      this.copiesOnRead ||
      (this.hasCustomAccessors ? this.shortcut.passes(value) : !mayChangeInPlace(value))
    )
      return false
    time ??= markTime()
    ;(this.markTimes ??= new WeakMap()).set(values, time)
    if (!this.hasCustomAccessors) mark(value, time)
    return true
  }

  markTimeOf(values: Values): number {
    return this.markTimes?.get(values) ?? 0
  }

  /** Tells only the handlers from `firstId` on. */
  notifyNewerThan(object: GObject, firstId: number): void {
    const internals = internalsOf(object)
    if (internals.isIdle || !this.isReadable || internals.classInfo().properties[this.slot - 1] !== this)
      return
    runAll(internals.handlers().newerThan(this.channel, firstId), (handler) => {
      const { callback } = handler
      if (handler.blocks > 0) return
      if (handler.traits & ONCE) handler.release()
      if (callback) handler.callAfterRollback(callback, object, this.notifyArgs)
    })
  }

  /** A binding's write: clamps the value to the range first. Throws if that leaves it invalid. */
  receive(object: GObject, value: unknown, values?: Values): void {
    if (markOf(value) > 0) this.#receiveMarked(object, value)
    else this.write(object, this.shortcut.passes(value) ? value : this.spec.$fit(value), values)
  }

  /** Passes a change in place on, once, so that a ring of bindings comes to an end. */
  #receiveMarked(object: GObject, value: unknown): void {
    const [values, time, fitted] = [valuesOf(object), markOf(value), this.spec.$fit(value)]
    const isNews = time > this.markTimeOf(values) && !this.alwaysNotifies && mayChangeInPlace(fitted)
    if (isNews) (this.markTimes ??= new WeakMap()).set(values, time)
    if (isNews && this.spec.equals(this.peek(object), fitted)) this.notifyByHand(object, time)
    else this.write(object, mark(fitted, time), values)
  }

  #warnOnce(): void {
    const spec = this.spec.redirectTarget ?? this.spec
    if (warned.has(spec)) return
    warned.add(spec)
    const { deprecated } = spec.options
    console.warn(`${spec.$label} is deprecated${typeof deprecated === 'string' ? `: ${deprecated}` : ''}`)
  }
}
