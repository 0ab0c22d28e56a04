// Makes an object from loaded values, also if its class has a constructor that takes none.
import { changing } from '../../../base/changing.js'
import type { GObject } from '../../../core.js'
import { transact } from '../../../object/instance/transact.js'
import { finishConstruction } from '../../../object/instance/late-values.js'
import type { ClassMapping } from '../class-mapping.js'
import type { Values } from './walk.js'

export function construct(mapping: ClassMapping, values: Values): GObject {
  if (mapping.takesValues || Object.keys(values).length === 0)
    return finishConstruction(new mapping.class(values))
  return constructWatched(mapping, values)
}

/** If the constructor reads any of the values, it is trusted with all. If it reads none, they are set afterwards. */
function constructWatched(mapping: ClassMapping, values: Values): GObject {
  const keys = mapping.members.map(({ key }) => key)
  const watched = watchFirstUse(values, keys, () => (mapping.takesValues = true))
  const object = finishConstruction(new mapping.class(watched))
  if (mapping.takesValues) return object
  const write = (): void => {
    for (const key of Object.keys(watched)) {
      const property = mapping.class.$property(key)
      property.write(object, property.admit(values[key]))
    }
  }
  if (changing.transaction) write()
  else transact(write)
  return object
}

/** A copy of `values` that tells of the first use of one of `keys`, given or not, and is plain from then on. */
function watchFirstUse(values: Values, keys: readonly string[], onUse: () => void): Values {
  const copy: Values = {}
  const watched = new Set([...Object.keys(values), ...keys])
  // The first use may come within a `for…in`, so a given key is redefined in place: an engine may skip one that
  // is deleted and added again.
  const use = (): void => {
    onUse()
    for (const key of watched) {
      if (!Object.getOwnPropertyDescriptor(copy, key)?.get) continue
      if (Object.hasOwn(values, key))
        Reflect.defineProperty(copy, key, { value: values[key], writable: true })
      else Reflect.deleteProperty(copy, key)
    }
  }
  for (const key of watched) {
    Object.defineProperty(copy, key, {
      get() {
        use()
        return values[key]
      },
      set(value: unknown) {
        use()
        Object.defineProperty(copy, key, { value, writable: true, enumerable: true, configurable: true })
      },
      enumerable: Object.hasOwn(values, key),
      configurable: true,
    })
  }
  return copy
}
