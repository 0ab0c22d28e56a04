import { fail } from '../../base/errors.js'
import { addFailure, combine, runThen, type Failures } from '../../base/failures.js'
import type { Resource } from '../../base/lifetime.js'
import { changing, withoutTracking } from '../../base/seams.js'
import { asOneChange } from '../../base/settling.js'
import { emit } from '../../signals/emission.js'
import type { HandlerTable } from '../../signals/handlers.js'
import { schedule, type Job } from '../../tracking/scheduler.js'
import { batching } from './batch.js'
import type { ClassInfo } from '../class/class-info.js'
import type { GObject } from '../gobject.js'
import type { Property } from './property.js'

/** The notifications of one object that cannot go out at once: frozen, batched, or with computed followers. */
export class NotifyQueue implements Resource {
  freezes = 0
  readonly #object: GObject
  readonly #class: ClassInfo
  readonly #handlers: HandlerTable
  #isBatched = false
  #changed: Property[] = []
  /** The computed properties whose dependencies have changed. */
  #stale: Set<Property> | undefined
  /** The value of each computed property as listeners last knew it. */
  #announced: Map<Property, unknown> | undefined
  /** The effects that its changes have made due while it is frozen. */
  #parked: Job[] | undefined

  constructor(object: GObject, info: ClassInfo, handlers: HandlerTable) {
    this.#object = object
    this.#class = info
    this.#handlers = handlers
  }

  /** Where effects wait while it is frozen, since its bindings have yet to run. */
  get parking(): Job[] | undefined {
    return this.freezes > 0 ? (this.#parked ??= []) : undefined
  }

  add(property: Property): void {
    if (changing.journal && !this.has(property)) this.#forgetOnRollback(property)
    if (property.isReadable && !this.has(property)) this.#changed.push(property)
    if (this.#announced || this.#class.hasNotifyHandler) {
      for (const follower of this.#class.followers.get(property) ?? [])
        (this.#stale ??= new Set()).add(follower)
    }
    if (this.freezes === 0) this.#flush()
  }

  has(property: Property): boolean {
    // On so short a list, a loop is quicker than `includes`.
    for (let i = 0; i < this.#changed.length; i++) if (this.#changed[i] === property) return true
    return false
  }

  remove(property: Property): void {
    this.#changed = this.#changed.filter((queued) => queued !== property)
  }

  /** Notes the computed values that a new listener starts from. */
  rememberComputed(): void {
    this.#announced ??= new Map()
    for (const property of this.#class.computed) {
      if (this.#announced.has(property)) continue
      this.#remember(property)
      changing.journal?.onRollback(() => this.#announced?.delete(property))
    }
  }

  thaw(): void {
    if (this.freezes === 0) this.#refuseThaw()
    this.freezes--
    this.#flush()
  }

  /** Runs `action` frozen, and thaws even if it throws. */
  whileFrozen<T>(action: () => T): T {
    let wasThawed = false
    const frozen = (): T => {
      this.freezes++
      try {
        return action()
      } finally {
        // No call here: after a stack overflow it could fail too, and leave the object frozen for good.
        if (this.freezes > 0) this.freezes--
        else wasThawed = true
      }
    }
    return runThen(frozen, () => (wasThawed ? this.#refuseThaw() : this.#flush()))
  }

  /** Runs `action` and drops the notifications that it causes on the object. */
  silently(action: () => void): void {
    const [changed, stale] = [this.#changed, this.#stale]
    this.#changed = []
    this.#stale = undefined
    this.freezes++
    try {
      action()
    } finally {
      if (this.freezes > 0) this.freezes--
      this.#changed = changed
      this.#stale = stale
      this.#unpark()
    }
  }

  /** The end of the batch that holds the queue. */
  release(): void {
    this.#isBatched = false
    this.#flush()
  }

  #forgetOnRollback(property: Property): void {
    const followers = this.#class.followers.get(property)?.filter((follower) => !this.#stale?.has(follower))
    changing.journal!.onRollback(() => {
      this.remove(property)
      for (const follower of followers ?? []) this.#stale?.delete(follower)
    })
  }

  #refuseThaw(): never {
    const name = this.#class.type.name
    fail('not-frozen', `${name} is not frozen: thawNotify() needs a freezeNotify() before it`)
  }

  #unpark(): void {
    if (this.freezes > 0 || this.#parked === undefined) return
    for (const job of this.#parked) schedule(job)
    this.#parked = undefined
  }

  #flush(): void {
    this.#unpark()
    if (this.freezes > 0 || (this.#isBatched && batching.open > 0)) return
    this.#isBatched = batching.held !== undefined
    if (batching.held) return void batching.held.push(this)
    asOneChange(() => this.#deliver())
  }

  #deliver(): void {
    const changed = this.#changed
    const stale = this.#stale
    this.#changed = []
    this.#stale = undefined
    let failures: Failures
    for (let property = changed.pop(); property; property = changed.pop()) {
      try {
        if (property.isComputed) this.#remember(property)
        emit(this.#object, this.#handlers, property.channel, property.notifyArgs)
      } catch (error) {
        failures = addFailure(failures, error)
      }
    }
    // The emptied list has room for the next time.
    if (this.#changed.length === 0) this.#changed = changed
    if (stale) failures = this.#recheckAll(stale, failures)
    if (failures) throw combine(failures)
  }

  #recheckAll(stale: Set<Property>, earlier: Failures): Failures {
    let failures = earlier
    for (const property of stale) {
      try {
        this.#recheck(property)
      } catch (error) {
        failures = addFailure(failures, error)
      }
    }
    return failures
  }

  #recheck(property: Property): void {
    // A handler may have frozen the object, in order to make a change in several steps.
    if (this.freezes > 0) return void (this.#stale ??= new Set()).add(property)
    const announced = (this.#announced ??= new Map())
    const value = property.read(this.#object)
    const isSame = announced.has(property) && property.spec.equals(announced.get(property), value)
    if (isSame && !property.alwaysNotifies) return
    announced.set(property, value)
    emit(this.#object, this.#handlers, property.channel, property.notifyArgs)
  }

  #remember(property: Property): void {
    try {
      this.#announced?.set(
        property,
        withoutTracking(() => property.read(this.#object)),
      )
    } catch {
      // The getter may need fields that do not exist yet. With no value to compare, the next one is news.
      this.#announced?.delete(property)
    }
  }
}
