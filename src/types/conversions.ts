import { checkFunction } from '../base/arguments.js'
import type { Enumeration, EnumValue } from './enumeration.js'
import { checkType, GType } from './gtype.js'

export type Conversion = (value: unknown) => unknown

/** One end of a conversion. Enums and flags listed in place share a type, so their members come along. */
interface ValueKind {
  readonly valueType: GType
  readonly enumeration?: Enumeration | undefined
}

/** How a scalar type is held in JavaScript. */
type Scalar = 'integer' | 'real' | 'bigint' | 'boolean' | 'text'

const scalars = new Map<GType, Scalar>([
  [GType.CHAR, 'integer'],
  [GType.UCHAR, 'integer'],
  [GType.INT, 'integer'],
  [GType.UINT, 'integer'],
  [GType.ENUM, 'integer'],
  [GType.FLAGS, 'integer'],
  [GType.FLOAT, 'real'],
  [GType.DOUBLE, 'real'],
  [GType.LONG, 'bigint'],
  [GType.ULONG, 'bigint'],
  [GType.INT64, 'bigint'],
  [GType.UINT64, 'bigint'],
  [GType.BOOLEAN, 'boolean'],
  [GType.STRING, 'text'],
  [GType.UNICHAR, 'text'],
])

const registered = new Map<GType, Map<GType, Conversion>>()

export const unchanged: Conversion = (value) => value

/** Drops the fraction. Infinities become finite, so that they clamp like any other large number. */
export function truncate(value: number): number {
  return Math.trunc(Math.max(-Number.MAX_VALUE, Math.min(value, Number.MAX_VALUE))) + 0
}

const toNumeric: Record<Exclude<Scalar, 'text'>, Conversion> = {
  integer: (value) => truncate(Number(value)),
  real: Number,
  boolean: Boolean,
  bigint: (value) => {
    if (typeof value !== 'number') return BigInt(value as bigint | boolean)
    return Number.isNaN(value) ? value : BigInt(truncate(value))
  },
}

/**
 * Teaches bindings and `ParamSpec.convert` to turn values of one type, or of its subtypes, into another.
 * It outranks the built-in conversion and replaces an earlier one for the same pair.
 */
export function registerTransform<From, To>(from: GType, to: GType, transform: (value: From) => To): void {
  for (const type of [from, to]) checkType('registerTransform()', type)
  checkFunction('registerTransform()', transform)
  const targets = registered.get(from.$original) ?? new Map<GType, Conversion>()
  registered.set(from.$original, targets.set(to.$original, transform as Conversion))
}

/** The function that turns values of one kind into another, if there is one. It does not clamp. */
export function findConversion(from: ValueKind, to: ValueKind): Conversion | undefined {
  const source = from.valueType
  const target = to.valueType
  if (source.isA(target) && !to.enumeration) return unchanged
  const isSame = source.$original === target.$original
  for (let type: GType | undefined = source; type && !isSame; type = type.parent) {
    const conversion = registered.get(type.$original)?.get(target.$original)
    if (conversion) return conversion
  }
  return mayHoldSameValue(source, target) ? unchanged : scalarConversion(from, to)
}

/** Pointers, downcasts and interfaces: only the value can tell whether it fits. */
function mayHoldSameValue(source: GType, target: GType): boolean {
  if ([source, target].some((type) => type.fundamental === GType.POINTER && type !== GType.GTYPE)) return true
  if (!source.isA(GType.OBJECT) || !target.isA(GType.OBJECT)) return false
  return target.isA(source) || source.isA(GType.INTERFACE) || target.isA(GType.INTERFACE)
}

function scalarOf({ valueType, enumeration }: ValueKind): Scalar | undefined {
  return typeof enumeration?.members[0]!.value === 'string' ? 'text' : scalars.get(valueType.fundamental)
}

function scalarConversion(from: ValueKind, to: ValueKind): Conversion | undefined {
  const source = scalarOf(from)
  const target = scalarOf(to)
  if (!source || !target) return undefined
  const { enumeration } = from
  if (to.valueType === GType.STRING)
    return enumeration ? (value) => enumeration.$spell(value as EnumValue) : String
  if (enumeration && to.enumeration) {
    const isFlagsToEnum = from.valueType.isA(GType.FLAGS) && to.valueType.isA(GType.ENUM)
    return source === target && !isFlagsToEnum ? unchanged : undefined
  }
  return source === 'text' || target === 'text' ? undefined : toNumeric[target]
}

/** The type that a bare JavaScript value is taken to have. */
export function typeOfValue(value: unknown): GType {
  if (typeof value === 'number') return GType.DOUBLE
  if (typeof value === 'bigint') return GType.INT64
  if (typeof value === 'boolean') return GType.BOOLEAN
  if (typeof value === 'string') return GType.STRING
  const gtype = (value as { gtype?: unknown } | null | undefined)?.gtype
  return gtype instanceof GType ? gtype : GType.POINTER
}
