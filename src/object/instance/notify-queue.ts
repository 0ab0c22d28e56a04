import { causes, type Cause } from '../../base/cause.js'
import { changing, assign } from '../../base/changing.js'
import { fail } from '../../base/errors.js'
import { addFailure, combine, runAfterError, type Failures } from '../../base/failures.js'
import type { Resource } from '../../base/lifetime.js'
import { withoutTracking } from '../../base/reading.js'
import { settle, settling } from '../../base/settling.js'
import { cascade } from '../../signals/cascade.js'
import { emit } from '../../signals/emission.js'
import type { HandlerTable } from '../../signals/handlers.js'
import { endWave, waves } from '../../signals/wave.js'
import { Snapshot } from '../../tracking/in-place.js'
import { schedule, type Job } from '../../tracking/scheduler.js'
import { batching } from '../../transaction/batch.js'
import type { ClassInfo } from '../class/class-info.js'
import type { GObject } from '../gobject.js'
import type { Property } from './property.js'

const ANY_SLOT = -1

/** The slots that the deliveries under way have yet to announce, as one stack for all objects. */
const delivering = { slots: [] as number[], top: 0 }

/** The notifications of one object that cannot go out at once: frozen, batched, or with followers by `dependsOn`. */
export class NotifyQueue implements Resource {
  /** Whether a batch holds it. */
  isBatched = false
  readonly #object: GObject
  readonly #class: ClassInfo
  readonly #handlers: HandlerTable
  readonly #hasFollowers: boolean
  /** The calls of `freeze`, less those of `thaw`. It is negative while a thaw too many has ended a scope early. */
  #balance = 0
  /** How many calls of `whileFrozen` are under way. */
  #scopes = 0
  /** How many of those are for `withFrozenNotify`. */
  #usersScopes = 0
  /** The slots of the changed properties, in its first `#count` places. The array is never shortened. */
  #changed: number[] = []
  #count = 0
  /** By slot: the cause of its last change. Undefined while all are plain edits. */
  #causes: (Cause | undefined)[] | undefined
  /** By slot: the time of its last change in a batch. */
  #times: number[] | undefined
  /** The followers whose dependencies have changed. */
  #stale: Set<Property> | undefined
  /** The value of each follower as listeners last knew it. */
  #announced: Map<Property, Snapshot> | undefined
  /** The effects that its changes have made due while it is frozen. */
  #parked: Job[] | undefined

  constructor(object: GObject, info: ClassInfo, handlers: HandlerTable) {
    this.#object = object
    this.#class = info
    this.#handlers = handlers
    this.#hasFollowers = info.followersOf.size > 0
  }

  get freezes(): number {
    return this.#balance + this.#scopes
  }

  /** Where effects wait while it is frozen, since its bindings have yet to run. */
  get parking(): Job[] | undefined {
    return this.freezes > 0 ? (this.#parked ??= []) : undefined
  }

  /** Whether `freezeNotify` or `withFrozenNotify` holds it, and not only a write that is under way. */
  get isFrozenByUser(): boolean {
    return this.#balance + this.#usersScopes > 0
  }

  /** The time of the write to a slot whose notification a batch holds, or else zero. */
  heldSince(slot: number): number {
    return this.isBatched && this.freezes === 0 && this.has(slot) ? (this.#times?.[slot] ?? 0) : 0
  }

  /** A value that a binding brings is as old as the write that it stems from. */
  backdate(slot: number): void {
    if (this.heldSince(slot) > batching.answering) this.#times![slot] = batching.answering
  }

  add(slot: number): void {
    if (!this.has(slot)) {
      if (changing.transaction !== undefined) this.#forgetOnRollback(slot)
      this.#changed[this.#count++] = slot
      if (batching.open > 0) (this.#times ??= [])[slot] = ++batching.writes
    } else if (batching.open > 0) assign((this.#times ??= []), slot, ++batching.writes)
    if (causes.current !== this.#causes?.[slot]) assign((this.#causes ??= []), slot, causes.current)
    if (this.#hasFollowers) this.#outdateFollowers(slot)
    if (this.freezes === 0) this.#flush()
  }

  #followersOf(slot: number): readonly Property[] {
    return this.#class.followersOf.get(this.#class.properties[slot - 1]!) ?? []
  }

  #outdateFollowers(slot: number): void {
    if (!this.#announced && !this.#class.hasNotifyHandler) return
    for (const follower of this.#followersOf(slot)) (this.#stale ??= new Set()).add(follower)
  }

  has(slot: number): boolean {
    const changed = this.#changed
    for (let i = 0; i < this.#count; i++) if (changed[i] === slot) return true
    return false
  }

  remove(slot: number): void {
    this.#changed = this.#changed.slice(0, this.#count).filter((queued) => queued !== slot)
    this.#count = this.#changed.length
  }

  /** Notes the followers' values that a new listener starts from. */
  rememberFollowers(): void {
    this.#announced ??= new Map()
    for (const property of this.#class.followers) {
      if (this.#announced.has(property)) continue
      this.#remember(property)
      changing.transaction?.onRollback(() => this.#announced?.delete(property))
    }
  }

  freeze(): void {
    this.#balance++
  }

  thaw(): void {
    if (this.freezes === 0) this.#refuseThaw()
    this.#balance--
    this.#flush()
  }

  /** Runs `action` frozen, and thaws even if it throws. */
  whileFrozen<T>(action: () => T, isForUser = false): T {
    const outer = this.#scopes++
    const usersScopes = isForUser ? this.#usersScopes++ : this.#usersScopes
    let result: T | undefined
    let thrown: { error: unknown } | undefined
    try {
      result = action()
    } catch (error) {
      thrown = { error }
    } finally {
      // After a stack overflow, Firefox and JavaScriptCore may skip an inner call's `finally`, or a part of it.
      // So each call puts back the numbers that it found, and does not count down.
      this.#scopes = outer
      this.#usersScopes = usersScopes
    }
    const left = this.freezes
    if (left < 0) this.#balance -= left
    // Without closures, since a chain of bindings has this on the stack for each link.
    if (thrown)
      throw runAfterError(thrown.error, left < 0 ? this.#refuseThaw.bind(this) : this.#flush.bind(this))
    if (left < 0) this.#refuseThaw()
    this.#flush()
    return result as T
  }

  /** Runs `action` and drops the notifications that it causes on the object. */
  silently(action: () => void): void {
    const [changed, count, stale] = [this.#changed, this.#count, this.#stale]
    this.#changed = []
    this.#count = 0
    this.#stale = undefined
    this.#balance++
    try {
      action()
    } finally {
      if (this.freezes > 0) this.#balance--
      this.#changed = changed
      this.#count = count
      this.#stale = stale
      this.#unpark()
    }
  }

  /** The end of the batch that holds the queue. */
  release(): void {
    this.isBatched = false
    this.#flush()
  }

  #forgetOnRollback(slot: number): void {
    const followers = this.#followersOf(slot).filter((follower) => !this.#stale?.has(follower))
    changing.transaction!.onRollback(() => {
      this.remove(slot)
      for (const follower of followers) this.#stale?.delete(follower)
    }, this.#object)
  }

  #refuseThaw(): never {
    const name = this.#class.type.name
    fail('not-frozen', `${name} is not frozen: thawNotify() needs a freezeNotify() before it`)
  }

  #unpark(): void {
    if (this.freezes > 0 || this.#parked === undefined) return
    for (const job of this.#parked) schedule(job, job.cause)
    this.#parked = undefined
  }

  #flush(): void {
    if (this.freezes > 0) return
    if (this.#parked !== undefined) this.#unpark()
    if (this.isBatched && batching.open > 0) return
    this.isBatched = batching.held !== undefined
    if (batching.held) batching.held.push(this)
    else this.#deliver()
  }

  #deliver(): void {
    const stale = this.#stale
    const changed = this.#changed
    const causeOf = this.#causes
    const cause = causes.current
    const times = this.#times
    const { answering } = batching
    const { slots, top: base } = delivering
    // Handlers may queue more, which is a delivery of its own.
    for (let i = 0; i < this.#count; i++) slots[base + i] = changed[i]!
    let top = (delivering.top = base + this.#count)
    let failures: Failures
    this.#count = 0
    this.#stale = this.#causes = this.#times = undefined
    // `holdEffects`, without its closure.
    const depth = settling.depth++
    const { heldAt } = waves
    waves.heldAt = cascade.depth
    try {
      for (let heard = this.#soleHeardSlot(); top > base;) {
        const slot = slots[--top]!
        causes.current = causeOf?.[slot]
        if (heard !== slot && heard !== ANY_SLOT) continue
        if (times !== undefined) batching.answering = Math.min(answering, times[slot] ?? Infinity)
        const property = this.#class.properties[slot - 1]!
        try {
          if (property.isFollower) this.#remember(property)
          if (property.isReadable) emit(this.#object, this.#handlers, property.channel, property.notifyArgs)
        } catch (error) {
          failures = addFailure(failures, error)
        }
        heard = this.#soleHeardSlot()
      }
      if (stale) failures = this.#recheckAll(stale, failures)
      if (waves.open !== undefined && heldAt !== cascade.depth) failures = endWave(cascade.depth, failures)
    } finally {
      causes.current = cause
      batching.answering = answering
      waves.heldAt = heldAt
      delivering.top = base
      settling.depth = depth
    }
    if (failures) throw runAfterError(combine(failures), settle)
    settle()
  }

  /** Mostly one property at most has a listener, and the others need no emission. Zero if none has. */
  #soleHeardSlot(): number {
    const key = this.#handlers.soleKey
    const info = this.#class
    // The key of `notify` itself is zero, and those of the properties follow those of the signals.
    if (key === undefined || key === 0 || this.#handlers.emissions > 0) return ANY_SLOT
    if (info.hasNotifyHandler || info.followers.length > 0) return ANY_SLOT
    return Math.max(0, key - info.members.signals.length + 1)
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
    const announced = (this.#announced ??= new Map<Property, Snapshot>())
    const value = withoutTracking(() => property.read(this.#object))
    if (announced.get(property)?.isSame(value, property.spec) && !property.alwaysNotifies) return
    announced.set(property, new Snapshot(value))
    emit(this.#object, this.#handlers, property.channel, property.notifyArgs)
  }

  #remember(property: Property): void {
    try {
      this.#announced?.set(property, new Snapshot(withoutTracking(() => property.read(this.#object))))
    } catch {
      // The getter may need fields that do not exist yet. With no value to compare, the next one is news.
      this.#announced?.delete(property)
    }
  }
}
