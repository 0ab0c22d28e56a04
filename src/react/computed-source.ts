import { asOneChange } from '../base/settling.js'
import { ComputedNode } from '../tracking/computed.js'
import { Phase } from '../tracking/scheduler.js'
import { Watcher } from '../tracking/watcher.js'
import type { Source } from './source.js'

// Not an effect: one that starts while another runs, as under `flushSync`, would end with that run.
class Subscription extends Watcher {
  readonly phase = Phase.react
  readonly label = 'useComputed()'
  readonly #value: ComputedNode
  readonly #listener: () => void

  constructor(value: ComputedNode, listener: () => void) {
    super()
    this.#value = value
    this.#listener = listener
  }

  react(): void {
    try {
      this.track(() => this.#value.get())
    } catch {
      // The render reads it again and throws there, to an error boundary and not to the writer.
    }
    this.#listener()
  }
}

/** A function's result. It is cached, so a fresh array is one snapshot, and linked only while subscribed. */
export function computedSource<T>(getter: () => T): Source<T> {
  const value = new ComputedNode(getter)
  return {
    getSnapshot: () => value.get(),

    subscribe(listener) {
      const subscription = new Subscription(value, listener)
      asOneChange(() => subscription.react())
      return () => subscription.stop()
    },
  }
}
