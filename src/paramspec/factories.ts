// The members of `param`. A module namespace rather than an object, so that bundlers drop unused kinds.
import type { BoxedType, EnumValueOf } from '../types/define.js'
import type { Enumeration, MemberSource } from '../types/enumeration.js'
import type { FlagSet } from '../types/flag-set.js'
import { ParamSpecValueArray, type ArrayOptions } from './array.js'
import { ParamSpecBoolean } from './boolean.js'
import { ParamSpecDate } from './date.js'
import { ParamSpecDay, type DayOptions } from './day.js'
import { ParamSpecEnum, ParamSpecFlags } from './enums.js'
import type {
  AccessOf,
  Exact,
  Factory,
  Frozen,
  Marked,
  MaybeNullable,
  NullableFactory,
  OrNull,
  ValueOf,
  VariantValue,
} from './inference.js'
import {
  ParamSpecChar,
  ParamSpecDouble,
  ParamSpecFloat,
  ParamSpecInt,
  ParamSpecInt64,
  ParamSpecLong,
  ParamSpecUChar,
  ParamSpecUInt,
  ParamSpecUInt64,
  ParamSpecULong,
  type ParamSpecNumeric,
  type RangeOptions,
} from './numbers.js'
import type { NullableOptions, ParamOptions } from './options.js'
import { ParamSpecOverride, type OverrideOptions } from './override.js'
import type { ParamSpec } from './paramspec.js'
import { ParamSpecRecord, type RecordOf } from './record.js'
import { ParamSpecRef, type RefOptions } from './ref.js'
import {
  ParamSpecBoxed,
  ParamSpecGType,
  ParamSpecObject,
  ParamSpecParam,
  ParamSpecPointer,
  type ClassOf,
  type GTypeOptions,
  type ReferenceOptions,
} from './references.js'
import { ParamSpecSchema, type DataSchema } from './schema.js'
import { Shortcut } from './shortcut.js'
import { ParamSpecString, ParamSpecUnichar, type StringOptions } from './text.js'
import { ParamSpecVariant } from './variant.js'

/**
 * Refuses a default that was given and is invalid. One that was left out matters only to a property.
 * This is also where a spec takes on its phantom marks, hence `never`.
 */
function checked(spec: ParamSpec): never {
  if (spec.options.default !== undefined) spec.$checkDefault()
  return spec as never
}

/** Only specs made here get a shortcut: a user's subclass may have rules of its own. */
function quick(spec: ParamSpec, shortcut: Shortcut): never {
  if (!spec.options.check && !spec.options.equals) spec.$shortcut = shortcut
  return checked(spec)
}

/** The classes of the kinds are typed without the null that `nullable` adds; a mark on the spec carries it. */
const plain = (options: object | undefined): never => options as never

const ranged = (spec: ParamSpecNumeric<number>, kind: 'int32' | 'number'): never =>
  quick(spec, new Shortcut(kind, spec.min, spec.max))

type NumberFactory<Spec extends ParamSpec> = NullableFactory<Spec, RangeOptions<ValueOf<Spec>>>

/** An integer from -128 to 127. */
export const char: NumberFactory<ParamSpecChar> = (options) =>
  ranged(new ParamSpecChar(plain(options)), 'int32')
/** An integer from 0 to 255. */
export const uchar: NumberFactory<ParamSpecUChar> = (options) =>
  ranged(new ParamSpecUChar(plain(options)), 'int32')
/** A signed 32-bit integer. */
export const int: NumberFactory<ParamSpecInt> = (options) => ranged(new ParamSpecInt(plain(options)), 'int32')
/** An unsigned 32-bit integer. */
export const uint: NumberFactory<ParamSpecUInt> = (options) =>
  ranged(new ParamSpecUInt(plain(options)), 'int32')
/** A signed 64-bit bigint. */
export const long: NumberFactory<ParamSpecLong> = (options) => checked(new ParamSpecLong(plain(options)))
/** An unsigned 64-bit bigint. */
export const ulong: NumberFactory<ParamSpecULong> = (options) => checked(new ParamSpecULong(plain(options)))
/** A signed 64-bit bigint. */
export const int64: NumberFactory<ParamSpecInt64> = (options) => checked(new ParamSpecInt64(plain(options)))
/** An unsigned 64-bit bigint. */
export const uint64: NumberFactory<ParamSpecUInt64> = (options) =>
  checked(new ParamSpecUInt64(plain(options)))
/** A finite number, stored in single precision. */
export const float: NumberFactory<ParamSpecFloat> = (options) => checked(new ParamSpecFloat(plain(options)))
/** Any number but NaN. */
export const double: NumberFactory<ParamSpecDouble> = (options) =>
  ranged(new ParamSpecDouble(plain(options)), 'number')

/** True or false. */
export const boolean: NullableFactory<ParamSpecBoolean, ParamOptions<boolean>> = (options) =>
  quick(new ParamSpecBoolean(plain(options)), new Shortcut('boolean'))

/** One Unicode character, as a string. */
export const unichar: Factory<ParamSpecUnichar, ParamOptions<string>> = (options) =>
  checked(new ParamSpecUnichar(options))

/** A valid Date, copied at each write and read. A property needs a default, `required` or `nullable`. */
export const date: NullableFactory<ParamSpecDate, RangeOptions<Date>> = (options) =>
  checked(new ParamSpecDate(plain(options)))

/** A calendar day without a zone, as `'2027-01-05'`. A property needs a default, `required` or `nullable`. */
export const day: NullableFactory<ParamSpecDay, DayOptions> = (options) =>
  checked(new ParamSpecDay(plain(options)))

/** A GType. */
export const gtype: Factory<ParamSpecGType, GTypeOptions> = (options) => checked(new ParamSpecGType(options))

/** A string; with `nullable: true`, also null. */
export function string<const O extends StringOptions = StringOptions>(
  options?: Exact<O, StringOptions>,
): Marked<ParamSpecString<O extends { nullable: true } ? string | null : string>, O> {
  const spec = new ParamSpecString(options)
  const takesAny = !spec.pattern && spec.minLength === 0 && spec.maxLength === Infinity
  return quick(spec, new Shortcut(takesAny ? 'string' : 'none'))
}

/** One of a list of strings, or a member of a TypeScript enum or of a `defineEnum` type. */
function enumeration<
  const M extends Enumeration | MemberSource,
  const O extends NullableOptions<ParamOptions<EnumValueOf<M>>, EnumValueOf<M>> = NullableOptions<
    ParamOptions<EnumValueOf<M>>,
    EnumValueOf<M>
  >,
>(
  members: M,
  options?: Exact<O, ReferenceOptions<unknown>>,
): MaybeNullable<ParamSpecEnum<EnumValueOf<M>>, O> {
  return checked(new ParamSpecEnum<EnumValueOf<M>>(members, plain(options)))
}
export { enumeration as enum }

/** A combination of the bits of a `defineFlags` type or of a TypeScript enum. */
export function flags<const O extends ParamOptions<number> = ParamOptions<number>>(
  members: FlagSet | MemberSource,
  options?: Exact<O, ParamOptions<number>>,
): Marked<ParamSpecFlags, O> {
  return checked(new ParamSpecFlags(members, options))
}

/** An instance of a class or interface, or null. Name a class that comes later as `(): ClassOf<Node> => Node`. */
export function object<T, const O extends ReferenceOptions<NoInfer<T> | null> = ReferenceOptions<T | null>>(
  type: ClassOf<T> | (() => ClassOf<T>),
  options?: Exact<O, ReferenceOptions<unknown>>,
): Marked<ParamSpecObject<OrNull<T, O>>, O> {
  return checked(new ParamSpecObject<T | null>(type, options))
}

/** Like `object`, for an object that the holder does not own. A save writes its identifier. */
export function ref<T, const O extends RefOptions<NoInfer<T> | null> = RefOptions<T | null>>(
  type: ClassOf<T> | (() => ClassOf<T>),
  options?: Exact<O, RefOptions<unknown>>,
): Marked<ParamSpecRef<OrNull<T, O>>, O> {
  return checked(new ParamSpecRef<T | null>(type, options))
}

/** A value of a `defineBoxed` type, or null. */
export function boxed<T, const O extends ReferenceOptions<NoInfer<T> | null> = ReferenceOptions<T | null>>(
  type: BoxedType<T>,
  options?: Exact<O, ReferenceOptions<unknown>>,
): Marked<ParamSpecBoxed<OrNull<T, O>>, O> {
  return checked(new ParamSpecBoxed<T | null>(type as BoxedType<T & {}>, options))
}

// Overloads, because a call that names `T` infers no other type parameter.
/** Any value, unchecked unless there is a `check`. It is null by default. */
export function pointer<T = unknown>(
  options: ParamOptions<T | null> & ({ readOnly: true } | { dependsOn: readonly string[] }),
): Marked<ParamSpecPointer<T | null>, { readOnly: true }>
export function pointer<T = unknown>(
  options: ParamOptions<T> & { required: true; constructOnly: true },
): Marked<ParamSpecPointer<T>, { required: true; constructOnly: true }>
export function pointer<T = unknown>(
  options: ParamOptions<T> & { required: true },
): Marked<ParamSpecPointer<T>, { required: true }>
export function pointer<T = unknown>(
  options: ParamOptions<T | null> & { constructOnly: true },
): Marked<ParamSpecPointer<T | null>, { constructOnly: true }>
export function pointer<T = unknown>(
  options: ParamOptions<T | null> & { writeOnly: true },
): Marked<ParamSpecPointer<T | null>, { writeOnly: true }>
export function pointer<T = unknown>(
  options: ParamOptions<T> & ({ default: T } | { createDefault(): T }),
): ParamSpecPointer<T>
export function pointer<T = unknown>(options?: ParamOptions<T | null>): ParamSpecPointer<T | null>
export function pointer(options?: ParamOptions<unknown>): ParamSpecPointer {
  return checked(new ParamSpecPointer(options))
}

/** An array whose items `element` guards, stored as a frozen copy. */
export function array<
  E extends ParamSpec,
  const O extends NullableOptions<ArrayOptions<ValueOf<E>>, readonly ValueOf<E>[]> = NullableOptions<
    ArrayOptions<ValueOf<E>>,
    readonly ValueOf<E>[]
  >,
>(
  element: E,
  options?: Exact<O, ArrayOptions<unknown> & { nullable?: boolean }>,
): MaybeNullable<ParamSpecValueArray<ValueOf<E>>, O> {
  return checked(new ParamSpecValueArray<unknown>(element, plain(options)))
}

/** A plain object with string keys, whose values `element` guards. It is stored as a frozen copy. */
export function record<
  E extends ParamSpec,
  const O extends NullableOptions<ParamOptions<RecordOf<ValueOf<E>>>, RecordOf<ValueOf<E>>> = NullableOptions<
    ParamOptions<RecordOf<ValueOf<E>>>,
    RecordOf<ValueOf<E>>
  >,
>(element: E, options?: Exact<O, ReferenceOptions<unknown>>): MaybeNullable<ParamSpecRecord<ValueOf<E>>, O> {
  return checked(new ParamSpecRecord<unknown>(element, plain(options)))
}

/** Plain data that a synchronous Standard Schema accepts. A property needs a default, or `required`. */
export function schema<T, const O extends ParamOptions<Frozen<NoInfer<T>>> = ParamOptions<Frozen<T>>>(
  validator: DataSchema<T>,
  options?: Exact<O, ParamOptions<unknown>>,
): Marked<ParamSpecSchema<Frozen<T>>, O> {
  return checked(new ParamSpecSchema<unknown>(validator, options))
}

/** A ParamSpec, or null. */
export function param<
  const O extends ReferenceOptions<ParamSpec | null> = ReferenceOptions<ParamSpec | null>,
>(options?: Exact<O, ReferenceOptions<unknown>>): Marked<ParamSpecParam<OrNull<ParamSpec, O>>, O> {
  return checked(new ParamSpecParam(options))
}

/** Plain data that matches a GVariant type string such as `a{sv}`, or null. */
export function variant<
  S extends string,
  const O extends ReferenceOptions<VariantValue<S> | null> = ReferenceOptions<VariantValue<S> | null>,
>(
  type: S,
  options?: Exact<O, ReferenceOptions<unknown>>,
): Marked<ParamSpecVariant<OrNull<VariantValue<S>, O>>, O> {
  return checked(new ParamSpecVariant<unknown>(type, options))
}

/** Redeclares an inherited property: `param.override(Parent.findProperty('size'), { default: 12 })`. */
export function override<Spec extends ParamSpec>(
  overridden: Spec,
  options?: OverrideOptions<ValueOf<Spec>>,
): Marked<ParamSpecOverride<ValueOf<Spec>>, AccessOf<Spec>> {
  return checked(new ParamSpecOverride<unknown>(overridden, options))
}
