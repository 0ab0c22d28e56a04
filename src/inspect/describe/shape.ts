// What each kind of spec is made of. Descriptions, GIR, diagrams and the command all read this one table.
import * as core from '../../core.js'
import type { Enumeration, GType, ParamSpec } from '../../core.js'
import { refIn } from '../../document/fields.js'
import { byKind, type KindTable } from '../../paramspec/kinds.js'
import type { RefOptions } from '../../paramspec/ref.js'

/** The `param` factory that made a spec; `list` for `ListStore.param`, and `custom` for a kind of your own. */
export type ValueKindName =
  | 'boolean'
  | 'char'
  | 'uchar'
  | 'int'
  | 'uint'
  | 'long'
  | 'ulong'
  | 'int64'
  | 'uint64'
  | 'float'
  | 'double'
  | 'string'
  | 'unichar'
  | 'enum'
  | 'flags'
  | 'list'
  | 'object'
  | 'boxed'
  | 'pointer'
  | 'array'
  | 'gtype'
  | 'param'
  | 'variant'
  | 'date'
  | 'day'
  | 'ref'
  | 'record'
  | 'schema'
  | 'custom'

/** A member that does not apply to the kind is absent. */
export interface Shape {
  readonly kind: ValueKindName
  /** The members of a `ValueDescription` that only this kind has, as plain data. */
  readonly limits?: object
  readonly enumeration?: Enumeration
  /** The spec of the values that it holds. */
  readonly element?: ParamSpec
  /** The type of a list's items. */
  readonly itemType?: GType
  /** The type that a `gtype` value must be. */
  readonly isA?: GType | undefined
}

const NUMBER_CLASSES = [
  ['char', core.ParamSpecChar],
  ['uchar', core.ParamSpecUChar],
  ['int', core.ParamSpecInt],
  ['uint', core.ParamSpecUInt],
  ['long', core.ParamSpecLong],
  ['ulong', core.ParamSpecULong],
  ['int64', core.ParamSpecInt64],
  ['uint64', core.ParamSpecUInt64],
  ['float', core.ParamSpecFloat],
  ['double', core.ParamSpecDouble],
] as const

function bound(value: number | bigint): number | string | undefined {
  if (typeof value === 'bigint') return String(value)
  return Number.isFinite(value) ? value + 0 : undefined
}

function lengths(spec: { minLength: number; maxLength: number }): object {
  return { minLength: spec.minLength || undefined, maxLength: bound(spec.maxLength) }
}

const SHAPES: KindTable<Shape> = {
  boolean: () => ({ kind: 'boolean' }),
  numeric: (spec) => ({
    kind: NUMBER_CLASSES.find(([, Class]) => spec instanceof Class)?.[0] ?? 'custom',
    limits: { min: bound(spec.min), max: bound(spec.max) },
  }),
  string: (spec) => ({
    kind: 'string',
    limits: {
      ...lengths(spec),
      pattern: spec.pattern && { source: spec.pattern.source, flags: spec.pattern.flags },
    },
  }),
  unichar: () => ({ kind: 'unichar' }),
  enum: ({ enumeration }) => ({ kind: 'enum', enumeration }),
  flags: ({ enumeration }) => ({ kind: 'flags', enumeration }),
  array: (spec) => ({ kind: 'array', limits: lengths(spec), element: spec.elementSpec }),
  variant: ({ variantType }) => ({ kind: 'variant', limits: { variantType: variantType.text } }),
  date: ({ min, max }) => ({ kind: 'date', limits: { min: min?.toISOString(), max: max?.toISOString() } }),
  day: ({ min, max }) => ({ kind: 'day', limits: { min, max } }),
  record: ({ elementSpec }) => ({ kind: 'record', element: elementSpec }),
  schema: () => ({ kind: 'schema' }),
  boxed: () => ({ kind: 'boxed' }),
  object: () => ({ kind: 'object' }),
  ref: ({ options }) => ({ kind: 'ref', limits: { onRemove: (options as RefOptions<unknown>).onRemove } }),
  list: ({ itemClass }) => ({ kind: 'list', itemType: itemClass.gtype }),
  pointer: () => ({ kind: 'pointer' }),
  gtype: ({ isAType }) => ({ kind: 'gtype', isA: isAType }),
  param: () => ({ kind: 'param' }),
  custom: () => ({ kind: 'custom' }),
}

/** Those of `identifier`, `reference`, `required` and `transient` that a property is. */
export function marksOf(spec: ParamSpec): string[] {
  return [
    ...(spec.$resolved.$isIdentifier ? ['identifier'] : []),
    ...(refIn(spec) ? ['reference'] : []),
    ...(spec.$isRequired ? ['required'] : []),
    ...(spec.$isTransient ? ['transient'] : []),
  ]
}

/** For an override, the shape of the spec that it stands for. */
export const shapeOf = (spec: ParamSpec): Shape => byKind(SHAPES, spec)
