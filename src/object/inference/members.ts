// The types that turn declarations into members, and check names and values against them.
// Each class carries its declarations in two phantom tables, keyed by every spelling of every name.
import type { SKIP } from '../../base/skip.js'
import type { ValueOf } from '../../paramspec/inference.js'
import type { ParamSpec } from '../../paramspec/paramspec.js'
import type { ClassOf } from '../../paramspec/references.js'
import type { SignalSpec } from '../../signals/signal.js'
import type { GObject } from '../gobject.js'
import type { CamelCase, Spelling } from './spelling.js'

export interface HasProperties<P> {
  readonly $properties: P
}

export interface HasSignals<S> {
  readonly $signals: S
}

// A hover prints a method's type arguments. These copies of the tables print as `Signals<Thermostat>`,
// where the tables themselves would print every declaration.

type Properties<T extends HasProperties<unknown>> = { [K in keyof T['$properties']]: T['$properties'][K] }
type Signals<T extends HasSignals<unknown>> = { [K in keyof T['$signals']]: T['$signals'][K] }

/** Conditional, so that for `this` or a type parameter the compiler infers from the class that constrains it. */
export type Tables<T extends HasProperties<unknown> & HasSignals<unknown>> = T extends unknown
  ? { readonly properties: Properties<T>; readonly signals: Signals<T> }
  : never

/** `HasProperties`, inferring the copy with the short name. */
export interface Holder<P> {
  readonly $tables: { readonly properties: P }
}

/** `HasSignals`, inferring the copy with the short name. */
export interface Sender<S> {
  readonly $tables: { readonly signals: S }
}

// Declaring

/** The argument of `with`. */
export interface Declarations<P, S, I> {
  properties?: P
  signals?: S
  /** The interfaces that a class implements. */
  implements?: I
  /** The interfaces, and at most one class, that an interface requires of its implementers. */
  requires?: I
}

type KnownName<Parent, P, I> = Spelling<keyof P> | PropertyName<InstanceOf<Parent> & AllInstances<I>>

/** Rejects a property that is named like a method, and a `dependsOn` that names no property. */
export type CheckedNames<Parent, P, I> = {
  properties?: {
    [K in keyof P]: K extends keyof GObject
      ? { 'would hide the GObject member': K }
      : P[K] extends { $dependsOn: infer Name extends string }
        ? [Name] extends [Named<Name, KnownName<Parent, P, I>>]
          ? unknown
          : { 'depends on an unknown property': Exclude<Name, KnownName<Parent, P, I>> }
        : unknown
  }
}

/** The values that a rule gets, by their camelCase names. */
type RuleValues<P> = { readonly [K in keyof P as IfCamelCase<K>]: ValueOf<P[K]> }
type TableOf<T> = T extends HasProperties<infer P> ? P : never

/** The `rules` of `with`, which see the new properties and the inherited ones. */
export interface DeclaredRules<Parent, P, I> {
  /** Conditions on several properties. Each returns true, or the reason for refusing, alone or with the property at fault. */
  rules?: Record<
    string,
    (
      values: RuleValues<PropertyTable<P> & TableOf<InstanceOf<Parent> & AllInstances<I>>>,
    ) => boolean | string | { readonly property: string; readonly reason: string }
  >
}

export type NotifySignal = SignalSpec<[pspec: ParamSpec], void>

type Fixed = { readonly $readOnly: true } | { readonly $constructOnly: true }

// An editor links a mapped member to its declaration only if the `as` clause filters and never renames.
// So the keys that keep their spelling are mapped apart from those that change it.

type Separated = `${string}${'-' | '_'}${string}`
export type IfCamelCase<K> = K extends Separated | number | symbol ? never : K

type Accessors<P> = {
  -readonly [K in keyof P as P[K] extends Fixed ? never : IfCamelCase<K>]: ValueOf<P[K]>
} & {
  readonly [K in keyof P as P[K] extends Fixed ? IfCamelCase<K> : never]: ValueOf<P[K]>
} & {
  -readonly [K in Extract<keyof P, Separated> as P[K] extends Fixed ? never : CamelCase<K>]: ValueOf<P[K]>
} & {
  readonly [K in Extract<keyof P, Separated> as P[K] extends Fixed ? CamelCase<K> : never]: ValueOf<P[K]>
}

type PropertyTable<P> = { readonly [K in keyof P as K extends Spelling<K> ? K : never]: P[K] } & {
  readonly [K in keyof P as Exclude<Spelling<K>, K>]: P[K]
}

type SignalNames<K, Spec> =
  Spelling<K> | (Spec extends { detailed: true } ? `${Spelling<K>}::${string}` : never)

type SignalTable<P, S> = { readonly [K in keyof S as SignalNames<K, S[K]>]: S[K] } & {
  readonly [K in keyof P as `notify::${Spelling<K>}`]: NotifySignal
}

/** What declarations add to an instance. */
export type Declared<P, S> = Accessors<P> & {
  readonly $properties: PropertyTable<P>
  readonly $signals: SignalTable<P, S>
}

type InstanceOf<C> = C extends abstract new (...args: never) => infer T ? T : never

type AllInstances<Classes> = Classes extends readonly [infer First, ...infer Rest]
  ? InstanceOf<First> & AllInstances<Rest>
  : unknown

/** The parent's constructor parameters. If the first is an object, it takes the new properties too. */
type Parameters<C, Props> = C extends abstract new (...args: infer Args) => unknown
  ? Args extends []
    ? Args
    : Args extends [props: infer Own extends object, ...rest: infer Rest]
      ? [props: Own & Props, ...rest: Rest]
      : Args extends [props?: infer Own extends object | undefined, ...rest: infer Rest]
        ? {} extends Props
          ? [props?: NonNullable<Own> & Props, ...rest: Rest]
          : [props: NonNullable<Own> & Props, ...rest: Rest]
        : Args
  : never

/** The class that `Parent.with(…)` returns. */
export type Derived<Parent, P, S, I> = Omit<Parent, 'prototype'> &
  (new (
    ...args: Parameters<Parent, ConstructProps<HasProperties<PropertyTable<P>> & AllInstances<I>>>
  ) => InstanceOf<Parent> & Declared<P, S> & AllInstances<I>)

export type AnyClass = ClassOf<unknown>

// Naming

/** `K` if it is one of `Known`, or is no literal (`string`, `notify::${string}`) and so is checked at run time. */
export type Named<K extends string, Known> = K extends Known
  ? K
  : {} extends Record<K, true>
    ? K
    : Known & string

type NamesWithout<P, Mark, K extends keyof P = keyof P> = K extends unknown
  ? P[K] extends Mark
    ? never
    : K
  : never

export type ReadableName<P> = NamesWithout<P, { readonly $writeOnly: true }>
export type WritableName<P> = NamesWithout<P, Fixed>

export type ValueAt<P, K> = K extends keyof P ? ValueOf<P[K]> : unknown

// `Names extends keyof P` is what links these keys to their declarations.
type ValuesFor<P, Names extends keyof P> = { [K in Names]?: ValueOf<P[K]> }
type InitialValues<P, Names extends keyof P> = { -readonly [K in Names]?: ValueOf<P[K]> | undefined }
type RequiredValues<P, Names extends keyof P> = { -readonly [K in Names]: ValueOf<P[K]> }
type RequiredName<P, K extends keyof P = keyof P> = K extends Separated
  ? never
  : P[K] extends { readonly $required: true }
    ? K
    : never

/** What `set` takes. */
export type WritableValues<P> = ValuesFor<P, WritableName<P>>

/** What the constructor of `T` takes: `constructor(props?: ConstructProps<Thermostat>)`. */
export type ConstructProps<T> =
  T extends HasProperties<infer P>
    ? [RequiredName<P>] extends [never]
      ? InitialValues<P, NamesWithout<P, { readonly $readOnly: true }>>
      : InitialValues<P, NamesWithout<P, { readonly $readOnly: true }>> & RequiredValues<P, RequiredName<P>>
    : never

/** The names of the properties of `T`. */
export type PropertyName<T> = T extends HasProperties<infer P> ? keyof P & string : never

// Signals

type SignalAt<S, K> = K extends keyof S ? S[K] : K extends `notify::${string}` ? NotifySignal : SignalSpec
type TypesAt<S, K> = SignalAt<S, K> extends { $types: infer T extends SignalSpec['$types'] } ? T : never

export type ArgsAt<S, K> = TypesAt<S, K>['args']
export type ResultAt<S, K> = TypesAt<S, K>['result']

type HandlerResult<R> = [R] extends [void] ? unknown : R | typeof SKIP

export type HandlerOf<Emitter, S, K> = (
  emitter: Emitter,
  ...args: ArgsAt<S, K>
) => HandlerResult<ResultAt<S, K>>
