// Routes the methods and accessors that users' classes define through one function.
import type { GObject } from '../gobject.js'

type Method = (...args: unknown[]) => unknown
type Interceptor = (method: Method, self: unknown, args: unknown[]) => unknown

const intercepted = new WeakSet<object>()

function wrap(method: Method, interceptor: Interceptor): Method {
  function wrapper(this: unknown, ...args: unknown[]): unknown {
    return interceptor(method, this, args)
  }
  // Through its prototype, the wrapper has the method's name, length and whatever else was put on it.
  for (const key of ['name', 'length']) Reflect.deleteProperty(wrapper, key)
  return Object.setPrototypeOf(wrapper, method) as Method
}

const isMethod = (value: unknown): value is Method =>
  typeof value === 'function' && Object.getOwnPropertyDescriptor(value, 'prototype')?.writable !== false

function wrapMembers(holder: object, interceptor: Interceptor, isLeft: (key: PropertyKey) => boolean): void {
  for (const key of Reflect.ownKeys(holder)) {
    if (isLeft(key)) continue
    const descriptor = Object.getOwnPropertyDescriptor(holder, key) as Record<string, unknown>
    for (const part of ['value', 'get', 'set']) {
      const member = descriptor[part]
      if (isMethod(member)) Reflect.defineProperty(holder, key, { [part]: wrap(member, interceptor) })
    }
  }
}

/** Covers the object's class and its ancestors below GObject, each once. Properties have their own hooks. */
export function interceptMethods(object: GObject, interceptor: Interceptor): void {
  const info = object.$values[0].classInfo()
  const isProperty = (key: PropertyKey): boolean => info.findProperty(key as string)?.key === key
  const isRoot = (prototype: object): boolean => Object.getPrototypeOf(prototype) === Object.prototype
  let prototype = Object.getPrototypeOf(object) as object
  for (
    ;
    !isRoot(prototype) && !intercepted.has(prototype);
    prototype = Object.getPrototypeOf(prototype) as object
  ) {
    intercepted.add(prototype)
    wrapMembers(prototype, interceptor, (key) => key === 'constructor' || isProperty(key))
    const { constructor } = prototype
    // A static field is data, even if it holds a function.
    if (Object.hasOwn(prototype, 'constructor'))
      wrapMembers(constructor, interceptor, (key) =>
        Object.prototype.propertyIsEnumerable.call(constructor, key),
      )
  }
}
