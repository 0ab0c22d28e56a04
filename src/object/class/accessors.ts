// What `object.target` and `object.target = 21` run.
import { changing as sharedChanging } from '../../base/changing.js'
import { fail } from '../../base/errors.js'
import { reading as sharedReading } from '../../base/reading.js'
import type { ParamSpec } from '../../paramspec/paramspec.js'
import type { GObject } from '../gobject.js'
import { Internals } from '../instance/internals.js'
import { Property, type CustomAccessors } from '../instance/property.js'
import { valuesOf as sharedValuesOf, type Values } from '../storage/values.js'
import { extraSetter, missingGetter, missingSetter } from './accessor-advice.js'
import type { ObjectClass } from './class-info.js'

// V8 loads and checks an imported name at each use, but folds a module's own constants.
const changing = sharedChanging
const reading = sharedReading
const valuesOf = sharedValuesOf

// The fast path: `Property.read` and `Property.write` for a plain property and a common value.
// V8 inlines the accessors at each call site, where it knows the class and folds `slot` and `shortcut` into
// constants. The setter is kept tiny, so that its lookup of `$values` is inlined even where the rest no longer fits.
function plainAccessors(property: Property): PropertyDescriptor & ThisType<GObject> {
  const { slot, shortcut } = property
  function assign(object: GObject, values: Values, value: unknown): void {
    const internals = values[0]
    if (
      values.owner !== object ||
      !shortcut.passes(value) ||
      (internals.hasRulesOrObservers && internals.isGuarded) ||
      changing.transaction !== undefined
    )
      return property.write(object, property.admit(value), values.owner === object ? values : undefined)
    const old = values[slot]
    if (old === value) return
    values[slot] = value
    if (internals.hasRulesOrObservers) internals.recordChange(object, property, old)
    internals.notify(object, slot)
  }
  return {
    get() {
      const values = valuesOf(this)
      if (reading.reader !== undefined || reading.bridges !== undefined)
        Internals.recordRead(this, values, slot)
      return values[slot]
    },
    set(value: unknown) {
      assign(this, this.$values, value)
    },
  }
}

function guardedAccessors(property: Property): PropertyDescriptor & ThisType<GObject> {
  return {
    get() {
      property.checkReadable()
      return property.read(this)
    },
    set(value: unknown) {
      property.checkWritable()
      property.write(this, property.admit(value))
    },
  }
}

function installAccessors(prototype: object, property: Property): void {
  const accessors = property.isPlain ? plainAccessors(property) : guardedAccessors(property)
  Object.defineProperty(prototype, property.spec.key, { ...accessors, configurable: true })
}

/** @param declaring The `with` class between the class and its parent, if there is one. */
export function installProperty(
  objectClass: ObjectClass,
  declaring: ObjectClass | undefined,
  property: Property,
): void {
  const { spec, slot, channel } = property
  // What `super.key` reaches from the class's own accessors.
  if (declaring && !(spec.key in declaring.prototype)) {
    installAccessors(declaring.prototype, new Property(spec, slot, channel))
  }
  installAccessors(objectClass.prototype, property)
}

/** Checks the accessors that a class wrote for a property. */
export function checkAccessors(
  className: string,
  spec: ParamSpec,
  descriptor: PropertyDescriptor,
): CustomAccessors {
  const { get, set } = descriptor as CustomAccessors
  const label = `${className}.${spec.key}`
  if (!get && !set) fail('hidden-property', `The method ${label} hides the property of that name: rename one`)
  if (set && spec.$isComputed && spec.options.readOnly)
    fail('invalid-definition', `${label} ${extraSetter(spec, get !== undefined)}`)
  if (!set && !spec.options.readOnly) fail('invalid-definition', `${label} ${missingSetter(spec)}`)
  if (!get && !spec.options.writeOnly) fail('invalid-definition', `${label} ${missingGetter(spec)}`)
  return { get, set }
}
