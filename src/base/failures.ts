/** What callbacks have thrown so far. Undefined while nothing has, so success allocates nothing. */
export type Failures = unknown[] | undefined

// Only our own aggregates are flattened as they pass through nested emissions; a user's stays whole.
class CallbackErrors extends AggregateError {}

export function addFailure(failures: Failures, error: unknown): unknown[] {
  const all = failures ?? []
  if (error instanceof CallbackErrors) for (const each of error.errors) all.push(each)
  else all.push(error)
  return all
}

/** The one error as it is, or an `AggregateError` of several. */
export function combine(failures: unknown[]): unknown {
  const distinct = [...new Set(failures)]
  const [first] = distinct
  if (distinct.length === 1) return first
  const summary = first instanceof Error ? `; the first: ${first.message}` : ''
  return new CallbackErrors(distinct, `${distinct.length} callbacks threw${summary}`)
}

/** Calls `action` for every item, also after one throws, and then throws what was thrown. */
export function runAll<T>(items: Iterable<T>, action: (item: T) => void): void {
  let failures: Failures
  for (const item of items) {
    try {
      action(item)
    } catch (error) {
      failures = addFailure(failures, error)
    }
  }
  if (failures) throw combine(failures)
}

/** Like `try`/`finally`, except that an error from `last` does not swallow one from `first`. */
export function runThen<T>(first: () => T, last: () => void): T {
  let result: T
  try {
    result = first()
  } catch (error) {
    throw runAfterError(error, last)
  }
  last()
  return result
}

/** Runs `last` after something threw `error`. Returns what to throw. */
export function runAfterError(error: unknown, last: () => void): unknown {
  try {
    last()
    return error
  } catch (second) {
    return combine(addFailure(addFailure(undefined, error), second))
  }
}
