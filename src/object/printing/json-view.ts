// What `JSON.stringify` shows of an object.
import { isContainer } from '../../base/plain.js'
import type { ClassInfo } from '../class/class-info.js'
import type { GObject } from '../gobject.js'
import { copiedValuesOf } from '../instance/custom-property.js'
import type { Property } from '../instance/property.js'

// Not from the object's state, which may be what is wrong with it.
export const classOf = (object: GObject): ClassInfo => (object.constructor as typeof GObject).$class

/** @param onError Gives what to show for a getter that throws, or whose result is invalid. */
export function readableEntries(
  object: GObject,
  onError: (error: unknown, property: Property) => unknown,
  isForJson?: boolean,
): [string, unknown][] {
  const readable = classOf(object).properties.filter((property) => property.isReadable)
  const copied = copiedValuesOf(object)
  return readable.map((property) => {
    try {
      const value =
        copied && Object.hasOwn(copied, property.key) ? copied[property.key] : property.read(object)
      return [property.key, isForJson ? property.spec.$resolved.$printed(value) : value]
    } catch (error) {
      return [property.key, onError(error, property)]
    }
  })
}

/** `JSON.stringify` throws on a bigint. */
function withoutBigints(value: unknown, outer: unknown[] = []): unknown {
  if (typeof value === 'bigint') return String(value)
  // Arrays, records and variants are stored frozen; anything else is the user's own.
  if (!isContainer(value) || !Object.isFrozen(value)) return value
  if (typeof value.toJSON === 'function') return value
  // A cycle is for `JSON.stringify` to name.
  if (outer.includes(value)) return value
  const path = [...outer, value]
  const convert = (item: unknown): unknown => withoutBigints(item, path)
  if (Array.isArray(value)) return value.map(convert)
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, convert(item)]))
}

/** The views that `JSON.stringify` has got since the last microtask. */
let stringified: WeakMap<GObject, object> | undefined

/** `JSON.stringify` finds a cycle by identity, so it must get the same view when it comes to an object again. */
export function sameView<V extends object>(object: GObject, view: V): V {
  if (!Object.values(view).some(isContainer)) return view
  if (!stringified) {
    stringified = new WeakMap()
    void Promise.resolve().then(() => (stringified = undefined))
  }
  const known = stringified.get(object) ?? view
  stringified.set(object, known)
  return Object.assign(known, view)
}

/** @param key What `JSON.stringify` passes to `toJSON`. A caller without one gets an object of its own. */
export function jsonView(object: GObject, key?: unknown): Record<string, unknown> {
  const entries = readableEntries(
    object,
    (error, { spec }) => {
      // Leaving out a value that could be written back would lose data in silence.
      if (!spec.options.readOnly) throw error
    },
    true,
  )
  const view = Object.fromEntries(entries.map(([name, value]) => [name, withoutBigints(value)]))
  return key === undefined ? view : sameView(object, view)
}

/** Prefixed, because other code would take a type named Date or Map for the built-in one. */
export function installTag(prototype: GObject): void {
  Object.defineProperty(prototype, Symbol.toStringTag, {
    get(this: GObject) {
      return this.$values ? `GObject ${classOf(this).type.name}` : undefined
    },
  })
}
