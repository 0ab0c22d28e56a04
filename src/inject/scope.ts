import { checkObject } from '../base/classes.js'
import { refuseForeign } from '../base/copies.js'
import { fail } from '../base/errors.js'
import { runAll, runThen } from '../base/failures.js'
import { classOf, GObject, type ClassOf, type GType } from '../core.js'
import { registerBuiltIn } from '../object/class/registry.js'
import { showMismatch } from '../types/instances.js'
import { defineService, Registration, Services, typeOf, type Factory, type Service } from './registration.js'
import { chainTo, create, isResolving, singletonUnderWay } from './resolution.js'

/** Objects that some scope will dispose, or that belong to the user. A factory may hand one on a second time. */
const spokenFor = new WeakSet<GObject>()

/** One unit of work, such as a request or a window. It keeps its scoped services, and disposes what it made. */
export class Scope extends GObject {
  static {
    registerBuiltIn(this, 'GScope')
  }

  readonly #root: Scope
  readonly #services = new Services()
  readonly #kept = new Map<Service, GObject>()
  readonly #children = new Set<GObject>()
  readonly #created = new Set<GObject>()
  #isClosing = false

  /** @internal Scopes come from `createScope()`. */
  constructor(root?: Scope) {
    super()
    if (!root && !(this instanceof Container)) fail('invalid-argument', 'A Scope comes from createScope()')
    this.#root = root ?? this
    this.onDispose(() => this.#disposeOwned())
    spokenFor.add(this)
  }

  /** Makes a new object for each request. */
  registerTransient<T extends GObject>(...[type, factory]: Recipe<T>): Registration<T> {
    return this.#register(defineService('transient', type, factory))
  }

  /** Makes one object for each scope. */
  registerScoped<T extends GObject>(...[type, factory]: Recipe<T>): Registration<T> {
    return this.#register(defineService('scoped', type, factory))
  }

  /** Makes one object for the container, or for the scope that it is registered on. */
  registerSingleton<T extends GObject>(...[type, factory]: Recipe<T>): Registration<T> {
    return this.#register(defineService(this === this.#root ? 'singleton' : 'scoped', type, factory))
  }

  /** Hands out an existing object, under its own type. It stays yours to dispose. */
  registerInstance<T extends GObject>(instance: T): Registration<T> {
    checkObject('registerInstance()', instance)
    spokenFor.add(instance)
    return this.#register({ type: instance.gtype, lifetime: 'instance', create: () => instance })
  }

  /** A scope that sees the container's registrations and its own, and is disposed with this one at the latest. */
  createScope(): Scope {
    this.#checkAlive()
    return own(this.#children, new Scope(this.#root))
  }

  /** The service that was registered last for the type. One local to this scope wins over the container's. */
  resolve<T extends GObject>(type: ClassOf<T>): T {
    const gtype = typeOf('resolve()', type)
    const service = this.#local(gtype).at(-1) ?? this.#shared(gtype).at(-1)
    if (service) return this.#provide(service) as T
    const chain = isResolving() ? ` (${chainTo(gtype.name)})` : ''
    const near = this.#services.findKindOf(gtype) ?? this.#root.#services.findKindOf(gtype)
    const fix = near ? `: add .as(${gtype.name}) where ${near.name} is registered` : ''
    return fail('unregistered-service', `No service is registered as ${gtype.name}${chain}${fix}`)
  }

  /** All services for the type: the local ones first, each group in order of registration. */
  resolveAll<T extends GObject>(type: ClassOf<T>): T[] {
    const gtype = typeOf('resolveAll()', type)
    return [...this.#local(gtype), ...this.#shared(gtype)].map((service) => this.#provide(service) as T)
  }

  isRegistered(type: ClassOf<GObject>): boolean {
    const gtype = typeOf('isRegistered()', type)
    return this.#local(gtype).length + this.#shared(gtype).length > 0
  }

  #register<T>(service: Service): Registration<T> {
    this.#checkAlive()
    return new Registration(this.#services, service)
  }

  #local(type: GType): Service[] {
    // While they are being disposed, services may still ask for one another.
    if (!this.#isClosing) this.#checkAlive()
    const itself = type === Scope.gtype ? this : type === Container.gtype ? this.#root : undefined
    return itself ? [{ type, lifetime: 'instance', create: () => itself }] : this.#services.get(type)
  }

  #shared(type: GType): Service[] {
    return this === this.#root ? [] : this.#root.#services.get(type)
  }

  #provide(service: Service): GObject {
    const { lifetime, type } = service
    if (lifetime === 'instance') return service.create(this) as GObject
    if (lifetime === 'scoped') this.#checkScoped(type)
    const home = lifetime === 'singleton' ? this.#root : this
    return home.#kept.get(service) ?? home.#make(service)
  }

  #checkScoped({ name }: GType): void {
    const singleton = singletonUnderWay(this.#root)?.type.name
    if (singleton) {
      fail('scope-mismatch', `The singleton ${singleton} would outlive the scoped ${name} (${chainTo(name)})`)
    }
    if (this === this.#root) fail('scope-mismatch', `${name} is scoped: resolve it from createScope()`)
  }

  #make(service: Service): GObject {
    this.#checkAlive()
    const object = create(service, this)
    if (!(object instanceof GObject) || !object.gtype.isA(service.type)) {
      refuseForeign(`The service ${service.type.name}`, object)
      const got = showMismatch(object, classOf(service.type)!)
      fail(
        'invalid-argument',
        `The service ${service.type.name} expects its factory to return an instance, got ${got}`,
      )
    }
    if (!spokenFor.has(object)) {
      spokenFor.add(object)
      if (this.isDisposed) object.dispose()
      else own(this.#created, object)
    }
    this.#checkAlive()
    if (service.lifetime !== 'transient') this.#kept.set(service, object)
    return object
  }

  /** A service is finished after its dependencies, so going backwards disposes it before them. */
  #disposeOwned(): void {
    this.#isClosing = true
    runThen(
      () => runAll([...this.#created, ...this.#children].reverse(), (object) => object.dispose()),
      () => {
        this.#isClosing = false
        this.#kept.clear()
        this.#services.clear()
      },
    )
  }

  #checkAlive(): void {
    if (this.isDisposed) fail('disposed', `This ${this === this.#root ? 'container' : 'scope'} is disposed`)
  }
}

/** The outermost scope: it holds the registrations that all scopes see, and the singletons. */
export class Container extends Scope {
  static {
    registerBuiltIn(this, 'GContainer')
  }

  constructor() {
    super()
  }
}

/** A class that needs no arguments, or any class or interface with a factory. */
type Recipe<T> =
  | [type: ClassOf<T> & (new () => T), factory?: Factory<NoInfer<T>>]
  | [type: ClassOf<T>, factory: Factory<NoInfer<T>>]

/** Holds an object until it is disposed, by its scope or before. */
function own<T extends GObject>(owned: Set<GObject>, object: T): T {
  owned.add(object)
  object.onDispose(() => owned.delete(object))
  return object
}
