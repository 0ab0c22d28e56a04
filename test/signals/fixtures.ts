import { GObject, GObjectError, param, signal } from 'gobject-ts'

export class Door extends GObject.with({
  properties: { angle: param.int({ min: 0, max: 180 }), roomName: param.string() },
  signals: {
    opened: signal(),
    knockedOn: signal({ params: [param.int({ min: 1, max: 9 }), param.string()] }),
    changed: signal({ detailed: true }),
    settled: signal({ noRecurse: true, detailed: true }),
    asked: signal({ returns: param.int({ default: 7 }) }),
  },
}) {}

/** A log, and a maker of handlers that write one word to it. */
export function recorder() {
  const log: unknown[] = []
  return { log, say: (word) => () => void log.push(word) }
}

export function thrownBy(action) {
  try {
    action()
  } catch (error) {
    return error
  }
  throw new Error('Nothing was thrown')
}

/** The code of the GObjectError that `action` throws. Any other error passes through. */
export function codeOf(action) {
  const error = thrownBy(action)
  if (error instanceof GObjectError) return error.code
  throw error
}

export const throwing = (error) => () => {
  throw error
}
