// Where the changes that are made just now come from. Whatever delays a response to a change (the notify queue, a
// list's queue, the scheduler) keeps the cause with it, and puts it back in place while the response runs.

export interface Cause {
  readonly origin: unknown
  /** Whether an object may break its rules, as in a state that an undo restores. See `rules/policy.ts`. */
  readonly skipsRulesFor?: ((object: object) => boolean) | undefined
}

/** Undefined for a plain edit. */
export const causes = { current: undefined as Cause | undefined }

export function withCause<T>(cause: Cause | undefined, action: () => T): T {
  const outer = causes.current
  causes.current = cause
  try {
    return action()
  } finally {
    causes.current = outer
  }
}

/** `action`, for later, with the present cause. */
export function keepCause<T>(action: () => T): () => T {
  const cause = causes.current
  return () => withCause(cause, action)
}
