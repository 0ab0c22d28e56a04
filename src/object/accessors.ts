// What `object.target` and `object.target = 21` run.
import type { GObject } from './gobject.js'
import type { Property } from './property.js'

function plainAccessors({ spec, slot }: Property): PropertyDescriptor & ThisType<GObject> {
  return {
    get() {
      return this.$values[slot]
    },
    set(given: unknown) {
      const value = spec.admit(given)
      const values = this.$values
      if (spec.equals(values[slot], value)) return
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
      property.write(this, property.spec.admit(value))
    },
  }
}

export function installAccessors(prototype: object, property: Property): void {
  const { isReadable, isWritable, isDeprecated, alwaysNotifies } = property
  const isPlain = isReadable && isWritable && !isDeprecated && !alwaysNotifies && !('accessors' in property)
  const accessors = isPlain ? plainAccessors(property) : guardedAccessors(property)
  Object.defineProperty(prototype, property.spec.key, { ...accessors, configurable: true })
}
