import type { AbortSignalLike } from '../base/lifetime.js'
import type { HasProperties, IfCamelCase, ValueAt } from '../object/inference/members.js'

type TableOf<T> = T extends HasProperties<infer P> ? P : never

/** The camelCase names of the properties of `T` that are not read-only. */
export type FieldName<T, P = TableOf<T>> = string &
  keyof { [K in keyof P as P[K] extends { readonly $readOnly: true } ? never : IfCamelCase<K>]: true }

/** The values of a draft. Each may be anything, such as the text `-` for a number. */
// oxlint-disable-next-line typescript/no-explicit-any -- it takes any value, and is read wherever the valid type is
export type DraftValues<T> = { [K in FieldName<T>]: any }

/** The message for each property that has a problem. */
export type DraftErrors<T> = { readonly [K in FieldName<T>]?: string }

/** The platform's `AbortSignal`, where its types are present. */
type Signal = typeof globalThis extends { AbortSignal: { prototype: infer S } } ? S : AbortSignalLike

/** Returns, or resolves to, true or the reason for refusing. */
export type Check<Value> = (
  value: Value,
  context: { readonly signal: Signal },
) => boolean | string | PromiseLike<boolean | string>

/** The valid values of a property. */
export type FieldValue<T, K extends string> = ValueAt<TableOf<T>, K>

export type Checks<T> = { readonly [K in FieldName<T>]?: Check<FieldValue<T, K>> }
