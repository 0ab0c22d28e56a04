// The types that carry a spec's value type and access from `param.*` to the class that declares it.
import type { NullableOptions } from './options.js'
import type { ParamSpec } from './paramspec.js'

/** The type of the values that a spec allows. */
export type ValueOf<Spec> = Spec extends { readonly defaultValue: infer T }
  ? Spec extends { readonly $nullable: true }
    ? T | null
    : T
  : never

/** Rejects the keys of `Given` that are no options, which inferring `Given` would otherwise let through. */
export type Exact<Given, Options> = Given & {
  [K in Exclude<keyof Given, keyof Options>]: { 'is no option': K }
}

type ReadOnlyMark<O> = O extends { dependsOn: readonly (infer Name)[] }
  ? { readonly $readOnly: true; readonly $dependsOn: Name }
  : O extends { readOnly: true }
    ? { readonly $readOnly: true }
    : unknown
type WriteOnlyMark<O> = O extends { writeOnly: true } ? { readonly $writeOnly: true } : unknown
type ConstructOnlyMark<O> = O extends { constructOnly: true } ? { readonly $constructOnly: true } : unknown
type RequiredMark<O> = O extends { required: true } ? { readonly $required: true } : unknown

/** A spec with its access options as phantom members. Conditional, so that users' declarations spell it out. */
export type Marked<Spec, O> = Spec extends unknown
  ? Spec & ReadOnlyMark<O> & WriteOnlyMark<O> & ConstructOnlyMark<O> & RequiredMark<O>
  : never

/** The access options that a marked spec was made with. */
export type AccessOf<Spec> = {
  [K in 'readOnly' | 'writeOnly' | 'constructOnly' | 'required']: `$${K}` extends keyof Spec ? true : false
}

/** A factory that takes only options. */
export type Factory<Spec extends ParamSpec, Options> = <const O extends Options = Options>(
  options?: Exact<O, Options>,
) => Marked<Spec, O>

/** `Marked`, for a kind that holds null only under `nullable: true`. */
export type MaybeNullable<Spec, O> = [O] extends [{ nullable: true }]
  ? Marked<Spec, O> & { readonly $nullable: true }
  : Marked<Spec, O>

/** A {@link Factory} for such a kind. */
export type NullableFactory<Spec extends ParamSpec, Options> = <
  const O extends NullableOptions<Options, ValueOf<Spec>> = NullableOptions<Options, ValueOf<Spec>>,
>(
  options?: Exact<O, Options & { nullable?: boolean }>,
) => MaybeNullable<Spec, O>

export type OrNull<T, O> = O extends { nullable: false } | { required: true; nullable?: false } ? T : T | null

/** Plain data as it is stored. */
export type Frozen<T> = T extends object ? { readonly [K in keyof T]: Frozen<T[K]> } : T

/** Anything that a variant of type `v` may hold. */
export type VariantData =
  null | boolean | number | bigint | string | readonly VariantData[] | { readonly [key: string]: VariantData }

interface VariantLeaves {
  b: boolean
  y: number
  n: number
  q: number
  i: number
  u: number
  h: number
  d: number
  x: bigint
  t: bigint
  s: string
  o: string
  g: string
  '?': boolean | number | bigint | string
  r: readonly VariantData[]
  v: VariantData
  '*': VariantData
}

/** Reads one type off the front of a type string: `[its value, the rest]`. */
type ReadVariant<S> = S extends `a{${infer _Key}${infer Rest}`
  ? ReadVariant<Rest> extends [infer V, `}${infer After}`]
    ? [{ readonly [key: string]: V }, After]
    : never
  : S extends `${infer Code}${infer Rest}`
    ? Code extends keyof VariantLeaves
      ? [VariantLeaves[Code], Rest]
      : Code extends '(' | '{'
        ? ReadTuple<Rest, []>
        : ReadVariant<Rest> extends [infer V, infer After]
          ? [Code extends 'm' ? V | null : readonly V[], After]
          : never
    : never

type ReadTuple<S, Items extends unknown[]> = S extends `${')' | '}'}${infer After}`
  ? [Readonly<Items>, After]
  : S extends ''
    ? never
    : ReadVariant<S> extends [infer V, infer Rest]
      ? ReadTuple<Rest, [...Items, V]>
      : never

/** The JavaScript value of a GVariant type string: `(ias)` gives `readonly [number, readonly string[]]`. */
export type VariantValue<S extends string> = string extends S ? VariantData : ReadVariant<S>[0]
