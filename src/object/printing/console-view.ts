// What `console.log` shows of an object in Node. A bundle for browsers gets no-console-view.ts in its place.
import { printable } from '../../base/printable.js'
import { show } from '../../base/show.js'
import type { GObject } from '../gobject.js'
import { classOf, readableEntries } from './json-view.js'

const INSPECT = Symbol.for('nodejs.util.inspect.custom')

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
export function installConsoleView(prototype: GObject): void {
  Object.defineProperty(prototype, INSPECT, {
    writable: true,
    value(this: GObject) {
      return this.$values ? consoleView(this) : this
    },
  })
}
