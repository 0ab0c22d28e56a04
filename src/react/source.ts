import { useContext, useDebugValue, useMemo } from 'react'
import { changing } from '../base/changing.js'
import { withoutTracking } from '../base/reading.js'
import { Snapshot } from '../tracking/in-place.js'
import { ServerRecording } from './hydration.js'
import { onceSettled } from './once-settled.js'
import type { Recording } from './recording.js'
import { useSyncExternalStore } from './since-18.js'

/** What `useSyncExternalStore` takes. Making one connects nothing, so React may throw it away. */
export interface Source<T> {
  readonly subscribe: (listener: () => void) => () => void
  /** Returns the very same value until there is a change. */
  readonly getSnapshot: () => T
  /** The value as recorded. If that equals the snapshot it is the snapshot, so hydration needs no second render. */
  readonly getRecorded?: (recording: Recording) => T
}

export const doNothing = (): void => {}

export function constantSource<T>(value: T): Source<T> {
  return { subscribe: () => doNothing, getSnapshot: () => value }
}

/** Wraps a source for `flushSync`, which can render in the middle of an effect or a transaction. */
function safeInFlushSync<T>(source: Source<T>): Source<T> {
  let listener = doNothing
  const recheck = onceSettled('a React hook', () => listener())
  return {
    ...source,

    getSnapshot() {
      // A rollback notifies nobody, and React may have rendered the value that it reverts.
      if (changing.transaction !== undefined) recheck()
      return withoutTracking(source.getSnapshot)
    },

    subscribe(given) {
      const stop = withoutTracking(() => source.subscribe(given))
      listener = given
      return () => {
        listener = doNothing
        stop()
      }
    },
  }
}

/**
 * React compares a snapshot with the last that it committed. A value gets a new box when it has changed in place, and
 * when it comes back after a throw, or a component that has suspended in between would go on waiting.
 */
function boxed<T>({ subscribe, getSnapshot, getRecorded }: Source<T>): Source<Snapshot<T>> {
  let last: Snapshot<T> | undefined
  const getBox = (): Snapshot<T> => {
    const known = last
    last = undefined
    const value = getSnapshot()
    return (last = known?.isSame(value) ? known : new Snapshot(value))
  }
  if (!getRecorded) return { subscribe, getSnapshot: getBox }
  return {
    subscribe,
    getSnapshot: getBox,
    getRecorded(recording) {
      const value = getRecorded(recording)
      const live = getBox()
      return Object.is(live.value, value) ? live : new Snapshot(value)
    },
  }
}

export function useSource<T>(source: Source<T>): T {
  const { subscribe, getSnapshot, getRecorded } = useMemo(() => boxed(safeInFlushSync(source)), [source])
  const recording = useContext(ServerRecording)
  const getServerSnapshot = useMemo(() => {
    if (!recording || !getRecorded) return getSnapshot
    let kept: Snapshot<T> | undefined
    return () => (kept ??= getRecorded(recording))
  }, [recording, getRecorded, getSnapshot])
  const { value } = useSyncExternalStore(subscribe, getSnapshot, getServerSnapshot)
  useDebugValue(value)
  return value
}
