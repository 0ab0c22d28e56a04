// What `JSON.stringify` and `console.log` show of an object.
import { isContainer } from '../../base/plain.js'
import { printable } from '../../base/printable.js'
import { show } from '../../base/show.js'
import type { ClassInfo } from '../class/class-info.js'
import type { GObject } from '../gobject.js'
import type { Property } from './property.js'

const INSPECT = Symbol.for('nodejs.util.inspect.custom')

// Not from the object's state, which may be what is wrong with it.
const classOf = (object: GObject): ClassInfo => (object.constructor as typeof GObject).$class

/** @param onError Gives what to show for a getter that throws, or whose result is invalid. */
function readableEntries(
  object: GObject,
  onError: (error: unknown, property: Property) => unknown,
  isForJson?: boolean,
): [string, unknown][] {
  const readable = classOf(object).properties.filter((property) => property.isReadable)
  return readable.map((property) => {
    try {
      const value = property.read(object)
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
let stringified: WeakMap<GObject, Record<string, unknown>> | undefined

/** `JSON.stringify` finds a cycle by identity, so it must get the same view when it comes to an object again. */
function sameView(object: GObject, view: Record<string, unknown>): Record<string, unknown> {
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

// Node finds cycles by identity, so an object must give the same view each time.
const views = new WeakMap<GObject, object>()

function describeError(error: unknown): object {
  return { [INSPECT]: () => `<${error instanceof Error ? printable(error.message) : show(error)}>` }
}

/** A plain object of a class with the type's name, holding the properties and the public fields. */
function consoleView(object: GObject): object {
  const { name } = classOf(object).type
  const view = views.get(object) ?? new { [name]: class {} }[name]!()
  views.set(object, view)
  for (const key of Object.keys(view)) Reflect.deleteProperty(view, key)
  const fields = Object.entries(object).filter(([key]) => key !== '$values')
  return Object.assign(view, Object.fromEntries([...readableEntries(object, describeError), ...fields]))
}

/** Kept out of the class body, so that the types need nothing of Node. A prototype has no values to show. */
export function installPrinting(prototype: GObject): void {
  Object.defineProperties(prototype, {
    [INSPECT]: {
      writable: true,
      value(this: GObject) {
        return this.$values ? consoleView(this) : this
      },
    },
    // Prefixed, because other code would take a type named Date or Map for the built-in one.
    [Symbol.toStringTag]: {
      get(this: GObject) {
        return this.$values ? `GObject ${classOf(this).type.name}` : undefined
      },
    },
  })
}
