// What `JSON.stringify` and `console.log` show of an object.
import type { GObject } from './gobject.js'

function readableEntries(object: GObject): [string, unknown][] {
  const readable = object.$values[0].class.properties.filter((property) => property.isReadable)
  return readable.map((property) => [property.spec.key, property.read(object)])
}

/** `JSON.stringify` throws on a bigint. */
function withoutBigints(value: unknown): unknown {
  if (typeof value === 'bigint') return String(value)
  // Arrays and variants are stored frozen; anything else is the user's own.
  if (typeof value !== 'object' || value === null || !Object.isFrozen(value)) return value
  if ('toJSON' in value && typeof value.toJSON === 'function') return value
  if (Array.isArray(value)) return value.map(withoutBigints)
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, withoutBigints(item)]))
}

export function jsonView(object: GObject): Record<string, unknown> {
  return Object.fromEntries(readableEntries(object).map(([key, value]) => [key, withoutBigints(value)]))
}

// Node finds cycles by identity, so an object must give the same view each time.
const views = new WeakMap<GObject, object>()

/** A plain object of a class with the type's name, holding the properties and the public fields. */
function consoleView(object: GObject): object {
  const { name } = object.gtype
  const view = views.get(object) ?? new { [name]: class {} }[name]!()
  views.set(object, view)
  for (const key of Object.keys(view)) Reflect.deleteProperty(view, key)
  const fields = Object.entries(object).filter(([key]) => key !== '$values')
  return Object.assign(view, Object.fromEntries([...readableEntries(object), ...fields]))
}

/** Kept out of the class body, so that the types need nothing of Node. A prototype has no values to show. */
export function installPrinting(prototype: GObject): void {
  Object.defineProperties(prototype, {
    [Symbol.for('nodejs.util.inspect.custom')]: {
      writable: true,
      value(this: GObject) {
        return this.$values ? consoleView(this) : this
      },
    },
    // Prefixed, because other code would take a type named Date or Map for the built-in one.
    [Symbol.toStringTag]: {
      get(this: GObject) {
        return this.$values ? `GObject ${this.gtype.name}` : undefined
      },
    },
  })
}
