import { GObject, GObjectError, param, signal } from 'gobject-ts'

export class Cell extends GObject.with({
  properties: { value: param.int(), other: param.int() },
  signals: { ping: signal({ detailed: true }), settle: signal({ noRecurse: true }) },
}) {
  static {
    this.register('Cell')
  }
}

/** Keeps its value behind accessors, whose writes take the most stack. */
export class KeptCell extends GObject.with({ properties: { value: param.int() } }) {
  #value = 0
  get value() {
    return this.#value
  }
  set value(value) {
    this.#value = value
  }
}

export function thrownBy(action) {
  try {
    action()
  } catch (error) {
    return error
  }
  return undefined
}

export function codeOf(action) {
  const error = thrownBy(action)
  return error instanceof GObjectError ? error.code : error
}

/** How often a new handler hears the write of `value`. */
export function notificationsOf(object, key, value) {
  let count = 0
  const id = object.connect(`notify::${key}`, () => count++)
  object[key] = value
  object.disconnect(id)
  return count
}

/** A WeakRef holds its target until the job ends, and finalizers run in tasks of their own. */
export async function collectGarbage() {
  await new Promise((resolve) => setImmediate(resolve))
  globalThis.gc()
}
