// The type of what `toJSON` returns.
import type { ValueOf } from '../../paramspec/inference.js'
import type { IfCamelCase, ReadableName } from './members.js'

type WithoutBigints<T> = T extends bigint
  ? string
  : T extends readonly bigint[] | Readonly<Record<string, bigint>>
    ? { readonly [K in keyof T]: WithoutBigints<T[K]> }
    : T

/** The readable values, which `set` checks. The `{}` stands for a subclass's own format, and allows any cast. */
export type JsonView<P> = 0 extends 1 & P
  ? unknown
  : { [K in ReadableName<P> as IfCamelCase<K>]: WithoutBigints<ValueOf<P[K]>> } | {}
