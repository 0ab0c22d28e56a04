import { random, type Random } from '../harness.js'

export const TYPES = ['GOutputStream', 'GFilterOutputStream', 'GMemoryOutputStream', 'GDataOutputStream']

/** Each kind of integer, with its smallest and largest value. */
export const RANGES: Record<string, [bigint, bigint]> = {
  byte: [0n, 255n],
  int16: [-(2n ** 15n), 2n ** 15n - 1n],
  uint16: [0n, 2n ** 16n - 1n],
  int32: [-(2n ** 31n), 2n ** 31n - 1n],
  uint32: [0n, 2n ** 32n - 1n],
  int64: [-(2n ** 63n), 2n ** 63n - 1n],
  uint64: [0n, 2n ** 64n - 1n],
}

function put(r: Random): string {
  if (r.chance(0.2)) {
    const letters = Array.from({ length: r.int(0, 4) }, () => r.pick(['a', ' ', '\n', 'é', '€', '😀']))
    return `string:${encodeURIComponent(letters.join(''))}`
  }
  const [kind, [min, max]] = r.pick(Object.entries(RANGES))
  const bits = (BigInt(r.int(0, 2 ** 32 - 1)) << 32n) | BigInt(r.int(0, 2 ** 32 - 1))
  return `${kind}:${r.chance(0.25) ? r.pick([min, max, 0n]) : min + (bits % (max - min + 1n))}`
}

function step(r: Random): string {
  const target = r.chance(0.25) ? 'base-' : ''
  if (r.chance(0.55)) return put(r)
  if (r.chance(0.3)) return `order:${r.int(0, 2)}`
  if (r.chance(0.55)) return `${target}${r.pick(['set', 'cur', 'end'])}:${r.int(-12, 24)}`
  // Gio aborts on a negative length.
  if (r.chance(0.5)) return `${target}truncate:${r.int(0, 40)}`
  return r.pick([`close-base:${r.int(0, 1)}`, 'close-base:0', 'close', 'close', 'base-close', 'base-dispose'])
}

export function generate(seed: number): string[] {
  const r = random(seed)
  const programs = Array.from({ length: 300 }, () => {
    const steps = Array.from({ length: r.int(1, 20) }, () => step(r))
    // Gio's filter lets go of its base when disposed and then tells 0, while ours keeps it. So rewind first.
    if (r.chance(0.2)) steps.push('set:0', 'dispose')
    return `run ${steps.join(' ')}`
  })
  return [...TYPES.map((type) => `describe ${type}`), 'unseekable set:1 cur:0 end:0 truncate:1', ...programs]
}
