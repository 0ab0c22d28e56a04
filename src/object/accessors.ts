// What `object.target` and `object.target = 21` run.
import type { GObject } from './gobject.js'
import type { Property } from './property.js'

// V8 inlines these at each call site and folds `slot` and `shortcut` into constants.
function plainAccessors(property: Property): PropertyDescriptor & ThisType<GObject> {
  const { slot, shortcut } = property
  return {
    get() {
      return this.$values[slot]
    },
    set(value: unknown) {
      if (!shortcut.passes(value)) return property.write(this, property.admit(value))
      const values = this.$values
      if (values[slot] === value) return
      values[slot] = value
      values[0].notify(this, slot)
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

export function installAccessors(prototype: object, property: Property): void {
  const { isReadable, isWritable, isDeprecated, alwaysNotifies } = property
  const isPlain = isReadable && isWritable && !isDeprecated && !alwaysNotifies && !('accessors' in property)
  const accessors = isPlain ? plainAccessors(property) : guardedAccessors(property)
  Object.defineProperty(prototype, property.spec.key, { ...accessors, configurable: true })
}
