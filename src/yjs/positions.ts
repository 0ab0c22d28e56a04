// A row's position is a list of integers, compared one by one, so there is room between any two. It ends in a number
// of the peer that chose it, so two peers that insert at one place do not choose the same.

export type Position = readonly number[]

const LIMIT = 2 ** 50
const STEP = 64

export const isPosition = (json: unknown): json is Position =>
  Array.isArray(json) &&
  json.length > 0 &&
  json.every((each: number) => Number.isInteger(each) && Math.abs(each) < LIMIT)

export function comparePositions(a: Position, b: Position): number {
  for (let index = 0; index < a.length && index < b.length; index++)
    if (a[index] !== b[index]) return a[index]! - b[index]!
  return a.length - b.length
}

/** `count` rising positions after `low` and before `high`. An end that is absent is open. */
export function positionsBetween(
  low: Position = [],
  high: Position = [],
  count: number,
  peer: number,
): Position[] {
  const prefix: number[] = []
  for (let depth = 0; ; depth++) {
    const [below, above] = [low[depth], high[depth]]
    const step = Math.min(STEP, Math.floor(((above ?? LIMIT) - (below ?? -LIMIT)) / (count + 1)))
    if (step > 0) {
      const start = below ?? (above === undefined ? 0 : above - step * (count + 1))
      return Array.from({ length: count }, (_, index) => [...prefix, start + step * (index + 1), peer])
    }
    prefix.push(below ?? above!)
    if (below !== undefined && below !== above) high = []
  }
}
