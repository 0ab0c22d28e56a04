import { fail } from '../base/errors.js'
import { isPlainObject } from '../base/plain.js'
import { show } from '../base/show.js'

/** A parsed GVariant type string: `a{sv}` is an `a` holding a `{` holding an `s` and a `v`. */
export interface VariantType {
  /** The whole type string. */
  readonly text: string
  /** Its first character. */
  readonly code: string
  readonly children: readonly VariantType[]
}

/** GLib's limit on the nesting of variants and of their types. */
const MAX_DEPTH = 128
const BASIC = 'bynqiuxthdsog?'

const integerRanges: Record<string, readonly [number, number] | readonly [bigint, bigint]> = {
  y: [0, 0xff],
  n: [-0x8000, 0x7fff],
  q: [0, 0xffff],
  i: [-0x80000000, 0x7fffffff],
  h: [-0x80000000, 0x7fffffff],
  u: [0, 0xffffffff],
  x: [-(2n ** 63n), 2n ** 63n - 1n],
  t: [0n, 2n ** 64n - 1n],
}

function read(text: string, start: number, depth: number, onTooDeep?: () => never): VariantType | undefined {
  const code = text[start]
  if (code === undefined) return undefined
  if (depth > MAX_DEPTH) return onTooDeep?.()
  const children: VariantType[] = []
  let end = start + 1
  const readChild = (): boolean => {
    const child = read(text, end, depth + 1, onTooDeep)
    if (!child) return false
    children.push(child)
    end += child.text.length
    return true
  }
  if (code === 'a' || code === 'm') {
    if (!readChild()) return undefined
  } else if (code === '(') {
    while (text[end] !== ')') if (!readChild()) return undefined
    end++
  } else if (code === '{') {
    if (!readChild() || !BASIC.includes(children[0]!.code) || !readChild() || text[end++] !== '}')
      return undefined
  } else if (!`${BASIC}v*r`.includes(code)) {
    return undefined
  }
  return { text: text.slice(start, end), code, children }
}

export function parseVariantType(text: string): VariantType {
  const refuseDepth = (): never =>
    fail(
      'invalid-definition',
      `The GVariant type ${show(text)} nests deeper than the limit of ${MAX_DEPTH} levels`,
    )
  const type = typeof text === 'string' ? read(text, 0, 0, refuseDepth) : undefined
  if (type && type.text === text) return type
  return fail('invalid-definition', `${show(text)} is no GVariant type string, such as "a{sv}" or "(ii)"`)
}

function isSignature(text: string): boolean {
  return !/[m*?r]/.test(text) && read(`(${text})`, 0, -1)?.text.length === text.length + 2
}

/** `ancestors` stops a cycle at once, where the depth limit alone could take exponential time. */
function isPlainData(value: unknown, ancestors: unknown[]): boolean {
  if (value === null || ['boolean', 'number', 'bigint', 'string'].includes(typeof value)) return true
  if (ancestors.length >= MAX_DEPTH || ancestors.includes(value)) return false
  const items = Array.isArray(value)
    ? [...(value as unknown[])]
    : isPlainObject(value) && Object.values(value)
  const inside = [...ancestors, value]
  return items !== false && items.every((item) => isPlainData(item, inside))
}

/** Words for data that nests too deep to be a variant; undefined for any other value. */
export function showNesting(value: unknown): string | undefined {
  const isContainer = (item: unknown): item is object => Array.isArray(item) || isPlainObject(item)
  // Level by level and without repeats, so that shared parts and cycles do not multiply the work.
  let level = [value].filter(isContainer)
  for (let depth = 0; depth < MAX_DEPTH && level.length > 0; depth++)
    level = [...new Set(level.flatMap((each): unknown[] => Object.values(each)).filter(isContainer))]
  if (level.length === 0) return undefined
  return `data that nests deeper than the limit of ${MAX_DEPTH} levels, or contains itself`
}

/** A dictionary is a plain object, so its keys are strings that spell a value of the key type. */
function isKey(type: VariantType, key: string): boolean {
  if (type.code === 'b') return key === 'true' || key === 'false'
  if (type.code === 'd') return String(Number(key)) === key
  const range = integerRanges[type.code]
  if (!range) return matchesVariant(type, key)
  return /^(0|-?[1-9]\d{0,19})$/.test(key) && BigInt(key) >= range[0] && BigInt(key) <= range[1]
}

export function matchesVariant(type: VariantType, value: unknown): boolean {
  const { code, children } = type
  const range = integerRanges[code]
  if (range) {
    const isInteger = typeof range[0] === 'bigint' ? typeof value === 'bigint' : Number.isInteger(value)
    return isInteger && (value as number) >= range[0] && (value as number) <= range[1]
  }
  const item = children[0]!
  switch (code) {
    case 'b':
      return typeof value === 'boolean'
    case 'd':
      return typeof value === 'number'
    case 's':
      return typeof value === 'string'
    case 'o':
      return typeof value === 'string' && (value === '/' || /^(\/\w+)+$/.test(value))
    case 'g':
      return typeof value === 'string' && isSignature(value)
    case '?':
      return typeof value !== 'object' && isPlainData(value, [])
    case 'r':
      return Array.isArray(value) && isPlainData(value, [])
    case 'm':
      return value === null || matchesVariant(item, value)
    case 'a':
      if (item.code !== '{') {
        return Array.isArray(value) && [...(value as unknown[])].every((each) => matchesVariant(item, each))
      }
      return (
        isPlainObject(value) &&
        Object.entries(value).every(
          ([key, each]) => isKey(item.children[0]!, key) && matchesVariant(item.children[1]!, each),
        )
      )
    case '(':
    case '{':
      return (
        Array.isArray(value) &&
        value.length === children.length &&
        children.every((child, index) => matchesVariant(child, value[index]))
      )
    default:
      return isPlainData(value, [])
  }
}
