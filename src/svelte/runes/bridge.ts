// Without the compiler, Svelte offers subscribers and reactive collections. A subscriber makes an effect at each
// read, and each such effect goes through all that its parent has read. So subscribers are used sparingly here.
import { untrack } from 'svelte'
import { createSubscriber, SvelteMap } from 'svelte/reactivity'
import { addBridge, type Bridge } from '../../tracking/bridges.js'

const PAGE_SIZE = 256
let page: SvelteMap<number, number> | undefined
let usedKeys = PAGE_SIZE

// A `$derived` does not depend on state that it made itself, so a subscriber's effect makes the page.
const turnPage = (): void =>
  createSubscriber(() => {
    if (usedKeys < PAGE_SIZE) return
    page = new SvelteMap(Array.from({ length: PAGE_SIZE }, (_, key) => [key, 0]))
    usedKeys = 0
  })()

/** One entry of a page, which is collected with the last of its mirrors. */
class Mirror {
  #page: SvelteMap<number, number> | undefined
  #key = 0
  #changes = 0

  read(): void {
    if (this.#page === undefined) {
      if (usedKeys === PAGE_SIZE) turnPage()
      // The subscriber did not start, so nothing is tracking.
      if (usedKeys === PAGE_SIZE) return
      this.#page = page!
      this.#key = usedKeys++
    }
    this.#page.get(this.#key)
  }

  change(): void {
    // Svelte would refuse the write in a `$derived` or in markup, when the object has already changed.
    untrack(() => this.#page?.set(this.#key, ++this.#changes))
  }
}

/** Tells what `$effect.tracking()` would: a subscriber starts under the same condition, but only once. */
function createProbe(): () => boolean {
  let hasStarted = false
  const subscribe = createSubscriber(() => void (hasStarted = true))
  return () => {
    subscribe()
    return hasStarted
  }
}

// A yes also answers further questions, twice as many with each yes in a row. A wrong yes costs only memory.
const FEWEST_ANSWERS = 16
const MOST_ANSWERS = 2048
let answersPerYes = FEWEST_ANSWERS
let answersLeft = 0
let probe: (() => boolean) | undefined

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
    try {
      return untrack(action)
    } finally {
      answersLeft = left
      answersPerYes = perYes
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
