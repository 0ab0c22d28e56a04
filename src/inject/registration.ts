import { checkFunction } from '../base/arguments.js'
import { checkClass, isObjectClass } from '../base/classes.js'
import { fail } from '../base/errors.js'
import type { ClassOf, GObject, GType } from '../core.js'
import type { Scope } from './scope.js'

/** Makes a service. It gets the scope that the service will live in. */
export type Factory<T> = (scope: Scope) => T

/** How to get one service. */
export interface Service {
  readonly type: GType
  readonly lifetime: 'transient' | 'scoped' | 'singleton' | 'instance'
  readonly create: Factory<unknown>
}

export function typeOf(where: string, key: unknown): GType {
  checkClass(where, key)
  return (key as ClassOf<GObject>).gtype
}

function checkFactory(type: GType, factory: Factory<unknown>): void {
  checkFunction('The factory of a registration', factory)
  // Other containers take (interface, class). Here the class would be called without `new`, at the first request.
  if (!isObjectClass(factory)) return
  const { name } = factory
  fail('invalid-argument', `${name} is a class, not a factory: register ${name} and add .as(${type.name})`)
}

export function defineService(
  lifetime: Service['lifetime'],
  key: ClassOf<unknown>,
  factory?: Factory<unknown>,
): Service {
  const type = typeOf('A registration', key)
  if (factory !== undefined) checkFactory(type, factory)
  else if (type.isAbstract)
    fail('abstract-type', `${type.name} cannot be constructed: register it with a factory`)
  return { type, lifetime, create: factory ?? (() => new (key as typeof GObject)()) }
}

/** The services of a container, or those local to a scope, by the original of each type that they answer to. */
export class Services {
  readonly #byType = new Map<GType, Set<Service>>()

  add(type: GType, service: Service): void {
    this.#byType.set(type.$original, (this.#byType.get(type.$original) ?? new Set<Service>()).add(service))
  }

  /** In order of registration. */
  get(type: GType): Service[] {
    return [...(this.#byType.get(type.$original) ?? [])]
  }

  /** A registered type that could answer to `type` as well. */
  findKindOf(type: GType): GType | undefined {
    return [...this.#byType.keys()].find((each) => each.isA(type))
  }

  clear(): void {
    this.#byType.clear()
  }
}

/** What registering returns. */
export class Registration<T> {
  readonly #services: Services
  readonly #service: Service

  /** @internal */
  constructor(services: Services, service: Service) {
    this.#services = services
    this.#service = service
    services.add(service.type, service)
  }

  /** Lets the same service also answer to an interface or a parent class. */
  as<Alias>(alias: ClassOf<Alias> & ([T] extends [Alias] ? unknown : never)): this {
    const type = typeOf('as()', alias)
    const own = this.#service.type
    if (!own.isA(type))
      fail('invalid-argument', `${own.name} is no ${type.name}, so it cannot be registered as one`)
    this.#services.add(type, this.#service)
    return this
  }

  /** @internal Vue wraps no tagged object in a proxy. */
  get [Symbol.toStringTag](): string {
    return 'Registration'
  }
}
