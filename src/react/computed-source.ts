import { ComputedNode } from '../tracking/computed.js'
import type { Source } from './source.js'
import { Subscription } from './subscription.js'

/** A function's result. It is cached, so a fresh array is one snapshot, and linked only while subscribed. */
export function computedSource<T>(getter: () => T): Source<T> {
  let value = new ComputedNode(getter)
  let hasThrown = false
  const subscriptions = new Set<Subscription>()

  return {
    getSnapshot() {
      // React tries again when a thrown promise settles, which changes nothing that the function has read.
      if (hasThrown) {
        hasThrown = false
        value = new ComputedNode(getter)
        for (const subscription of subscriptions) subscription.follow()
      }
      try {
        return value.get()
      } catch (thrown) {
        hasThrown = true
        throw thrown
      }
    },

    subscribe(listener) {
      const subscription = new Subscription('useComputed()', () => value.get(), listener)
      subscriptions.add(subscription)
      subscription.follow()
      // Nobody was listening between the render and now.
      listener()
      return () => {
        subscriptions.delete(subscription)
        subscription.stop()
      }
    },
  }
}
