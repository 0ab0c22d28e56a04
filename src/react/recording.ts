// The values that a graph of models had at one moment.
import { isPlainObject } from '../base/plain.js'
import { GObject } from '../core.js'
import { ListModel } from '../list/index.js'
import { CustomProperty } from '../object/instance/custom-property.js'
import { internalsOf } from '../object/storage/values.js'
import { asKind } from '../paramspec/kinds.js'
import { ComputedNode } from '../tracking/computed.js'
import { Follower } from '../tracking/follower.js'
import { Phase } from '../tracking/scheduler.js'

interface Recorded {
  /** By the property's key. */
  readonly values: ReadonlyMap<string, unknown>
  readonly items: readonly GObject[] | undefined
}

export type Recording = Pick<WeakMap<GObject, Recorded>, 'get'>

// A getter that returns a new object can form an endless chain, as in `matrix.inverse.inverse`. Two reads of a plain
// getter differ, which shows that. A computed value is cached, so only this many are followed along any one path.
const MAX_COMPUTED_STEPS = 3

/** The result of `action`, and whether it read a computed value. */
function probeCache(action: () => unknown): [value: unknown, isCached: boolean] {
  const probe = new Follower(Phase.react, 'a React hook', () => {})
  try {
    return [probe.follow(action), probe.lastRead().some((each) => each instanceof ComputedNode)]
  } finally {
    probe.stop()
  }
}

const hasItems = (value: unknown): value is Record<string, unknown> =>
  Array.isArray(value) || isPlainObject(value)

/** Adds the objects that two reads have in the same place. */
function addStableObjects(
  found: Set<GObject>,
  first: unknown,
  second: unknown,
  seen = new Set<object>(),
): void {
  if (first instanceof GObject) {
    if (first === second) found.add(first)
  } else if (hasItems(first) && hasItems(second) && !seen.has(first)) {
    seen.add(first)
    for (const key of Object.keys(first)) addStableObjects(found, first[key], second[key], seen)
  }
}

/** @param computed Takes the objects that come from a computed value, and `found` the others. */
function readValues(object: GObject, found: Set<GObject>, computed: Set<GObject>): Map<string, unknown> {
  const values = new Map<string, unknown>()
  for (const spec of (object.constructor as typeof GObject).listProperties()) {
    if (spec.options.writeOnly) continue
    const read = (): unknown => object.getProperty(spec.key)
    try {
      const value = read()
      values.set(spec.key, value)
      if (!(value instanceof GObject || Array.isArray(value) || asKind('record', spec))) continue
      const hasGetter = internalsOf(object).property(spec.key) instanceof CustomProperty
      const [again, isCached] = hasGetter ? probeCache(read) : [value, false]
      addStableObjects(isCached ? computed : found, value, again)
    } catch {
      // The page may never show this property. A hook that does calls the getter itself, and throws there.
    }
  }
  return values
}

/** Records the models and all that their properties and items lead to. */
export function record(models: readonly GObject[]): Recording {
  const recording = new WeakMap<GObject, Recorded>()
  let found = new Set(models)
  for (let steps = 0; steps <= MAX_COMPUTED_STEPS; steps++) {
    const computed = new Set<GObject>()
    // The loop also visits what it adds.
    for (const object of found) {
      if (recording.has(object)) continue
      const items = object instanceof ListModel ? Object.freeze((object as ListModel).toArray()) : undefined
      recording.set(object, { values: readValues(object, found, computed), items })
      for (const item of items ?? []) found.add(item)
    }
    found = computed
  }
  return recording
}
