// The values that a graph of models had at one moment.
import { GObject, type ParamSpec } from '../core.js'
import { ListModel } from '../list/index.js'

interface Recorded {
  /** By the property's key. */
  readonly values: ReadonlyMap<string, unknown>
  readonly items: readonly GObject[] | undefined
}

export type Recording = Pick<WeakMap<GObject, Recorded>, 'get'>

// A getter that makes its object anew at each read may lead on for ever, as the inverse of an inverse does.
function addLasting(found: Set<GObject>, first: unknown, second: unknown): void {
  if (first instanceof GObject) {
    if (first === second) found.add(first)
  } else if (Array.isArray(first) && Array.isArray(second)) {
    first.forEach((each, index) => addLasting(found, each, second[index]))
  }
}

function readValues(object: GObject, specs: readonly ParamSpec[], found: Set<GObject>): Map<string, unknown> {
  const values = new Map<string, unknown>()
  for (const { key, options } of specs) {
    if (options.writeOnly) continue
    try {
      const value = object.getProperty(key)
      values.set(key, value)
      if (value instanceof GObject || Array.isArray(value)) addLasting(found, value, object.getProperty(key))
    } catch {
      // The page may never show this property. A hook that does calls the getter itself, and throws there.
    }
  }
  return values
}

/** Records the models and all that their properties and items lead to. */
export function record(models: readonly GObject[]): Recording {
  const recording = new WeakMap<GObject, Recorded>()
  const found = new Set(models)
  // The loop also visits what it adds.
  for (const object of found) {
    const specs = (object.constructor as typeof GObject).listProperties()
    const items = object instanceof ListModel ? Object.freeze((object as ListModel).toArray()) : undefined
    recording.set(object, { values: readValues(object, specs, found), items })
    items?.forEach((item) => found.add(item))
  }
  return recording
}
