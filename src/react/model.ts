// A model that lives as long as a component's state does.
import * as React from 'react'
import { checkFunction, refuseArgument } from '../base/arguments.js'
import { isObjectClass } from '../base/classes.js'
import { refuseForeign } from '../base/copies.js'
import { withoutTracking } from '../base/reading.js'
import { GObject, type AbortSignalLike } from '../core.js'
import { disposeOnAbort, ScopeSignal } from './model-scope.js'
import { useInsertionEffect } from './since-18.js'

// React never tells of a render that it throws away. The model is held weakly, since it may lead to its owner.
const abandoned = /* @__PURE__ */ new FinalizationRegistry<WeakRef<GObject>>((model) =>
  model.deref()?.dispose(),
)

const hasActivity = (): boolean => 'Activity' in React || 'unstable_Activity' in React

/**
 * StrictMode and `<Activity>` clean up a component's effects and keep its state. They leave insertion effects
 * alone, so the end of one is a real unmount.
 */
export class Owner {
  #model: GObject | undefined
  #isInserted = false
  #hasEffects = false

  // Not in the initializer of `useState`, which StrictMode calls twice.
  modelFrom(create: () => unknown, signal: AbortSignalLike | undefined): GObject {
    if (this.#model) return this.#model
    const model = withoutTracking(create)
    if (!(model instanceof GObject)) {
      refuseForeign('useModel()', model)
      refuseArgument('useModel()', 'its function to return a GObject', model)
    }
    if (signal) disposeOnAbort(model, signal)
    // A server drops a component's state while the children have yet to render.
    if ('window' in globalThis) abandoned.register(this, new WeakRef(model), this)
    return (this.#model = model)
  }

  insert(): () => void {
    this.#isInserted = true
    return () => {
      this.#isInserted = false
      this.#disposeIfUnmounted()
    }
  }

  startEffects(): () => void {
    this.#hasEffects = true
    return () => {
      this.#hasEffects = false
      this.#disposeIfUnmounted()
    }
  }

  // In a microtask: by then the children have cleaned up, and effects that are only being restarted are back.
  #disposeIfUnmounted(): void {
    void Promise.resolve().then(() => {
      // A React without <Activity> never ends the insertion effects of a tree that goes while it is suspended.
      if (this.#hasEffects || (this.#isInserted && hasActivity())) return
      abandoned.unregister(this)
      if (!this.#model!.isDisposed) this.#model!.dispose()
    })
  }
}

/**
 * A model that the component owns: `create` makes it at the first render, and it is disposed after the component
 * has unmounted and its children have cleaned up. It lives on through StrictMode and a hidden `<Activity>`.
 * On a server, only a `<ModelScope>` disposes it.
 */
export function useModel<T extends GObject>(create: () => T): T {
  checkFunction('useModel()', create)
  if (isObjectClass(create))
    refuseArgument('useModel()', `a function such as () => new ${create.name}()`, create)
  const [owner] = React.useState(() => new Owner())
  return useOwned(owner, create)
}

/** The model of `owner`, which ends when the component unmounts or takes another owner. */
export function useOwned<T extends GObject>(owner: Owner, create: () => T): T {
  useInsertionEffect(() => owner.insert(), [owner])
  React.useEffect(() => owner.startEffects(), [owner])
  return owner.modelFrom(create, React.useContext(ScopeSignal)) as T
}
