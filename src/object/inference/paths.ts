// The types that check a path such as `user.address.city`, one step at a time, so that recursive classes work.
import type { HasProperties, ReadableName, ValueAt } from './members.js'

type TableOf<T> = [NonNullable<T>] extends [HasProperties<infer P>] ? P : never
type NamesOf<T> = [TableOf<T>] extends [never] ? never : ReadableName<TableOf<T>> & string

/** The path itself if it is right; else the right ways to go on from where it went wrong. */
type Corrected<T, K extends string> = K extends `${infer Head}.${infer Rest}`
  ? Head extends NamesOf<T>
    ? `${Head}.${Corrected<ValueAt<TableOf<T>, Head>, Rest>}`
    : NamesOf<T>
  : K extends NamesOf<T>
    ? K
    : NamesOf<T>

/** The type of a parameter that takes a path from `T`. A path typed only as `string` is checked at run time. */
export type Path<T, K extends string> =
  K extends Corrected<T, K> ? K : {} extends Record<K, true> ? K : Corrected<T, K>

/** The value at a path, with undefined if a link on the way can be null. */
export type PathValue<T, K extends string> = K extends `${infer Head}.${infer Rest}`
  ? PathValue<ValueAt<TableOf<T>, Head>, Rest> | (null extends ValueAt<TableOf<T>, Head> ? undefined : never)
  : ValueAt<TableOf<T>, K>

export type CheckedSources<Sources> = {
  [I in keyof Sources]: Sources[I] extends readonly [infer T, infer K extends string]
    ? readonly [T, Path<T, K>]
    : never
}

export type SourceValues<Sources extends readonly unknown[]> = {
  -readonly [I in keyof Sources]: Sources[I] extends readonly [infer T, infer K extends string]
    ? PathValue<T, K>
    : never
}
