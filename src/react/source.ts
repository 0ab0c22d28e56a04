/** What `useSyncExternalStore` takes. Making one connects nothing, so React may throw it away. */
export interface Source<T> {
  readonly subscribe: (listener: () => void) => () => void
  /** Returns the very same value until there is a change. */
  readonly getSnapshot: () => T
}

export const doNothing = (): void => {}

export function constantSource<T>(value: T): Source<T> {
  return { subscribe: () => doNothing, getSnapshot: () => value }
}
