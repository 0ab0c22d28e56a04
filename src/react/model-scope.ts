// An end for the models of a tree that React never unmounts, as on a server.
import { createContext, createElement, type ReactElement, type ReactNode } from 'react'
import { refuseArgument } from '../base/arguments.js'
import { lifetimeOf } from '../base/lifetime.js'
import type { AbortSignalLike, GObject } from '../core.js'

export const ScopeSignal = /* @__PURE__ */ createContext<AbortSignalLike | undefined>(undefined)

export function disposeOnAbort(model: GObject, signal: AbortSignalLike): void {
  if (model.isDisposed) return
  const resource = { release: () => model.dispose() }
  // A render may go on after its request has gone, and the children have yet to use the model.
  if (signal.aborted) return void Promise.resolve().then(resource.release)
  const lifetime = lifetimeOf(signal)
  lifetime.addResource(resource)
  model.onDispose(() => lifetime.removeResource(resource))
}

/**
 * Disposes the models that `useModel` makes below it when `signal` aborts. A server unmounts nothing, so wrap the
 * page in it there, and abort when the response has ended.
 */
export function ModelScope(props: { signal: AbortSignalLike; children?: ReactNode }): ReactElement {
  const { signal, children } = props
  if (typeof signal?.addEventListener !== 'function')
    refuseArgument('<ModelScope>', 'an AbortSignal as its signal', signal)
  return createElement(ScopeSignal.Provider, { value: signal }, children)
}
