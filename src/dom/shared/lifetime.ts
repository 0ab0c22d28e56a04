import { runAll, runThen } from '../../base/failures.js'
import { lifetimeOf } from '../../base/lifetime.js'
import { withoutTracking } from '../../base/reading.js'
import type { AbortSignalLike, GObject } from '../../core.js'

/** The option that every DOM binding takes. */
export interface ViewOptions {
  /** Ends the binding when it aborts. */
  signal?: AbortSignalLike | undefined
}

/** Registers a step of the teardown. If the binding has already ended, the step runs at once. */
export type Defer = (step: () => unknown) => void

/**
 * Runs `start`, and undoes what it deferred when the model is disposed, the signal aborts or the
 * returned function is called. If `start` throws, nothing stays attached.
 */
export function startBinding(
  model: GObject | undefined,
  { signal }: ViewOptions,
  start: (defer: Defer) => void,
): () => void {
  const lifetime = signal && lifetimeOf(signal)
  if (signal?.aborted) return () => {}
  let steps: (() => unknown)[] | undefined = []
  const stop = (): void => {
    const due = steps ?? []
    steps = undefined
    withoutTracking(() => runAll(due.reverse(), (step) => step()))
  }
  const resource = { release: stop }
  lifetime?.addResource(resource)
  steps.push(() => lifetime?.removeResource(resource))
  if (model?.isDisposed) stop()
  else if (model) steps.push(model.onDispose(stop))
  try {
    // An effect that makes a binding must not come to depend on what the binding shows.
    withoutTracking(() => start((step) => (steps ? steps.push(step) : step())))
  } catch (error) {
    runThen(() => {
      throw error
    }, stop)
  }
  return stop
}
