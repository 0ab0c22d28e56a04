import { useContext, useDebugValue, useMemo, useSyncExternalStore } from 'react'
import { ServerRecording } from './hydration.js'
import type { Recording } from './recording.js'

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

export function useSource<T>({ subscribe, getSnapshot, getRecorded }: Source<T>): T {
  const recording = useContext(ServerRecording)
  const getServerSnapshot = useMemo(() => {
    if (!recording || !getRecorded) return getSnapshot
    let kept: { value: T } | undefined
    return () => (kept ??= { value: getRecorded(recording) }).value
  }, [recording, getRecorded, getSnapshot])
  const snapshot = useSyncExternalStore(subscribe, getSnapshot, getServerSnapshot)
  useDebugValue(snapshot)
  return snapshot
}
