import { refuseArgument } from '../base/arguments.js'

/** An interned string. As a qdata key, it carries the type of the data. */
export type Quark<T = unknown> = number & { readonly $data: (value: T) => T }

const quarks = new Map<string, number>()
const names: string[] = []

/** The quark for a name, the same on every call. Quarks are never freed. */
export function quark<T = unknown>(name: string): Quark<T> {
  if (typeof name !== 'string') refuseArgument('quark()', 'a string', name)
  let id = quarks.get(name)
  if (id === undefined) quarks.set(name, (id = names.push(name)))
  return id as Quark<T>
}

/** The name that a quark was made from. */
export function quarkToString<T>(key: Quark<T>): string {
  return (Number.isInteger(key) ? names[key - 1] : undefined) ?? refuseArgument('This call', 'a quark', key)
}
