import type { Link } from 'alien-signals/system'
import { checkFunction } from '../base/arguments.js'
import { changing } from '../base/changing.js'
import { GObjectError, isMissingField } from '../base/errors.js'
import { reading as sharedReading, type Reader } from '../base/reading.js'
import { settle, settling as sharedSettling } from '../base/settling.js'
import {
  evaluateDeep,
  nesting as sharedNesting,
  SHALLOW,
  throwIfInterrupted,
  type ChainLink,
} from './deep-chains.js'
import {
  clock as sharedClock,
  engine,
  isIdentical as sharedIsIdentical,
  Subscriber,
  type Dependency,
} from './engine.js'
import * as Flag from './flags.js'
import { lastMark as sharedLastMark, markOf } from './in-place.js'
import { linger } from './lingering.js'
import { Source } from './source.js'

const clock = sharedClock
const isIdentical = sharedIsIdentical
const lastMark = sharedLastMark
const nesting = sharedNesting
const reading = sharedReading
const settling = sharedSettling
const shallow = SHALLOW
const DIRTY = Flag.DIRTY
const MUTABLE = Flag.MUTABLE
const PENDING = Flag.PENDING
const RUNNING = Flag.RUNNING
const UNTOLD = Flag.UNTOLD
const { shallowPropagate } = engine

/** The innermost of the getters that are running. */
const running = { node: undefined as ComputedNode | undefined }
/** Those that have lost their last subscriber. A list, since a long chain would overflow the stack. */
const unwatchedNodes: ComputedNode[] = []
const sleeping = { isUnderWay: false }

/** Errors that may tell of the moment, and not of what the getter read. Engines differ in what a full stack throws. */
const isPassing = (error: unknown): boolean =>
  isMissingField(error) ||
  error instanceof RangeError ||
  // Suspense asks again once the promise has settled.
  typeof (error as PromiseLike<unknown>)?.then === 'function' ||
  (error instanceof GObjectError ? error.code === 'too-deep' : (error as Error)?.name === 'InternalError')

/**
 * A cached function of whatever it reads. The engine's links would let its dependencies keep it alive,
 * so while nobody subscribes it sleeps: it has no links, and remembers the version of each dependency.
 */
export class ComputedNode<T = unknown> extends Subscriber implements ChainLink {
  subs: Link | undefined
  subsTail: Link | undefined
  version = 0
  readonly #getter: () => T
  readonly #label: string | undefined
  readonly #equals: ((a: unknown, b: unknown) => boolean) | undefined
  /** While its getter runs, the next one further out. */
  #caller: ComputedNode | undefined
  /** The result, or what the getter threw. */
  #value: unknown
  #isError = false
  /** The last mark of a change in place that the value is known to include. */
  #markSeen = 0
  /** Its last run met a cycle. Readers then link to its dependencies, so that the links form none. */
  #isInCycle = false
  #asleep: { readonly dependedOn: Dependency[]; readonly versions: number[]; validAt: number } | undefined
  /** What it gave, or threw, when it last ran aside. */
  #tentative:
    { readonly value: unknown; readonly isError: boolean; readonly at: number; isRead: boolean } | undefined

  constructor(getter: () => T, label?: string, equals?: (a: unknown, b: unknown) => boolean) {
    super()
    this.flags = MUTABLE | DIRTY
    this.#getter = getter
    this.#label = label
    this.#equals = equals
  }

  get(): T {
    const { reader } = reading
    if (this.flags === MUTABLE && this.#asleep === undefined && !this.#isInCycle) {
      reader?.dependOn(this as Dependency)
    } else if (this.flags & RUNNING) {
      this.#refuseCycle()
    } else if (reader !== undefined) {
      this.refresh()
      this.#passTo(reader)
    } else if (!this.#sleepsSoundly()) {
      if (changing.transaction !== undefined || reading.catchesUp) return this.#getAside()
      this.refresh()
      if (this.subs === undefined) this.unwatched()
      // The getter may have written.
      settle()
    }
    reading.bridges?.readComputed(this)
    if (this.#isError) throw this.#value
    return this.#value as T
  }

  refresh(): void {
    // Without subscribers it can fall asleep again while the getters of its dependencies run.
    do {
      if (this.#asleep !== undefined) this.#wake()
      if (!this.isStale()) this.flags &= ~(PENDING | UNTOLD)
      else if (this.update() && this.subs !== undefined) shallowPropagate(this.subs)
    } while (this.#asleep !== undefined)
  }

  update(): boolean {
    // A cycle leads back here. The reader runs again, and then meets it in `get`.
    if (this.flags & RUNNING) return true
    return nesting.depth < shallow ? this.#run(running.node) : evaluateDeep(this, false, running.node)
  }

  evaluate(isAside: boolean, caller: ComputedNode | undefined): boolean {
    return isAside ? this.#runAside(caller) : this.#run(caller)
  }

  ranAhead(hasChanged: boolean): void {
    if (hasChanged && this.subs !== undefined) shallowPropagate(this.subs)
  }

  leaveChain(isUnfinished: boolean): void {
    if (isUnfinished) this.flags &= ~RUNNING
    this.#caller = undefined
    if (this.subs === undefined) this.unwatched()
  }

  get isRead(): boolean {
    return this.#tentative?.isRead ?? this.subs !== undefined
  }

  /** Its dependencies, asleep or awake. */
  lastRead(): Dependency[] {
    return this.#asleep?.dependedOn ?? this.linked()
  }

  #run(caller: ComputedNode | undefined): boolean {
    const startedAt = clock.now
    let value: unknown
    let isError = false
    let isSame = false
    this.flags = MUTABLE | RUNNING | DIRTY
    this.#isInCycle = false
    this.#asleep = this.#tentative = undefined
    const outer = this.beginRun()
    const innermost = running.node
    this.#caller = caller
    running.node = this
    const depth = settling.depth++
    const nested = nesting.depth++
    try {
      value = this.#getter()
      reading.reader = undefined
      if (this.version > 0 && !this.#isError)
        isSame =
          this.#equals === undefined ? isIdentical(this.#value, value) : this.#equals(this.#value, value)
      if (isSame && lastMark.time > this.#markSeen) isSame = markOf(value) <= this.#markSeen
    } catch (error) {
      value = error
      isError = true
      isSame = this.#isError && error === this.#value
    }
    // No call before these: after a stack overflow it could fail too.
    settling.depth = depth
    nesting.depth = nested
    reading.reader = outer
    running.node = innermost
    // It counts as running until its next try.
    if (nesting.chain !== undefined) throwIfInterrupted()
    this.flags = MUTABLE | DIRTY | UNTOLD
    this.#caller = undefined
    this.endRun(outer)
    const isOutdated =
      (isError && isPassing(value)) || (clock.now !== startedAt && this.#wroteDependency(startedAt))
    if (!isOutdated) this.flags = MUTABLE
    // In a cycle it runs twice, and the engine asks only about the second run.
    if (isSame && !this.#isInCycle) return false
    this.#value = value
    this.#isError = isError
    this.#markSeen = lastMark.time
    this.version++
    return true
  }

  unwatched(): void {
    if (sleeping.isUnderWay) unwatchedNodes.push(this)
    else if (this.#asleep === undefined) linger(this)
  }

  /** Unless it has a subscriber. Those that only it has kept awake follow. */
  fallAsleep(): void {
    sleeping.isUnderWay = true
    try {
      this.#sleep()
      for (let node; (node = unwatchedNodes.pop());) node.#sleep()
    } finally {
      sleeping.isUnderWay = false
    }
  }

  #passTo(reader: Reader): void {
    if (!this.#isInCycle) return reader.dependOn(this as Dependency)
    for (const dependency of bundled(this.linked())) reader.dependOn(dependency)
    if (reader instanceof ComputedNode) reader.#isInCycle = true
    if (this.subs === undefined) this.fallAsleep()
  }

  #wroteDependency(since: number): boolean {
    return this.linked().some((each) =>
      each instanceof Source ? each.changedAt > since : (each.flags & (DIRTY | PENDING)) !== 0,
    )
  }

  #sleep(): void {
    if (this.#asleep !== undefined || this.subs !== undefined || this.flags & RUNNING) return
    const dependencies = this.linked()
    const versions = dependencies.map(({ version }) => version)
    this.#asleep = { dependedOn: dependencies, versions, validAt: this.flags === MUTABLE ? clock.now : -1 }
    // Waking sets it again. Until then a check must not look for its links.
    this.flags &= ~PENDING
    this.unlinkAll()
  }

  /** Whether the value is sure to be right without waking. */
  #sleepsSoundly(): boolean {
    const asleep = this.#asleep
    if (asleep === undefined || this.flags !== MUTABLE) return false
    if (asleep.validAt === clock.now) return true
    if (!asleep.dependedOn.every((each) => each instanceof Source && each.changedAt <= asleep.validAt))
      return false
    asleep.validAt = clock.now
    return true
  }

  #wake(): void {
    const nodes: ComputedNode[] = [this]
    for (const node of nodes) {
      const asleep = node.#asleep
      if (asleep === undefined) continue
      node.#asleep = undefined
      // The engine expects a pending node to have dependencies.
      if (asleep.validAt !== clock.now && asleep.dependedOn.length > 0) node.flags |= PENDING
      asleep.dependedOn.forEach((dependency, index) => {
        node.dependOn(dependency)
        if (dependency.version !== asleep.versions[index]) node.flags |= DIRTY
        if (dependency instanceof ComputedNode) nodes.push(dependency)
      })
    }
  }

  /** In a transaction the graph is left as it is, so that no effect runs for a value that is then taken back. */
  #getAside(): T {
    const known = this.#tentative
    if (known?.at !== clock.now || known.isError || reading.bridges?.isTracking()) {
      if (nesting.depth < shallow) this.#runAside(running.node)
      else evaluateDeep(this, true, running.node)
    }
    const tentative = this.#tentative!
    tentative.isRead = true
    if (tentative.isError) throw tentative.value
    return tentative.value as T
  }

  #runAside(caller: ComputedNode | undefined): false {
    const tentative = { value: undefined as unknown, isError: false, at: clock.now, isRead: false }
    const [wasInCycle, innermost] = [this.#isInCycle, running.node]
    this.#caller = caller
    running.node = this
    this.flags |= RUNNING
    const depth = settling.depth++
    const nested = nesting.depth++
    try {
      tentative.value = this.#getter()
    } catch (error) {
      tentative.value = error
      tentative.isError = true
    }
    settling.depth = depth
    nesting.depth = nested
    running.node = innermost
    this.#isInCycle = wasInCycle
    if (nesting.chain !== undefined) throwIfInterrupted()
    this.flags &= ~RUNNING
    this.#caller = undefined
    this.#tentative = tentative
    return false
  }

  #refuseCycle(): never {
    throwIfInterrupted()
    const members: ComputedNode[] = []
    for (let each = running.node; each && each !== this.#caller; each = each.#caller) members.push(each)
    members.reverse()
    const { reader } = reading
    // What the members have read so far decides whether the cycle is still there next time.
    for (const member of members) {
      member.#isInCycle = true
      if (reader && member !== reader) for (const each of member.linked()) reader.dependOn(each)
    }
    const names = [...members, this].map((each) => each.#label ?? `computed(${each.#getter.name})`)
    const shown = names.length > 12 ? [...names.slice(0, 8), '…', names.at(-1)] : names
    throw new GObjectError('dependency-cycle', `Computed values depend on each other: ${shown.join(' → ')}`)
  }
}

/** Many dependencies as one, which changes when any does. It saves copying them to each member of a long cycle. */
function bundled(dependencies: Dependency[]): Dependency[] {
  if (dependencies.length < 32) return dependencies
  const bundle: ComputedNode = new ComputedNode(() =>
    dependencies.splice(0).map((each) => bundle.dependOn(each)),
  )
  bundle.update()
  return [bundle as Dependency]
}

/** A value derived from properties, lists and other such values. */
export interface Computed<T> {
  /** The function's result, which is always fresh. It throws what the function threw. */
  get(): T
}

/** Keeps the node's links out of the sight of loggers, `JSON.stringify` and deep equality. */
class ComputedValue<T> implements Computed<T> {
  readonly #node: ComputedNode<T>

  constructor(getter: () => T) {
    this.#node = new ComputedNode(getter)
  }

  /** Also keeps Vue from wrapping it in a proxy, which would have no #node. */
  get [Symbol.toStringTag](): string {
    return 'Computed'
  }

  get(): T {
    return this.#node.get()
  }
}

/** Derives a value from whatever `getter` reads. It runs at a read, and only if one of those has changed. */
export function computed<T>(getter: () => T): Computed<T> {
  checkFunction('computed()', getter)
  return new ComputedValue(getter)
}
