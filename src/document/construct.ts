// Makes an object from a state, also if its class has a constructor that takes no values.
import { changing } from '../base/changing.js'
import type { GObject } from '../core.js'
import type { ObjectClass } from '../object/class/class-info.js'
import { applyPlan } from '../transaction/apply.js'
import type { Assignment } from '../transaction/change.js'
import { transact } from '../transaction/transact.js'
import { constructInAnyOrder } from './any-order.js'

type Values = Record<string, unknown>

/** The classes whose constructor has been seen to read its values. */
const takingValues = new WeakSet<ObjectClass>()

/** @param later Takes the values that the class's setters do not accept yet. Without it, a refusal is thrown. */
export function construct(objectClass: ObjectClass, values: Values, later?: Assignment[]): GObject {
  if (takingValues.has(objectClass) || objectClass.length > 0 || Object.keys(values).length === 0)
    return constructInAnyOrder(objectClass, values, later)
  // If the constructor reads any of the values, it is trusted with all. If it reads none, they are set afterwards.
  const keys = objectClass.listProperties().map(({ key }) => key)
  const watched = watchFirstUse(values, keys, () => takingValues.add(objectClass))
  const object = constructInAnyOrder(objectClass, watched, later)
  if (takingValues.has(objectClass)) return object
  const plan = Object.keys(watched).map((key) => {
    const property = objectClass.$property(key)
    return { object, property, value: property.admit(values[key]) }
  })
  const write = (): void => {
    const { lacking } = applyPlan(plan, { how: 'write', onError: later && (() => {}) })
    later?.push(...lacking)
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
