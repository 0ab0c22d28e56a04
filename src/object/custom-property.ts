import { fail } from '../base/errors.js'
import type { ParamSpec } from '../paramspec/paramspec.js'
import type { Channel } from '../signals/channel.js'
import type { GObject } from './gobject.js'
import { Instance } from './instance.js'
import { Property } from './property.js'

/** The accessors that a class wrote for a property. */
export interface CustomAccessors {
  readonly get?: ((this: GObject) => unknown) | undefined
  readonly set?: ((this: GObject, value: unknown) => void) | undefined
}

/** Constructor values that wait for the subclass's fields, which exist only once `super()` has returned. */
const waiting = new WeakMap<GObject, [CustomProperty, unknown][]>()

function deliverWaiting(object: GObject): void {
  const values = waiting.get(object)
  if (!values) return
  waiting.delete(object)
  for (const [property, value] of values) {
    const { get, set } = property.accessors
    if (get && property.spec.equals(get.call(object), value)) continue
    Instance.queueOf(object).silently(() => set!.call(object, value))
  }
}

const KEPT_VALUES = Symbol('kept values')

function keptValues(this: GObject): unknown[] {
  const { properties } = this.$values[0].class
  return properties
    .filter((each) => each instanceof CustomProperty && !each.isComputed)
    .map((each) => each.read(this))
}

/** Shows deep equality the values that a class keeps out of its sight, as in #private fields. */
export function exposeKeptValues(object: GObject): void {
  Object.defineProperty(object, KEPT_VALUES, { get: keptValues, enumerable: true })
}

/** A property whose class keeps the value itself, behind accessors of its own. */
export class CustomProperty extends Property {
  readonly accessors: CustomAccessors

  constructor(spec: ParamSpec, slot: number, channel: Channel, accessors: CustomAccessors) {
    super(spec, slot, channel, true)
    this.accessors = accessors
  }

  override read(object: GObject): unknown {
    deliverWaiting(object)
    const value = this.accessors.get?.call(object)
    return this.isComputed ? this.admit(value) : value
  }

  /** Stores a valid value that the constructor was given. */
  initialize(object: GObject, value: unknown): void {
    // Once one value waits, the later ones wait behind it: their setters may share its field.
    const earlier = waiting.get(object)
    if (earlier) return void earlier.push([this, value])
    const fieldCount = Reflect.ownKeys(object).length
    try {
      Instance.queueOf(object).silently(() => this.accessors.set!.call(object, value))
      // If the setter made a field, that field's initializer may yet overwrite it.
      if (Reflect.ownKeys(object).length === fieldCount) return
    } catch (error) {
      // A TypeError is what touching a missing field gives. Any other cause will show again on delivery.
      if (!(error instanceof TypeError)) throw error
    }
    waiting.set(object, [[this, value]])
  }

  override store(object: GObject, value: unknown): boolean {
    const { set } = this.accessors
    if (!set) fail('read-only', `${this.spec.$label} has a getter and no setter, so nothing can be stored`)
    const before = this.read(object)
    set.call(object, value)
    return this.alwaysNotifies || !this.spec.equals(before, this.read(object))
  }

  // Frozen, as in GLib, so that a setter that notifies by itself causes no second notification.
  override write(object: GObject, value: unknown): void {
    Instance.queueOf(object).whileFrozen(() => super.write(object, value))
  }
}
