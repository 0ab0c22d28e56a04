// The concrete methods and accessors of interfaces, and how implementers get them.
import { fail } from '../base/errors.js'
import type { ClassInfo } from './class-info.js'

type Defaults = Map<PropertyKey, PropertyDescriptor>

export function ownMembers(prototype: object): Defaults {
  const keys = Reflect.ownKeys(prototype).filter((key) => key !== 'constructor')
  return new Map(keys.map((key) => [key, Object.getOwnPropertyDescriptor(prototype, key)!]))
}

/** Whether a class has the member from anywhere but GObject or Object, whose `toString` an interface may replace. */
function definedBelowRoot(info: ClassInfo, key: PropertyKey): boolean {
  const chain: object[] = []
  for (let link: unknown = info.class.prototype; link; link = Object.getPrototypeOf(link))
    chain.push(link as object)
  return chain.slice(0, -2).some((prototype) => Object.hasOwn(prototype, key))
}

/**
 * The defaults that a class gets. What it inherits from its parent wins, and an interface wins over
 * one that it requires. Between unrelated interfaces, the class must decide in its body.
 */
export function chooseDefaults(
  interfaces: readonly ClassInfo[],
  parent: ClassInfo,
  body: Defaults,
): Defaults {
  const chosen: Defaults = new Map()
  for (const { type, members } of interfaces) {
    for (const [key, descriptor] of members.defaults) {
      if (definedBelowRoot(parent, key)) continue
      const rivals = interfaces.filter((other) => other.type !== type && other.members.defaults.has(key))
      if (rivals.some((rival) => rival.type.isA(type))) continue
      const rival = rivals.find((other) => !type.isA(other.type))
      if (rival && !body.has(key)) {
        fail(
          'invalid-definition',
          `${type.name} and ${rival.type.name} both have ${String(key)}: override it`,
        )
      }
      chosen.set(key, descriptor)
    }
  }
  return chosen
}
