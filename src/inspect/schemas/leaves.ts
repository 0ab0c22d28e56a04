// Schemas for the kinds that hold no other spec. Each states what the JSON loader accepts, or more.
import type { Enumeration, FlagSet, ParamSpecNumeric, ParamSpecString, VariantType } from '../../core.js'
import { shapeOf } from '../describe/shape.js'
import { compact, type PlainData } from '../describe/spec.js'
import { ASTRAL, flagsPattern, numeralPattern, portability } from './patterns.js'

/** A JSON Schema, as plain data. */
export type JsonSchema = { [keyword: string]: PlainData }

/** The keywords that differ between the versions of JSON Schema. */
export interface Dialect {
  /** Its name in Standard JSON Schema. */
  readonly target: string
  readonly uri: string
  readonly definitions: string
  readonly dependentSchemas: string
  readonly prefixItems: string
}

export function anyOf(choices: JsonSchema[]): JsonSchema {
  if (choices.length === 0) return { not: {} }
  return choices.length === 1 ? choices[0]! : { anyOf: choices }
}

/** A validator that coerces would turn null into `0`, `''` or `[null]` for the other choice, unless null matches first. */
export function orNull(schema: JsonSchema): JsonSchema {
  const isObject = schema.type === 'object' || schema.$ref !== undefined
  return anyOf(isObject ? [schema, { type: 'null' }] : [{ const: null }, schema])
}

export const finite = (value: number): number | undefined => (Number.isFinite(value) ? value + 0 : undefined)

const integers = (minimum: number, maximum: number): JsonSchema => ({ type: 'integer', minimum, maximum })

/** A float is rounded before its range is checked, so the range reaches halfway to the next float. */
function floatBound(bound: number, direction: 1 | -1): JsonSchema {
  const float = Float32Array.of(bound || (direction > 0 ? 0 : -0))
  new Int32Array(float.buffer)[0]! += bound * direction >= 0 ? 1 : -1
  const halfway = (bound + (finite(float[0]!) ?? direction * 2 ** 128)) / 2
  const [inclusive, exclusive] =
    direction > 0 ? ['maximum', 'exclusiveMaximum'] : ['minimum', 'exclusiveMinimum']
  return { [Math.fround(halfway) === bound ? inclusive : exclusive]: halfway }
}

export function numberSchema(spec: ParamSpecNumeric): JsonSchema {
  const { kind } = shapeOf(spec)
  const [min, max] = [Number(spec.min), Number(spec.max)]
  const type = ['float', 'double', 'custom'].includes(kind) ? 'number' : 'integer'
  if (spec.options.lax) return { type }
  if (kind === 'float') return { type, ...floatBound(min, -1), ...floatBound(max, 1) }
  return compact<JsonSchema>({ type, minimum: finite(min), maximum: finite(max) })
}

export function stringSchema({ minLength, maxLength, pattern, options }: ParamSpecString): JsonSchema {
  // A lax string is cut to length first, and the pattern sees what is left.
  const isCut = options.lax && maxLength < Infinity
  const reach = pattern && !isCut ? portability(pattern) : 'never'
  return compact<JsonSchema>({
    type: 'string',
    minLength: minLength || undefined,
    maxLength: isCut ? undefined : finite(maxLength),
    pattern: reach === 'always' ? pattern!.source : undefined,
    anyOf: reach === 'below-astral' ? [{ pattern: pattern!.source }, { pattern: ASTRAL }] : undefined,
  })
}

export function unicharSchema(): JsonSchema {
  const character = { type: 'string', minLength: 1, maxLength: 1, not: { pattern: '^[\\ud800-\\udfff]$' } }
  // The digits come first, or a validator that coerces would take them for code points.
  return anyOf([{ enum: '0123456789'.split('') }, integers(0, 0xd7ff), integers(0xe000, 0x10ffff), character])
}

const labelsOf = ({ members }: Enumeration): string[] => members.flatMap(({ nick, name }) => [nick, name])

export function enumSchema(enumeration: Enumeration): JsonSchema {
  const values = enumeration.members.map(({ value }) => (typeof value === 'number' ? value + 0 : value))
  const listed = { enum: [...new Set([...values, ...labelsOf(enumeration)])] }
  const numbers = values.filter((value) => typeof value === 'number')
  return numbers.length
    ? anyOf([listed, { type: 'string', pattern: `^${numeralPattern(numbers)}$` }])
    : listed
}

const MOST_LISTED_BITS = 8

/** Every valid integer, unless there are too many. With the top bit, each also has a negative spelling. */
function combinations(mask: number): number[] | undefined {
  const bits = Array.from({ length: 32 }, (_, place) => 2 ** place).filter((bit) => mask & bit)
  if (bits.length > MOST_LISTED_BITS) return undefined
  const sums = bits.reduce((found, bit) => [...found, ...found.map((sum) => sum + bit)], [0])
  return [...new Set([...sums, ...sums.map((sum) => sum | 0)])]
}

export function flagsSchema(flags: FlagSet, isLax = false): JsonSchema {
  const mask = isLax ? 0xffffffff : flags.mask
  const values = combinations(mask)
  const isSigned = mask >= 2 ** 31
  const hasGaps = values && values.length !== mask + 1
  const numeral = numeralPattern(values?.filter((value) => value >= 0) ?? 'unsigned')
  return anyOf([
    hasGaps ? { enum: values } : integers(isSigned ? -(2 ** 31) : 0, mask),
    { type: 'string', pattern: flagsPattern(labelsOf(flags), numeral) },
  ])
}

const VARIANT_RANGES: Record<string, readonly [number, number]> = {
  y: [0, 0xff],
  n: [-0x8000, 0x7fff],
  q: [0, 0xffff],
  i: [-(2 ** 31), 2 ** 31 - 1],
  h: [-(2 ** 31), 2 ** 31 - 1],
  u: [0, 2 ** 32 - 1],
  x: [-(2 ** 63), 2 ** 63],
  t: [0, 2 ** 64],
}

function entriesSchema({ children }: VariantType, dialect: Dialect, isLone: boolean): JsonSchema {
  const key = children[0]!
  const lowest = VARIANT_RANGES[key.code]?.[0]
  let propertyNames: JsonSchema | undefined
  if (key.code === 'b') propertyNames = { enum: ['true', 'false'] }
  else if ('og'.includes(key.code)) propertyNames = variantSchema(key, dialect)
  else if (lowest !== undefined && !isLone)
    propertyNames = { pattern: `^(?:0|${lowest ? '-?' : ''}[1-9][0-9]*)$` }
  return compact<JsonSchema>({
    type: 'object',
    propertyNames,
    additionalProperties: variantSchema(children[1]!, dialect),
    ...(isLone && { minProperties: 1, maxProperties: 1 }),
  })
}

export function variantSchema(type: VariantType, dialect: Dialect): JsonSchema {
  const { code, children } = type
  const range = VARIANT_RANGES[code]
  if (range) return integers(...range)
  const item = children[0]!
  switch (code) {
    case 'b':
      return { type: 'boolean' }
    case 'd':
      return { type: 'number' }
    case 's':
      return { type: 'string' }
    case 'o':
      return { type: 'string', pattern: '^(?:/|(?:/[A-Za-z0-9_]+)+)$' }
    case 'g':
      return { type: 'string', pattern: '^[bynqiuxthdsogva(){}]*$' }
    case '?':
      return anyOf([{ type: 'boolean' }, { type: 'number' }, { type: 'string' }])
    case 'r':
      return { type: 'array' }
    case 'm':
      return orNull(variantSchema(item, dialect))
    case '{':
      return entriesSchema(type, dialect, true)
    case 'a':
      if (item.code === '{') return entriesSchema(item, dialect, false)
      return { type: 'array', items: variantSchema(item, dialect) }
    case '(': {
      const items = item && { [dialect.prefixItems]: children.map((child) => variantSchema(child, dialect)) }
      return { type: 'array', ...items, minItems: children.length, maxItems: children.length }
    }
    default:
      return {}
  }
}
