import { checkFunction } from '../base/arguments.js'
import { fail } from '../base/errors.js'
import { addFailure, combine, runAll, runThen, type Failures } from '../base/failures.js'
import type { Link } from '../base/lifetime.js'
import type { Host } from '../binding/bindable.js'
import type { Channel } from '../signals/channel.js'
import { emit } from '../signals/emission.js'
import { HandlerTable } from '../signals/handlers.js'
import { checkDataKey, DataList } from '../types/qdata.js'
import type { ClassInfo } from './class-info.js'
import type { GObject } from './gobject.js'
import type { Property } from './property.js'

/**
 * All that an object has besides its values. Until something listens, freezes or attaches data,
 * the objects of a class share one idle Instance, which never changes.
 * Every field is #private, so that deep equality sees an object's values alone.
 */
export class Instance implements Host {
  readonly #class: ClassInfo
  /** Undefined in the idle Instance. */
  readonly #handlers: HandlerTable | undefined
  #freezes = 0
  #queue: Property[] | undefined
  #links: Set<Link> | undefined
  #data: DataList | undefined
  #isDisposed = false
  /** Set at the last step of disposal, after which nothing would run a destroy function. */
  #isDataDestroyed = false

  constructor(info: ClassInfo, handlers?: HandlerTable) {
    this.#class = info
    this.#handlers = handlers
  }

  /** The object's own Instance, made now if it was idle. */
  static of(object: GObject): Instance {
    const instance = object.$values[0]
    if (instance.#handlers) return instance
    return (object.$values[0] = new Instance(instance.#class, new HandlerTable(instance.#class.noHandlers)))
  }

  get class(): ClassInfo {
    return this.#class
  }

  get isIdle(): boolean {
    return this.#handlers === undefined
  }

  get isDisposed(): boolean {
    return this.#isDisposed
  }

  get handlers(): HandlerTable {
    return this.#handlers!
  }

  get data(): DataList {
    return (this.#data ??= new DataList())
  }

  setData<T>(key: string, value: T | undefined, destroy?: (value: T) => void): void {
    if (!this.#isDataDestroyed || destroy === undefined) return this.data.set(key, value, destroy)
    checkDataKey(key)
    checkFunction('The destroy argument', destroy)
    this.data.set(key, undefined)
    if (value !== undefined) destroy(value)
  }

  property(name: string): Property {
    return this.#class.property(name)
  }

  channel(name: string): Channel {
    return this.#class.channel(name)
  }

  /** Announces a change of the property in `slot`, or queues it while the object is frozen. */
  notify(object: GObject, slot: number): void {
    const handlers = this.#handlers
    if (handlers === undefined) return
    const property = this.#class.bySlot[slot]
    if (property === undefined) return
    if (this.#freezes === 0) emit(object, handlers, property.channel, property.notifyArgs)
    else if (!(this.#queue ??= []).includes(property)) this.#queue.push(property)
  }

  isQueued(property: Property): boolean {
    return this.#queue?.includes(property) ?? false
  }

  unqueue(property: Property): void {
    this.#queue = this.#queue?.filter((queued) => queued !== property)
  }

  freeze(): void {
    this.#freezes++
  }

  thaw(object: GObject): void {
    if (this.#freezes === 0) this.#refuseThaw()
    this.#freezes--
    this.#flush(object)
  }

  /** Runs `action` frozen, and thaws even if it throws. */
  whileFrozen<T>(object: GObject, action: () => T): T {
    let wasThawed = false
    const frozen = (): T => {
      this.#freezes++
      try {
        return action()
      } finally {
        // No call here: after a stack overflow it could fail too, and leave the object frozen for good.
        if (this.#freezes > 0) this.#freezes--
        else wasThawed = true
      }
    }
    return runThen(frozen, () => (wasThawed ? this.#refuseThaw() : this.#flush(object)))
  }

  #refuseThaw(): never {
    fail(
      'not-frozen',
      `${this.#class.type.name} is not frozen: thawNotify() needs a freezeNotify() before it`,
    )
  }

  #flush(object: GObject): void {
    const queue = this.#queue
    if (this.#freezes > 0 || !queue) return
    this.#queue = undefined
    let failures: Failures
    for (let property = queue.pop(); property; property = queue.pop()) {
      try {
        emit(object, this.handlers, property.channel, property.notifyArgs)
      } catch (error) {
        failures = addFailure(failures, error)
      }
    }
    if (failures) throw combine(failures)
  }

  /** Runs `action` and drops the notifications that it causes on the object. */
  silently(action: () => void): void {
    const queue = this.#queue
    this.#queue = undefined
    this.#freezes++
    try {
      action()
    } finally {
      if (this.#freezes > 0) this.#freezes--
      this.#queue = queue
    }
  }

  addLink(link: Link): void {
    ;(this.#links ??= new Set()).add(link)
  }

  removeLink(link: Link): void {
    this.#links?.delete(link)
  }

  dispose(): void {
    if (this.#isDisposed) return
    this.#isDisposed = true
    this.handlers.clear()
    const links = this.#links ?? new Set<Link>()
    const inOrder = [...links].sort((a, b) => Number(a.isCallback ?? false) - Number(b.isCallback ?? false))
    runThen(
      () => runAll(inOrder, (link) => links.has(link) && link.release()),
      () => {
        this.#links = undefined
        this.#isDataDestroyed = true
        this.#data?.clear()
      },
    )
  }
}
