// Times several subjects in one process. They take turns, so that a slow moment of the machine falls on all.

const LEAST_ROUNDS = 15
/** Milliseconds. A turn is long enough to pay for collecting its own garbage. */
const [TURN, TOTAL] = [30, 2500]

/**
 * Gives each side's nanoseconds per operation in its best turn.
 * @param sides Each has `run`, which does `operations` of them, and `verify`, which gets what `run` gave.
 */
export function timeInTurns(sides, operations) {
  const best = {}
  globalThis.gc()
  const end = performance.now() + TOTAL
  for (let round = 0; round < LEAST_ROUNDS || performance.now() < end; round++) {
    for (const [side, { run, verify }] of Object.entries(sides)) {
      const start = performance.now()
      let [result, runs] = [undefined, 0]
      for (; performance.now() - start < TURN; runs++) result = run()
      const time = ((performance.now() - start) * 1e6) / (runs * operations)
      best[side] = Math.min(best[side] ?? Infinity, time)
      if (round % LEAST_ROUNDS === 0) verify(result)
    }
  }
  return best
}
