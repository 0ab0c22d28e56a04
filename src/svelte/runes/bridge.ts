import { untrack } from 'svelte'
import { createSubscriber } from 'svelte/reactivity'
import { addBridge, type Bridge } from '../../base/seams.js'

/**
 * A subscriber, since a `$derived` does not depend on any other kind of state that is made while it runs,
 * and a mirror is made at the first read.
 */
class Mirror {
  /** Undefined until something in Svelte has read it. Then kept, for a `$derived` that no effect reads. */
  update: (() => void) | undefined
  readonly read = createSubscriber((update) => {
    this.update = update
  })

  change(): void {
    // Svelte would refuse the write in a `$derived` or a template, when the object has already changed.
    if (this.update) untrack(this.update)
  }
}

/** A yes from the probe costs an effect, so it also answers this many further questions. A wrong yes is harmless. */
const ANSWERS_PER_PROBE = 32
let answersLeft = 0
let probe: Mirror | undefined

const bridge: Bridge = {
  // `$effect.tracking()` needs the compiler, but a subscriber starts under the same condition.
  isTracking() {
    if (answersLeft > 0) {
      answersLeft--
      return true
    }
    probe ??= new Mirror()
    probe.read()
    if (probe.update === undefined) return false
    probe = undefined
    answersLeft = ANSWERS_PER_PROBE
    return true
  },
  untracked(action) {
    const outer = answersLeft
    answersLeft = 0
    try {
      return untrack(action)
    } finally {
      answersLeft = outer
    }
  },
  createMirror: () => new Mirror(),
}

/**
 * Makes every object and list reactive in Svelte's markup, `$derived` and `$effect`, whoever writes them.
 * Call it before the first render. Further calls do nothing.
 */
export function enableSvelteTracking(): void {
  addBridge(bridge)
}
