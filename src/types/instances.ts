// The one test of an object against a class, and the words for an object that fails it.
import { show } from '../base/show.js'
import { GType } from './gtype.js'

// oxlint-disable-next-line typescript/no-explicit-any -- only `any` matches every constructor
type TypedClass = (abstract new (...args: any[]) => unknown) & { readonly gtype: GType }

/** `instanceof`, except that a replaced class and its replacements count as one. */
export function isInstance(value: unknown, expected: TypedClass): boolean {
  return value instanceof expected || (typeof value === 'object' && hasType(value, expected.gtype))
}

/** Whether `value` is a constructed object of the type. */
export function hasType(value: object | null, type: GType): boolean {
  const object = value as { $values?: unknown; gtype?: unknown } | null
  return object?.$values !== undefined && object.gtype instanceof GType && object.gtype.isA(type)
}

/** For a class that is not `expected` and yet goes by its name: words that tell the two apart. */
export function showNamesake(actual: unknown, expected: TypedClass): string | undefined {
  if (typeof actual !== 'function' || actual === expected) return undefined
  const isNamesake = actual.name === expected.name || actual.name === expected.gtype.name
  return isNamesake ? `a different class that is also named ${actual.name}` : undefined
}

/** `show`, for a value that is no instance of `expected`. */
export function showMismatch(value: unknown, expected: TypedClass): string {
  const namesake = typeof value === 'object' && showNamesake(value?.constructor, expected)
  return namesake ? `an instance of ${namesake}` : show(value)
}
