// Checks on arguments that must be GObjects or their classes. Most layers cannot import GObject.
import { refuseArgument } from './arguments.js'
import { refuseForeign } from './copies.js'

export const isObjectClass = (value: unknown): boolean => typeof value === 'function' && '$class' in value

export function checkClass(where: string, value: unknown): void {
  refuseForeign(where, value)
  if (!isObjectClass(value)) refuseArgument(where, 'a GObject class or interface', value)
}

/** Takes a class, or a function that returns one which may not exist yet. The result finds it when called. */
export function classFinder<C>(where: string, given: C | (() => C)): () => C {
  const checked = (value: unknown): C => (checkClass(where, value), value as C)
  // Only a class has a prototype that cannot be replaced.
  const isLazy =
    typeof given === 'function' &&
    !isObjectClass(given) &&
    Object.getOwnPropertyDescriptor(given, 'prototype')?.writable !== false
  let found = isLazy ? undefined : checked(given)
  return () => (found ??= checked((given as () => unknown)()))
}

export function checkObject(where: string, value: unknown): void {
  refuseForeign(where, value)
  if (typeof value !== 'object' || !isObjectClass(value?.constructor))
    refuseArgument(where, 'a GObject', value)
}
