import { fail } from './errors.js'

// Every copy of the package shares the key, and each has a token of its own.
const COPY = Symbol.for('gobject-ts.copy')
const thisCopy = Symbol()

/** Marks classes or prototypes as belonging to this copy of the package. */
export function brand(...targets: object[]): void {
  for (const target of targets) Object.defineProperty(target, COPY, { value: thisCopy })
}

export const isBranded = (value: object): boolean => COPY in value

/** Throws the better explanation when a value was refused because it comes from another copy. */
export function refuseForeign(where: string, value: unknown): void {
  const token = (value as { [COPY]?: symbol } | null | undefined)?.[COPY]
  if (token === undefined || token === thisCopy) return
  fail('foreign-object', `${where} got a value from a second copy of gobject-ts: keep one (npm dedupe)`)
}
