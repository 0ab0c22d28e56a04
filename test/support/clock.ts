// A stand-in for `setTimeout` that works in every engine, which Vitest's fake timers do not.
const real = { setTimeout: globalThis.setTimeout, clearTimeout: globalThis.clearTimeout }
const timers = new Map()
let [now, lastId] = [0, 0]

export function useClock() {
  timers.clear()
  Object.assign(globalThis, {
    setTimeout: (action, delay = 0) => (timers.set(++lastId, { action, at: now + delay }), lastId),
    clearTimeout: (id) => timers.delete(id),
  })
}

export function dropClock() {
  Object.assign(globalThis, real)
}

/** Runs the timers that fall due, and all that their promises lead to. */
export async function pass(time = 0) {
  const end = now + time
  for (;;) {
    await new Promise((resolve) => real.setTimeout.call(globalThis, resolve))
    const [next] = [...timers].filter(([, { at }]) => at <= end).sort((a, b) => a[1].at - b[1].at)
    if (!next) break
    timers.delete(next[0])
    now = next[1].at
    next[1].action()
  }
  now = end
}
