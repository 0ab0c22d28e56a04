// Whole-value operations. Each keeps its own stack, so depth is no limit, and remembers shared parts.
import { isPlainObject } from '../../base/plain.js'
import { show } from '../../base/show.js'
import { JsonError } from '../error.js'
import type { JsonValue } from '../value.js'

type Scalar = null | boolean | number | bigint | string
type Container = Record<string | number, unknown>

/** A JSON value that cannot be changed at any depth. */
export type SealedJson = Scalar | readonly SealedJson[] | { readonly [name: string]: SealedJson }

export function isScalar(value: unknown): value is Scalar {
  const type = typeof value
  return (
    value === null || type === 'string' || type === 'boolean' || type === 'bigint' || Number.isFinite(value)
  )
}

interface Frame<T> {
  readonly container: Container
  /** Undefined for an array. */
  readonly names: string[] | undefined
  readonly length: number
  /** One for each child that is done. */
  readonly results: T[]
}

const stepOf = ({ names, results }: Frame<unknown>): string | number =>
  names?.[results.length] ?? results.length

/**
 * Computes a result for each container from those of its children. Refuses a cycle and what JSON cannot hold.
 * @param isCheap Whether to visit a container again if it is met again, rather than remember it.
 */
function fold<T extends number | boolean>(
  root: unknown,
  ofScalar: (value: Scalar) => T,
  ofContainer: (frame: Frame<T>) => T,
  isCheap?: (frame: Frame<T>) => boolean,
): T {
  const stack: Frame<T>[] = []
  // A container without a result is still open.
  const seen = new Map<unknown, T | undefined>()
  const refuse = (message: string): never => {
    throw new JsonError('unserializable', message, { path: stack.map(stepOf) })
  }
  const visit = (value: unknown): T | undefined => {
    if (isScalar(value)) return ofScalar(value)
    if (seen.has(value))
      return seen.get(value) ?? refuse('The value contains itself, and JSON cannot hold a cycle')
    if (!Array.isArray(value) && !isPlainObject(value)) refuse(`JSON cannot hold ${show(value)}`)
    const names = Array.isArray(value) ? undefined : Object.keys(value as Container)
    seen.set(value, undefined)
    stack.push({
      container: value as Container,
      names,
      length: (names ?? (value as unknown[])).length,
      results: [],
    })
    return undefined
  }

  let result = visit(root)
  for (let frame = stack.at(-1); frame; frame = stack.at(-1)) {
    if (result !== undefined) frame.results.push(result)
    if (frame.results.length < frame.length) {
      result = visit(frame.container[stepOf(frame)])
    } else {
      result = ofContainer(frame)
      if (isCheap?.(frame)) seen.delete(frame.container)
      else seen.set(frame.container, result)
      stack.pop()
    }
  }
  return result!
}

/** Throws, with the path, unless all of `value` is JSON. Returns its containers. */
function checkJson(value: unknown): object[] {
  const containers: object[] = []
  // A result tells whether the value is a container. Small records are not remembered: there may be millions.
  fold<boolean>(
    value,
    () => false,
    ({ container }) => containers.push(container) > 0,
    ({ results }) => results.length <= 16 && !results.includes(true),
  )
  return containers
}

/** One spelling for each value: all the digits of an integer, and quotes before text. */
function spell(value: Scalar): string {
  if (typeof value === 'string') return `"${value}`
  return String(Number.isInteger(value) && !Number.isSafeInteger(value) ? BigInt(value as number) : value)
}

/** Whether two values have the same content. Member order does not matter, and `1`, `1.0` and `1n` are equal. */
export function jsonEquals(a: SealedJson, b: SealedJson): boolean {
  // Equal content gets the same number. Comparing pairs instead would be quadratic where parts are shared.
  const numbers = new Map<string, number>()
  const numberOf = (content: string): number => {
    if (!numbers.has(content)) numbers.set(content, numbers.size)
    return numbers.get(content)!
  }
  const ofScalar = (value: Scalar): number => numberOf(spell(value))
  const ofContainer = ({ names, results }: Frame<number>): number => {
    if (!names) return numberOf(`[${results.join()}`)
    const members = names.map((name, index) => `${ofScalar(name)}:${results[index]}`)
    members.sort()
    return numberOf(`{${members.join()}`)
  }
  return fold(a, ofScalar, ofContainer) === fold(b, ofScalar, ofContainer)
}

function mix(hash: number, next: number): number {
  const product = Math.imul(Math.imul(hash, 31) ^ next, 0x9e3779b1)
  return (product ^ (product >>> 15)) >>> 0
}

function hashScalar(value: Scalar): number {
  const text = spell(value)
  let hash = 0x811c9dc5
  for (let index = 0; index < text.length; index++) hash = mix(hash, text.charCodeAt(index))
  return hash
}

/** An unsigned 32-bit integer, the same for values that `jsonEquals` takes for equal. It is not cryptographic. */
export function jsonHash(value: SealedJson): number {
  return fold(value, hashScalar, ({ names, results }) => {
    if (!names) return results.reduce(mix, 1)
    // A sum, so that order does not matter.
    const sum = names.reduce((total, name, index) => (total + mix(hashScalar(name), results[index]!)) | 0, 0)
    return mix(2, sum)
  })
}

/** Freezes a value and everything in it, and returns it. If any part is no JSON, nothing is frozen. */
export function sealJson<T extends JsonValue | SealedJson>(value: T): T {
  for (const container of checkJson(value)) Object.freeze(container)
  return value
}
