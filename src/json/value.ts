import { show } from '../base/show.js'

/** A JSON value. An integer that a number cannot hold exactly is a bigint. */
export type JsonValue =
  null | boolean | number | bigint | string | JsonValue[] | { [name: string]: JsonValue }

export type JsonObject = Record<string, JsonValue>

/** The member names and array indexes that lead from the root to a value. */
export type JsonPath = readonly (string | number)[]

/** How deep arrays and objects may nest. */
export const MAX_DEPTH = 1024

const MOST_STEPS = 24

/** `$.chapters[2].page-count`. The middle of a very long path is left out. */
export function formatPath(path: JsonPath): string {
  const steps = path.map((step) => {
    if (typeof step === 'number') return `[${step}]`
    return /^[A-Za-z_$][\w$-]{0,59}$/.test(step) ? `.${step}` : `[${show(step)}]`
  })
  if (steps.length > MOST_STEPS) steps.splice(MOST_STEPS / 2, steps.length - MOST_STEPS, '…')
  return `$${steps.join('')}`
}

/** Adds a member. Assignment would take `__proto__` for the prototype. */
export function setMember<T>(object: Record<string, T>, name: string, value: T): void {
  if (name !== '__proto__') object[name] = value
  else Object.defineProperty(object, name, { value, enumerable: true, writable: true, configurable: true })
}

/** A number where that is exact, and otherwise the bigint. */
export function compactInteger(value: bigint): number | bigint {
  return Number.isSafeInteger(Number(value)) ? Number(value) : value
}
