import { GObject, type ParamSpec } from '../core.js'
import { TrackedProperty } from '../object/instance/tracked-property.js'
import { internalsOf } from '../object/storage/values.js'
import { markOf, Snapshot } from '../tracking/in-place.js'
import type { Recording } from './recording.js'
import { doNothing, type Source } from './source.js'
import { Subscription } from './subscription.js'

interface Reading {
  readonly value: unknown
  /** Undefined while a link is null. */
  readonly spec: ParamSpec | undefined
}

function isSame(a: Reading, b: Reading): boolean {
  return Object.is(a.value, b.value) || (a.spec === b.spec && a.spec?.equals(a.value, b.value) === true)
}

/** `useMemo` and the React Compiler go by identity, so an array that changes in place is handed out as a copy. */
function withOwnCopy(reading: Reading): Reading {
  const { value, spec } = reading
  return markOf(value) > 0 && spec?.isValid(value) ? { value: spec.$own(value), spec } : reading
}

function listen(object: GObject, name: string, listener: () => void): () => void {
  const property = internalsOf(object).property(name)
  if (!(property instanceof TrackedProperty)) {
    // Not `watch`, which keeps quiet about a value that changed back while frozen: React may have rendered
    // the value in between, so it has to hear every notification and compare for itself.
    const id = object.connect(`notify::${name}`, listener)
    return () => void object.disconnect(id)
  }
  // A handler would have the getter run for the writer, who would get what it throws.
  const subscription = new Subscription(property.spec.$label, () => object.getProperty(name), listener)
  const cancel = object.onDispose(() => subscription.stop())
  subscription.follow()
  return () => {
    cancel()
    subscription.stop()
  }
}

function follow(object: unknown, names: readonly string[], onNotify: () => void): () => void {
  const [name, ...rest] = names
  if (name === undefined || !(object instanceof GObject)) return doNothing
  const followRest = (): (() => void) => {
    try {
      return rest.length > 0 ? follow(object.getProperty(name), rest, onNotify) : doNothing
    } catch {
      // The render reads the link again and throws there.
      return doNothing
    }
  }
  let stopRest = followRest()
  if (object.isDisposed) return stopRest
  const stop = listen(object, name, () => {
    stopRest()
    stopRest = followRest()
    // Last, since it may unsubscribe.
    onNotify()
  })
  return () => {
    stop()
    stopRest()
  }
}

/** What was not recorded is read live. */
function readRecorded(recording: Recording, object: GObject, names: readonly string[]): Reading {
  let reading: Reading = { value: object, spec: undefined }
  for (const name of names) {
    const holder = reading.value
    if (!(holder instanceof GObject)) return { value: undefined, spec: undefined }
    const spec = (holder.constructor as typeof GObject).findProperty(name)
    const values = recording.get(holder)?.values
    reading = { value: spec && values?.has(spec.key) ? values.get(spec.key) : holder.getProperty(name), spec }
  }
  return reading
}

/** The value at the end of a property or a chain of them. */
export function pathSource(object: GObject, path: string): Source<unknown> {
  const names = path.split('.')
  const holderPath = names.slice(0, -1).join('.')
  const read = (): Reading => {
    const value = object.getPath(path)
    const holder = holderPath ? object.getPath(holderPath) : object
    const holderClass = holder instanceof GObject ? (holder.constructor as typeof GObject) : undefined
    return { value, spec: holderClass?.findProperty(names.at(-1)!) }
  }
  let last: Reading | undefined
  let lastLook = new Snapshot<unknown>(undefined)
  let mayHaveChanged = false

  const current = (): Reading => {
    const now = read()
    const isChangedInPlace = lastLook.isOlderThan(now.value)
    // A getter may make a value that its spec cannot compare, so that no two reads are the same.
    // Taking each for a change would render for ever: such a value moves only on a notification.
    if (!last || isChangedInPlace || (!isSame(last, now) && (mayHaveChanged || isSame(now, read())))) {
      last = withOwnCopy(now)
      lastLook = new Snapshot(now.value)
    }
    mayHaveChanged = false
    return last
  }

  return {
    getSnapshot: () => current().value,

    getRecorded(recording) {
      const live = current()
      const recorded = readRecorded(recording, object, names)
      return (isSame(recorded, live) ? live : recorded).value
    },

    subscribe(listener) {
      if (object.isDisposed) return doNothing
      const onNotify = (): void => {
        mayHaveChanged = true
        listener()
      }
      const stop = follow(object, names, onNotify)
      const cancel = object.onDispose(stop)
      // Nobody was listening between the render and now.
      onNotify()
      return () => {
        cancel()
        stop()
      }
    },
  }
}
