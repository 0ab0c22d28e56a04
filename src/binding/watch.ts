import { checkFunction, checkOptions } from '../base/arguments.js'
import { endWithAny } from '../base/lifetime.js'
import { withoutTracking } from '../base/reading.js'
import type { GObject } from '../object/gobject.js'
import { endOptions, lifetimesOf, type EndOptions } from '../object/instance/connection.js'
import { Internals } from '../object/instance/internals.js'
import { Snapshot } from '../tracking/in-place.js'
import { PropertyPath } from './path.js'

export function watch(
  root: GObject,
  text: string,
  callback: (value: unknown, previous: unknown) => void,
  options: EndOptions,
): () => void {
  checkFunction('watch()', callback)
  checkOptions('watch()', options, endOptions)
  const lifetimes = [Internals.live('watch()', root), ...lifetimesOf(options)]
  const path = new PropertyPath(root, text)
  let current = new Snapshot(withoutTracking(() => path.read()))
  if (options.signal?.aborted) return () => {}

  path.follow(() => {
    const previous = current
    current = new Snapshot(path.read())
    if (!path.isSame(previous, current.value)) callback(current.value, previous.value)
  })
  const stop = endWithAny(lifetimes, () => path.stop())
  try {
    withoutTracking(() => path.read())
  } catch (error) {
    stop()
    throw error
  }
  return stop
}
