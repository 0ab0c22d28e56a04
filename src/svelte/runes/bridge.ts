import { untrack } from 'svelte'
import { addBridge, type Bridge } from '../../tracking/bridges.js'
import { createMirror, reserveMirrors } from './mirrors.js'
import { createProbe } from './probe.js'

// A yes also answers further questions, twice as many with each yes in a row. A wrong yes costs only memory.
const FEWEST_ANSWERS = 16
const MOST_ANSWERS = 2048
let answersPerYes = FEWEST_ANSWERS
let answersLeft = 0
let probe: (() => boolean) | undefined
/** How many calls of `untracked` are open. Each hides a reaction that is still running. */
let hidden = 0

const bridge: Bridge = {
  isTracking() {
    if (answersLeft > 0) {
      answersLeft--
      return true
    }
    if (!(probe ??= createProbe())()) {
      answersPerYes = FEWEST_ANSWERS
      return false
    }
    probe = undefined
    answersLeft = answersPerYes
    answersPerYes = Math.min(2 * answersPerYes, MOST_ANSWERS)
    return true
  },
  untracked(action) {
    const [left, perYes] = [answersLeft, answersPerYes]
    answersLeft = 0
    hidden++
    try {
      return untrack(action)
    } finally {
      hidden--
      answersLeft = left
      answersPerYes = perYes
    }
  },
  construct(values) {
    if (hidden > 0 || bridge.isTracking()) reserveMirrors(values)
  },
  createMirror,
}

/**
 * Makes every object and list reactive in Svelte's markup, `$derived` and `$effect`, whoever writes them.
 * Call it before the first render. Further calls do nothing.
 */
export function enableSvelteTracking(): void {
  addBridge(bridge)
}
