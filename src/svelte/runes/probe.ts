// Without the compiler, only a subscriber can tell whether Svelte is tracking. It makes an effect at each
// read, and each such effect goes through all that its parent has read. So probes are used sparingly.
import { createSubscriber } from 'svelte/reactivity'
import { toStore } from 'svelte/store'

/**
 * Tells what `$effect.tracking()` would, up to the first yes: a subscriber starts under the same condition.
 * @param onYes Runs at that yes, in an effect of its own.
 */
export function createProbe(onYes?: () => void): () => boolean {
  let hasStarted = false
  const subscribe = createSubscriber(() => {
    if (hasStarted) return
    hasStarted = true
    // Whoever asked now depends on the subscriber, which counts as changed once its last effect has gone.
    // This store's effect never goes. It has a root of its own, and is collected with the subscriber.
    toStore(subscribe).subscribe(() => {})
    onYes?.()
  })
  return () => {
    subscribe()
    return hasStarted
  }
}
