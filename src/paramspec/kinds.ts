// The kinds of value. Each part of the library that treats them differently has one table by kind.
// Only types are imported, so a kind that a program does not use stays out of its bundle.
import type { GObject } from '../object/gobject.js'
import type { ParamSpecValueArray } from './array.js'
import type { ParamSpecBoolean } from './boolean.js'
import type { ParamSpecDate } from './date.js'
import type { ParamSpecDay } from './day.js'
import type { ParamSpecEnum, ParamSpecFlags } from './enums.js'
import type { ParamSpecNumeric } from './numbers.js'
import type { ParamSpec } from './paramspec.js'
import type { ParamSpecRecord } from './record.js'
import type { ParamSpecRef } from './ref.js'
import type {
  ClassOf,
  ParamSpecBoxed,
  ParamSpecGType,
  ParamSpecObject,
  ParamSpecParam,
  ParamSpecPointer,
} from './references.js'
import type { ParamSpecSchema } from './schema.js'
import type { ParamSpecString, ParamSpecUnichar } from './text.js'
import type { ParamSpecVariant } from './variant.js'

/** The class of the specs of each kind. A subclass has the kind of its parent. */
interface SpecOfKind {
  boolean: ParamSpecBoolean
  numeric: ParamSpecNumeric
  string: ParamSpecString
  unichar: ParamSpecUnichar
  enum: ParamSpecEnum
  flags: ParamSpecFlags
  array: ParamSpecValueArray
  record: ParamSpecRecord
  date: ParamSpecDate
  day: ParamSpecDay
  schema: ParamSpecSchema
  variant: ParamSpecVariant
  boxed: ParamSpecBoxed
  object: ParamSpecObject
  ref: ParamSpecRef
  /** `ParamSpecList`, which lies in a layer above. */
  list: ParamSpecObject & { readonly itemClass: ClassOf<GObject> }
  pointer: ParamSpecPointer
  gtype: ParamSpecGType
  param: ParamSpecParam
  /** A user's own subclass of `ParamSpec` itself. */
  custom: ParamSpec
}

export type Kind = keyof SpecOfKind

/** A function for every kind: the compiler refuses a table that lacks one. */
export type KindTable<Result, Args extends unknown[] = []> = {
  readonly [K in Kind]: (spec: SpecOfKind[K], ...args: Args) => Result
}

/** Calls the table's entry for a spec. For an override, the entry gets the spec that was overridden. */
export function byKind<Result, Args extends unknown[]>(
  table: KindTable<Result, Args>,
  spec: ParamSpec,
  ...args: Args
): Result {
  return table[spec.$kind](spec.$resolved as never, ...args)
}

/** The spec, or the one that it overrides, if it is of this kind. */
export function asKind<K extends Kind>(kind: K, spec: ParamSpec): SpecOfKind[K] | undefined {
  return spec.$kind === kind ? (spec.$resolved as SpecOfKind[K]) : undefined
}
