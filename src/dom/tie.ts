import { refuseArgument } from '../base/arguments.js'
import { checkObject } from '../base/classes.js'
import { fail } from '../base/errors.js'
import { runAll, runThen } from '../base/failures.js'
import { lifetimeOf } from '../base/lifetime.js'
import type { AbortSignalLike, GObject, ParamSpec } from '../core.js'
import { member } from './members.js'

/** The option that every DOM binding takes. */
export interface ViewOptions {
  /** Ends the binding when it aborts. */
  signal?: AbortSignalLike | undefined
}

/** Registers a step of the teardown. If the binding has already ended, the step runs at once. */
export type Defer = (step: () => unknown) => void

export function checkModel(where: string, model: GObject): void {
  checkObject(where, model)
  if (model.isDisposed) fail('disposed', `${where} got a ${model.gtype.name} that is disposed`)
}

// `instanceof` would refuse the nodes of another frame.
export const nodeTypeOf = (value: unknown): number | undefined =>
  typeof value === 'object' && value !== null ? member(value as Node, 'nodeType') : undefined
export const isElement = (value: unknown): value is Element => nodeTypeOf(value) === 1

export function checkElement(where: string, value: unknown): void {
  if (!isElement(value)) refuseArgument(where, 'an element', value)
}

export function findSpec(object: GObject, name: string): ParamSpec | undefined {
  return (object.constructor as typeof GObject).findProperty(name)
}

/**
 * Runs `start`, and undoes what it deferred when the model is disposed, the signal aborts or the
 * returned function is called. If `start` throws, nothing stays attached.
 */
export function tie(model: GObject, { signal }: ViewOptions, start: (defer: Defer) => void): () => void {
  const lifetime = signal && lifetimeOf(signal)
  if (signal?.aborted) return () => {}
  let steps: (() => unknown)[] | undefined = []
  const stop = (): void => {
    const due = steps ?? []
    steps = undefined
    runAll(due.reverse(), (step) => step())
  }
  const link = { release: stop }
  lifetime?.addResource(link)
  steps.push(model.onDispose(stop), () => lifetime?.removeResource(link))
  try {
    start((step) => (steps ? steps.push(step) : step()))
  } catch (error) {
    runThen(() => {
      throw error
    }, stop)
  }
  return stop
}
