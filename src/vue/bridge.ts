import { customRef, effectScope, ReactiveEffect } from 'vue'
import { reading } from '../base/reading.js'
import { settling } from '../base/settling.js'
import { addBridge, type Bridge } from '../tracking/bridges.js'

/** One of Vue's dependencies, without a value. */
class Mirror {
  track!: () => unknown
  #trigger!: () => void

  constructor() {
    customRef((track, trigger) => {
      this.track = track
      this.#trigger = trigger
      return { get() {}, set() {} }
    })
  }

  read(): void {
    this.track()
  }

  // A watcher with `flush: 'sync'` runs in here, in mid-write. What it reads is not the writer's
  // dependency, and what it writes must not start effects ahead of the write's handlers.
  change(): void {
    const { reader } = reading
    reading.reader = undefined
    settling.depth++
    try {
      this.#trigger()
    } finally {
      settling.depth--
      reading.reader = reader
    }
  }
}

/** Vue cannot be told to pause, so an effect that is thrown away takes the dependencies. */
function untracked<T>(action: () => T): T {
  // Only made in a scope of its own: what `action` creates belongs to the caller's.
  const decoy = effectScope(true).run(() => new ReactiveEffect(action))!
  try {
    return decoy.run()
  } finally {
    decoy.stop()
  }
}

let probe: Mirror | undefined
let isProbeHeld = false

/** Vue has no such question, but `track` returns something just when it has recorded a read. */
function isTracking(): boolean {
  if ((probe ??= new Mirror()).track() === undefined) return false
  if (!isProbeHeld) {
    isProbeHeld = true
    // It refers to all who have read it, and would keep a watcher that is never stopped alive.
    void Promise.resolve().then(() => {
      probe = undefined
      isProbeHeld = false
    })
  }
  return true
}

let bridge: Bridge | undefined

/**
 * Makes every object and list reactive in Vue's templates, `computed` and watchers, whoever writes them.
 * Call it before the first render. Further calls do nothing.
 */
export function enableVueTracking(): void {
  bridge ??= {
    // Vue does not promise that result of `track`. Without it every read counts, which costs only time and memory.
    isTracking: untracked(isTracking) ? isTracking : () => true,
    untracked,
    createMirror: () => new Mirror(),
  }
  addBridge(bridge)
}
