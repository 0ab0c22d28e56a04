// `dashed` and `camelCase` of base/names.ts, for the compiler.

type IsUpper<C extends string> = C extends Lowercase<C> ? false : true
type IsLower<C extends string> = C extends Uppercase<C> ? false : true
type FirstOf<S extends string> = S extends `${infer C}${string}` ? C : ''

/** Whether a word begins at the capital between `Previous` and `Rest`. */
type StartsWord<Previous extends string, Rest extends string> = Previous extends '' | '-' | '_'
  ? false
  : IsUpper<Previous> extends true
    ? IsLower<FirstOf<Rest>>
    : true

type Spelled<C extends string, Previous extends string, Rest extends string> = C extends '_'
  ? '-'
  : C extends Lowercase<C>
    ? C
    : StartsWord<Previous, Rest> extends true
      ? `-${Lowercase<C>}`
      : Lowercase<C>

type DashLetters<S, Previous extends string, Done extends string> = S extends `${infer C}${infer Rest}`
  ? DashLetters<Rest, C, `${Done}${Spelled<C, Previous, Rest>}`>
  : Done

/** `serialNumber` gives `serial-number`. */
export type Dashed<S extends string> = S extends `${string}_${string}`
  ? DashLetters<S, '', ''>
  : S extends Lowercase<S>
    ? S
    : DashLetters<S, '', ''>

/** `serial-number` gives `serialNumber`. */
export type CamelCase<S extends string> = S extends `${infer Head}-${infer Rest}`
  ? CamelCase<`${Head}${Capitalize<Rest>}`>
  : S extends `${infer Head}_${infer Rest}`
    ? CamelCase<`${Head}${Capitalize<Rest>}`>
    : S

/** The spellings of a name that type-check. */
export type Spelling<Name> = Name extends string ? CamelCase<Name> | Dashed<Name> : never
