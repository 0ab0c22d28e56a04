import { fail } from '../../base/errors.js'
import type { Failures } from '../../base/failures.js'
import { reading } from '../../base/reading.js'
import { asOneChange } from '../../base/settling.js'
import { lastMark, mark, markOf } from '../../tracking/in-place.js'
import { changing } from '../../transaction/open.js'
import { transact } from '../../transaction/transact.js'
import type { GObject } from '../gobject.js'
import { internalsOf, valuesOf, type Values } from '../storage/values.js'
import { Internals } from './internals.js'
import { deliverBeforeAccess, deliverOrWait } from './late-values.js'
import { Property, type CustomAccessors } from './property.js'

const KEPT_VALUES = Symbol('kept values')

function keptValues(this: GObject): Record<string, unknown> {
  const { properties } = this.$values[0].classInfo()
  const kept = properties.filter((each) => each instanceof CustomProperty && !each.spec.$isComputed)
  return Object.fromEntries(kept.map((each) => [each.key, each.read(this)]))
}

/** For a copy that a test runner has made to show a diff. It lacks the #private fields that the getters read. */
export const copiedValuesOf = (object: GObject): Record<string, unknown> | undefined =>
  Object.getOwnPropertyDescriptor(object, KEPT_VALUES)?.value as Record<string, unknown> | undefined

/** Shows deep equality the values that a class keeps out of its sight, as in #private fields. */
export function exposeKeptValues(object: GObject): void {
  Object.defineProperty(object, KEPT_VALUES, { get: keptValues, enumerable: true })
}

/** Runs setters for a constructor: all or nothing, without notifying, and for good if a transaction around it fails. */
export function duringConstruction(object: GObject, action: () => void): void {
  transact(() => Internals.queueOf(object).silently(action), {
    setsUp: true,
    checksIn: 'constructor',
    self: object,
  })
}

/** A property whose class keeps the value itself, behind accessors of its own. */
export class CustomProperty extends Property {
  declare readonly accessors: CustomAccessors

  override read(object: GObject): unknown {
    deliverBeforeAccess(object)
    const values = valuesOf(object)
    if (reading.reader !== undefined || reading.bridges !== undefined) {
      const { dependenciesOf, properties } = values[0].classInfo()
      for (const { slot } of [this, ...(dependenciesOf.get(properties[this.slot - 1]!) ?? [])])
        Internals.recordRead(object, values, slot)
    }
    const value = this.accessors.get?.call(object)
    if (this.isFollower) return this.admitResult(values, value)
    if (this.copiesOnRead) return this.spec.isValid(value) ? this.spec.$own(value) : value
    return mark(value, this.markTimeOf(values))
  }

  /** What a computed property has for its getter's result. A copy is as changed as its original. */
  protected admitResult(values: Values, result: unknown): unknown {
    let time = Math.max(markOf(result), this.markTimeOf(values))
    if (this.isFollower && lastMark.time > time) {
      const { dependenciesOf, properties } = values[0].classInfo()
      for (const each of dependenciesOf.get(properties[this.slot - 1]!)!)
        time = Math.max(time, each.markTimeOf(values))
    }
    return mark(this.admit(result), time)
  }

  /**
   * Stores a valid value that the constructor was given.
   * @param onTried Runs after each try, and gets what the setter threw, which is then not thrown.
   */
  initialize(object: GObject, value: unknown, onTried?: (failures: Failures) => void): void {
    const { get, set } = this.accessors
    const { spec, key } = this
    let isFirstTry = true
    const deliver = (): void => {
      const isInPlace = !isFirstTry && get !== undefined && spec.equals(get.call(object), value)
      isFirstTry = false
      try {
        if (!isInPlace) duringConstruction(object, () => set!.call(object, value))
      } catch (error) {
        if (!onTried) throw error
        return onTried([error])
      }
      onTried?.(undefined)
    }
    deliverOrWait(object, { key, deliver }, () => this.#shows(object, value))
  }

  /** A setter may adjust the value, but `this.store?.set(value)` leaves the getter with nothing, or the default. */
  #shows(object: GObject, value: unknown): boolean {
    const { spec, accessors } = this
    try {
      const shown = accessors.get ? accessors.get.call(object) : value
      return spec.isValid(shown) && (spec.equals(shown, value) || !spec.isDefault(shown))
    } catch {
      return false
    }
  }

  override store(object: GObject, value: unknown): boolean {
    deliverBeforeAccess(object, this.key)
    const before = this.#snapshot(this.read(object))
    try {
      // A setter without a getter never told its old value.
      this.callSetter(object, value, before, this.accessors.get !== undefined)
    } catch (error) {
      // It may have come halfway.
      if (!this.spec.equals(before, this.peek(object))) internalsOf(object).recordChange(object, this, before)
      throw error
    }
    const isChange = this.alwaysNotifies || !this.spec.equals(before, this.read(object))
    if (this.alwaysNotifies) this.markChanged(valuesOf(object))
    if (isChange) internalsOf(object).recordChange(object, this, before)
    return isChange
  }

  /** A setter may change the class's own array or record in place. */
  #snapshot(value: unknown): unknown {
    const { spec } = this
    const isOpen = (spec.$kind === 'array' || spec.$kind === 'record') && !Object.isFrozen(value)
    return isOpen && spec.isValid(value) ? spec.$own(value) : value
  }

  protected callSetter(object: GObject, value: unknown, before: unknown, canGoBack: boolean): void {
    const { set } = this.accessors
    if (!set) fail('read-only', `${this.spec.$label} has a getter and no setter, so nothing can be stored`)
    const { transaction } = changing
    if (!transaction) return set.call(object, value)
    const values = valuesOf(object)
    if (values[0].hasRules) transaction.willCheck(object)
    // The setter may change the field of another accessor, whose old value nobody else would know.
    const others = values[0]
      .classInfo()
      .properties.filter(
        (each) =>
          each.hasCustomAccessors && each.canRestore && !each.spec.$isComputed && each.slot !== this.slot,
      )
      .map((property) => ({
        object,
        property,
        old: (property as CustomProperty).#snapshot(property.peek(object)),
      }))
    try {
      set.call(object, value)
    } finally {
      for (const other of others) {
        const now = other.property.peek(object)
        if (other.old !== undefined && !other.property.spec.equals(other.old, now))
          transaction.record({ ...other, value: now })
      }
      // After what the setter wrote, so that it goes back first.
      if (canGoBack) transaction.record({ object, property: this.storedBy(values), old: before, value })
    }
  }

  protected override putBack(object: GObject, old: unknown): void {
    if (!this.spec.equals(this.peek(object), old)) this.store(object, old)
  }

  // Frozen, as in GLib, so that a setter that notifies by itself causes no second notification.
  override write(object: GObject, value: unknown): void {
    if (internalsOf(object).isGuarded && !changing.transaction) transact(() => this.write(object, value))
    else asOneChange(() => Internals.queueOf(object).whileFrozen(() => super.write(object, value)))
  }
}
