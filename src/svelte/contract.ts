// Svelte's store contract, spelled out so that the types need no Svelte.
import type { PathValue } from '../core.js'

/** A store that Svelte reads as `$store`. */
export interface ReadableStore<T> {
  /** Calls `run` with the value now and after each change. Returns a function that stops it. */
  subscribe(this: void, run: (value: T) => void): () => void
}

/** A store that Svelte also assigns to. `Written` leaves out the undefined that a null link gives. */
export interface WritableStore<T, Written = T> extends ReadableStore<T> {
  /** Writes the property. Throws if it refuses the value. */
  set(this: void, value: Written): void
  /** Writes what `updater` makes of the current value. */
  update(this: void, updater: (value: Written) => Written): void
}

type SpecOf<T, Name> = T extends { readonly $properties: infer P }
  ? Name extends keyof P
    ? P[Name]
    : unknown
  : never

/** The spec at the end of a path; unknown where the path is no literal. */
type LastSpec<T, K> = K extends `${infer Head}.${infer Rest}`
  ? LastSpec<NonNullable<PathValue<T, Head>>, Rest>
  : SpecOf<T, K>

type Fixed = { readonly $readOnly: true } | { readonly $constructOnly: true }

type Written<Spec> = Spec extends { readonly defaultValue: infer V } ? V : unknown

/** The store for a path: writable if its last property is. */
export type StoreAt<T, K extends string> = [Extract<LastSpec<T, K>, Fixed>] extends [never]
  ? WritableStore<PathValue<T, K>, Written<LastSpec<T, K>>>
  : ReadableStore<PathValue<T, K>>
