const SERIALIZABLE = Symbol.for('@jest/serializableProperties')

/**
 * For a diff, Jest copies an object by calling all its getters, also one that must refuse, as that of a write-only
 * property does. From version 30 on, this has it copy the object's own members alone.
 */
export function keepGettersFromJest(prototype: object): void {
  Object.defineProperty(prototype, SERIALIZABLE, {
    get(this: object) {
      // It asks the object, and then each prototype.
      return Object.hasOwn(this, 'constructor') ? [] : Reflect.ownKeys(this)
    },
  })
}
