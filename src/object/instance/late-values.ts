// JavaScript creates a subclass's fields only after `super()` returns, and tells nobody when that is.
// So a constructor's value for a setter that needs a field waits here for the object's first use.
import { isMissingField } from '../../base/errors.js'
import { withoutTracking } from '../../base/reading.js'
import { changing } from '../../transaction/open.js'
import type { GObject } from '../gobject.js'
import { interceptMethods } from './intercept.js'

/** A value for a property, and the call that stores it. */
interface LateValue {
  readonly key: string
  deliver(): void
}

const waiting = new WeakMap<object, Waiting>()
/** While it is zero, a use of an object costs no lookup. */
let waitingCount = 0
/** The last to start waiting. Any method tries it, since one object's methods can read another's fields. */
let latest: Waiting | undefined
/** Tried, and left for the microtask. Capped, so that a long loop of constructions keeps little alive. */
const leftOver: Waiting[] = []
const MOST_LEFT_OVER = 1000
let isScheduled = false

class Waiting {
  readonly #object: GObject
  #values: LateValue[] = []
  /** The fields that a setter made ahead of their initializers, each behind a getter that stands in for it. */
  readonly #standIns = new Map<PropertyKey, () => unknown>()
  /** From a try that had no caller to throw to. */
  #failure: { error: unknown } | undefined
  #isDelivering = false
  /** Whether a field has been initialized, or the setters have yet to succeed. */
  #isDue = true
  #wasRead = false
  #runningMethods = 0

  constructor(object: GObject) {
    this.#object = object
    waiting.set(object, this)
    waitingCount++
  }

  add(value: LateValue): void {
    this.#values.push(value)
  }

  /** A newer write makes the constructor's value obsolete. */
  drop(key: string): void {
    if (!this.#isDelivering) this.#values = this.#values.filter((value) => value.key !== key)
  }

  /** An initializer defines its field anew, which removes the stand-in, or assigns it before any use. */
  standIn(key: PropertyKey): void {
    const object = this.#object
    let held: unknown = Reflect.get(object, key)
    const get = (): unknown => held
    const set = (value: unknown): void => {
      held = value
      if (this.#isDelivering) return
      if (this.#wasRead || this.#runningMethods > 0) this.#end()
      else this.#restore(key)
    }
    const isData = Object.getOwnPropertyDescriptor(object, key)!.writable
    if (isData && Reflect.defineProperty(object, key, { get, set })) this.#standIns.set(key, get)
  }

  /** Before a method runs. The constructor may be calling it, with fields still to come. */
  aroundMethod(call: () => unknown): unknown {
    this.#deliver(isMissingField)
    this.#runningMethods++
    try {
      return call()
    } finally {
      this.#runningMethods--
    }
  }

  withoutDelivery(action: () => void): void {
    this.#isDelivering = true
    try {
      action()
    } finally {
      this.#isDelivering = false
    }
  }

  beforeAccess(): void {
    if (this.#isDelivering) return
    // A read that is ahead of the fields fails, and the values wait on.
    const missing = this.#deliver(isMissingField)
    if (missing) throw missing.error
    this.#wasRead = true
  }

  /** Once the constructor has surely returned. */
  finish(): void {
    if (this.#isDelivering) return
    this.#deliver(() => false)
    this.#end()
  }

  /** Keeps an error for the object's next use. */
  tryQuietly(isLastTry: boolean): void {
    if (this.#failure) return
    try {
      if (isLastTry) this.finish()
      else this.#deliver((error) => error instanceof TypeError)
    } catch (error) {
      new Waiting(this.#object).#failure = { error }
    }
  }

  get isOver(): boolean {
    return waiting.get(this.#object) !== this
  }

  /** Returns the error for which the values wait on, if there is one. */
  #deliver(canWait: (error: unknown) => boolean): { error: unknown } | undefined {
    if (this.#isDelivering || this.isOver) return
    const object = this.#object
    for (const key of this.#standIns.keys()) if (!this.#hasStandIn(key)) this.#restore(key)
    if (!this.#isDue) return
    const before = new Set(Reflect.ownKeys(object))
    this.#isDelivering = true
    try {
      if (this.#failure) throw this.#failure.error
      for (const value of this.#values) withoutTracking(() => value.deliver())
    } catch (error) {
      if (!this.#failure && canWait(error)) return { error }
      this.#end()
      throw error
    } finally {
      this.#isDelivering = false
    }
    this.#isDue = false
    for (const key of Reflect.ownKeys(object)) if (!before.has(key)) this.standIn(key)
    if (this.#standIns.size === 0) this.#end()
  }

  #hasStandIn(key: PropertyKey): boolean {
    return Object.getOwnPropertyDescriptor(this.#object, key)?.get === this.#standIns.get(key)
  }

  #restore(key: PropertyKey): void {
    if (this.#hasStandIn(key))
      Reflect.defineProperty(this.#object, key, { value: this.#standIns.get(key)!(), writable: true })
    this.#standIns.delete(key)
    this.#isDue = true
  }

  #end(): void {
    if (this.isOver) return
    for (const key of this.#standIns.keys()) this.#restore(key)
    waiting.delete(this.#object)
    waitingCount--
  }
}

function tryLatest(): void {
  const entry = latest
  latest = undefined
  entry?.tryQuietly(false)
  if (entry && !entry.isOver && leftOver.length < MOST_LEFT_OVER) leftOver.push(entry)
}

function finishAll(): void {
  isScheduled = false
  const entries = [...leftOver.splice(0), ...(latest ? [latest] : [])]
  latest = undefined
  for (const entry of entries) entry.tryQuietly(true)
}

function callMethod(method: (...args: unknown[]) => unknown, self: unknown, args: unknown[]): unknown {
  if (waitingCount === 0) return method.apply(self, args)
  const entry = waiting.get(self as object)
  if (latest !== entry) tryLatest()
  for (const arg of args) if (arg !== self) waiting.get(arg as object)?.tryQuietly(false)
  return entry ? entry.aroundMethod(() => method.apply(self, args)) : method.apply(self, args)
}

/**
 * Stores a value from within the constructor, or has it wait.
 * @param tookEffect Tells whether a setter that did not throw found its storage. Without it, the value waits.
 */
export function deliverOrWait(object: GObject, value: LateValue, tookEffect?: () => boolean): void {
  // Once one value waits, the later ones wait behind it: their setters may share its field.
  const earlier = waiting.get(object)
  if (earlier) return earlier.add(value)
  const keys = Reflect.ownKeys(object)
  try {
    if (tookEffect) value.deliver()
    if (Reflect.ownKeys(object).length === keys.length && tookEffect?.()) return
  } catch (error) {
    // A TypeError is what touching a missing field gives. Any other cause will show again on delivery.
    if (!(error instanceof TypeError)) throw error
  }
  tryLatest()
  interceptMethods(object, callMethod)
  latest = new Waiting(object)
  latest.add(value)
  for (const key of Reflect.ownKeys(object)) if (!keys.includes(key)) latest.standIn(key)
  if (!isScheduled) void Promise.resolve().then(finishAll)
  isScheduled = true
}

/** Runs `action` in the constructor, leaving any values waiting. It is told whether there are some. */
export function withoutDelivery(object: GObject, action: (isWaiting: boolean) => void): void {
  const entry = waiting.get(object)
  if (entry) entry.withoutDelivery(() => action(true))
  else action(false)
}

/** Before a read of an overridden property, or a write of the one named `writtenKey`. */
export function deliverBeforeAccess(object: GObject, writtenKey?: string): void {
  const entry = waitingCount > 0 ? waiting.get(object) : undefined
  entry?.beforeAccess()
  if (writtenKey !== undefined) entry?.drop(writtenKey)
}

/** For code that has just constructed `object`, and so knows that all its fields exist. */
export function finishConstruction<T>(object: T): T {
  if (waitingCount > 0) waiting.get(object as object)?.finish()
  changing.transaction?.newObjects.finish(object)
  return object
}
