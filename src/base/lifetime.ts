/// <reference lib="esnext.disposable" preserve="true" />
import { refuseArgument } from './arguments.js'
import { runAll } from './failures.js'

/** `Symbol.dispose`, or the stand-in that transpilers use where the engine lacks it. */
export const DISPOSE: typeof Symbol.dispose = (Symbol.dispose ?? Symbol.for('Symbol.dispose')) as never

/** Something that ends when its holder does. */
export interface Resource {
  /** Runs users' code, so it waits until the handlers and bindings are gone. */
  readonly isCallback?: boolean
  release(): void
}

/** Something that ends its resources when it ends: an object at disposal, an AbortSignal when it aborts. */
export interface Lifetime {
  addResource(resource: Resource): void
  removeResource(resource: Resource): void
}

/** The part of `AbortSignal` that the library uses, so that its types need neither the DOM's nor Node's. */
export interface AbortSignalLike {
  readonly aborted: boolean
  readonly reason?: unknown
  addEventListener(type: 'abort', listener: () => void): void
  removeEventListener(type: 'abort', listener: () => void): void
}

// One listener serves all resources of a signal: an EventTarget adds and removes in linear time.
class AbortLifetime implements Lifetime {
  readonly #resources = new Set<Resource>()
  readonly #signal: AbortSignalLike
  readonly #abort = (): void => runAll(this.#resources, (resource) => resource.release())

  constructor(signal: AbortSignalLike) {
    this.#signal = signal
  }

  addResource(resource: Resource): void {
    if (this.#resources.size === 0) this.#signal.addEventListener('abort', this.#abort)
    this.#resources.add(resource)
  }

  removeResource(resource: Resource): void {
    this.#resources.delete(resource)
    if (this.#resources.size === 0) this.#signal.removeEventListener('abort', this.#abort)
  }
}

const abortLifetimes = new WeakMap<AbortSignalLike, AbortLifetime>()

export function lifetimeOf(signal: AbortSignalLike): Lifetime {
  let lifetime = abortLifetimes.get(signal)
  if (lifetime) return lifetime
  if (typeof signal.addEventListener !== 'function') {
    refuseArgument('The option "signal"', 'an AbortSignal', signal)
  }
  abortLifetimes.set(signal, (lifetime = new AbortLifetime(signal)))
  return lifetime
}

/** Runs `end` once, when the returned function is called or one of the lifetimes ends. */
export function endWithAny(lifetimes: readonly Lifetime[], end: () => void): () => void {
  let pending: (() => void) | undefined = end
  let joined = lifetimes
  const resource: Resource = {
    release() {
      const action = pending
      for (const lifetime of joined) lifetime.removeResource(resource)
      pending = undefined
      joined = []
      action?.()
    },
  }
  for (const lifetime of lifetimes) lifetime.addResource(resource)
  return () => resource.release()
}
