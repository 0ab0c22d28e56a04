import { checkFunction, checkOptions } from '../base/arguments.js'
import { fail } from '../base/errors.js'
import {
  Enumeration,
  readMembers,
  type EnumMember,
  type EnumValue,
  type MemberSource,
} from './enumeration.js'
import { FlagSet, readFlags } from './flag-set.js'
import { announce, GType } from './gtype.js'

type Unwrapped<Entry> = Entry extends { readonly value: infer V } ? V : Entry

/** Each member's name mapped to its value. */
export type Constants<M> = M extends readonly (infer S extends string)[]
  ? { readonly [K in S]: K }
  : { readonly [K in keyof M & string]: Unwrapped<M[K]> }

/** The union of an enum's values. */
export type EnumValueOf<M> =
  M extends Enumeration<infer V> ? V : Extract<Constants<M>[keyof Constants<M>], EnumValue>

/** What `defineEnum` returns: the members as constants, with the lookups. */
export type EnumType<M> = Enumeration<EnumValueOf<M>> & Constants<M>

/** What `defineFlags` returns: the members as constants, with the lookups. */
export type FlagsType<M> = FlagSet & { readonly [K in keyof Constants<M>]: number }

/** How to recognise, copy and compare the values of a boxed type. */
export interface BoxedFunctions<T> {
  is(this: void, value: unknown): value is T
  /** Makes the copy that a property stores. Without it, the value is stored as it is. */
  copy?(this: void, value: T): T
  /** Decides whether a write is a change. Without it, values are compared by identity. */
  equals?(this: void, a: T, b: T): boolean
}

/** What `defineBoxed` returns. */
export interface BoxedType<T> extends Required<BoxedFunctions<T>> {
  readonly gtype: GType
}

/** `replace: true` takes over a name that is in use, for hot reloading. */
export interface DefineOptions {
  replace?: boolean
}

const enumerations = new WeakMap<GType, Enumeration>()

/** The members of a type made by `defineEnum` or `defineFlags`. */
export function enumerationOf(type: GType): Enumeration | undefined {
  return enumerations.get(type)
}

/** The versions of each boxed type, by its original. */
const boxedVersions = new WeakMap<GType, BoxedType<unknown>[]>()

/** The newest other version of a replaced boxed type that knows the value, whose class was reloaded with it. */
export function otherVersionFor<T>(type: BoxedType<T>, value: unknown): BoxedType<T> | undefined {
  const versions = boxedVersions.get(type.gtype.$original) as BoxedType<T>[] | undefined
  return versions?.findLast((version) => version !== type && version.is(value))
}

/** Whether a boxed type has replaced another, or has been replaced. */
export const hasOtherVersions = (type: GType): boolean => (boxedVersions.get(type.$original)?.length ?? 0) > 1

function createType(name: string, parent: GType, options: DefineOptions): GType {
  checkOptions(`The definition of ${name}`, options, { replace: 'boolean' })
  return GType.create(name, parent, options)
}

function defineMembers<V extends EnumValue>(
  Kind: new (gtype: GType, members: EnumMember<V>[]) => Enumeration<V>,
  parent: GType,
  name: string,
  members: EnumMember<V>[],
  options: DefineOptions,
): Enumeration<V> {
  const blank = new Kind(parent, [])
  const clash = members.find((member) => member.name in blank && !(member.name in Object.prototype))
  if (clash) fail('invalid-definition', `${name}.${clash.name} would hide the built-in member: rename it`)
  const enumeration = new Kind(createType(name, parent, options), members)
  for (const { name: key, value } of members)
    Object.defineProperty(enumeration, key, { value, enumerable: true })
  const original = enumerations.get(enumeration.gtype.$original)
  if (original) enumeration.$replace(original as Enumeration<V>)
  enumerations.set(enumeration.gtype, Object.freeze(enumeration) as Enumeration<V>)
  announce(enumeration.gtype)
  return enumeration
}

/** Registers an enum type: `defineEnum('ByteOrder', { BIG_ENDIAN: 0, LITTLE_ENDIAN: 1 })`. */
export function defineEnum<const M extends MemberSource>(
  name: string,
  members: M,
  options: DefineOptions = {},
): EnumType<M> {
  return defineMembers(Enumeration, GType.ENUM, name, readMembers('defineEnum()', members), options) as never
}

/** Registers a flags type: `defineFlags('Access', { READ: 1, WRITE: 2 })`. A list of names gets a bit each. */
export function defineFlags<const M extends MemberSource>(
  name: string,
  members: M,
  options: DefineOptions = {},
): FlagsType<M> {
  return defineMembers(FlagSet, GType.FLAGS, name, readFlags('defineFlags()', members), options) as never
}

/** Registers a type for plain values, such as dates or colours, that are copied and compared by value. */
export function defineBoxed<T>(
  name: string,
  functions: BoxedFunctions<T>,
  options: DefineOptions = {},
): BoxedType<T> {
  checkOptions('defineBoxed()', functions, { is: 'function', copy: 'function', equals: 'function' })
  const { is, copy = (value: T) => value, equals = Object.is } = functions
  checkFunction('The option "is" of defineBoxed()', is)
  const boxed = Object.freeze({ gtype: createType(name, GType.BOXED, options), is, copy, equals })
  const versions = boxedVersions.get(boxed.gtype.$original) ?? []
  versions.push(boxed)
  boxedVersions.set(boxed.gtype.$original, versions)
  announce(boxed.gtype)
  return boxed
}
