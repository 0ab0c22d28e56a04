import { createContext, createElement, useContext, useMemo, type ReactElement, type ReactNode } from 'react'
import { checkObject } from '../base/classes.js'
import type { GObject } from '../core.js'
import { record, type Recording } from './recording.js'

export const ServerRecording = /* @__PURE__ */ createContext<Recording | undefined>(undefined)

/**
 * Records the models' values, and those of all that they lead to. Below the component that it returns, the hooks
 * hydrate with these values and then move on to the live ones, however late a `<Suspense>` boundary hydrates.
 * Call it once, while the models hold what the server rendered. `useComputed` is the exception: it reads live.
 */
export function keepServerValues(
  ...models: [GObject, ...GObject[]]
): (props: { children?: ReactNode }) => ReactElement {
  checkObject('keepServerValues()', models[0])
  for (const model of models) checkObject('keepServerValues()', model)
  const own = record(models)
  return function ServerValues({ children }) {
    const outer = useContext(ServerRecording)
    // The outer one was there first, so it is the nearer to what the server saw.
    const value = useMemo<Recording>(() => ({ get: (model) => outer?.get(model) ?? own.get(model) }), [outer])
    return createElement(ServerRecording.Provider, { value }, children)
  }
}
