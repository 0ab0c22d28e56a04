// A transaction is a batch with a log. While one is open, each write and splice goes into the log, and so does each
// edit of the library's own state, as a function that takes it back. Nested transactions share the log, and each knows
// where its part begins. At its end a transaction checks the rules of the objects that it has changed. If one is broken,
// or the action has thrown, `roll-back.ts` takes that part of the log back.
import { causes } from '../../base/cause.js'
import { changing as untyped, type OpenTransaction } from '../../base/changing.js'
import { withoutTracking } from '../../base/reading.js'
import { ids } from '../../signals/handlers.js'
import { clock } from '../../tracking/engine.js'
import type { GObject } from '../gobject.js'
import { batch } from './batch.js'
import { isWrite, type Change } from './change.js'
import { NewObjects } from './new-objects.js'
import { rollBack, type Entry } from './roll-back.js'
import { checkRules, followsRules } from './rules.js'

export const changing = untyped as { transaction: Transaction | undefined }

/** Gathers all that is wrong with a transaction that is only tried. */
export interface Judge {
  /** Runs the object's rules. */
  judge(object: GObject): void
  refuse(error: unknown, object?: GObject): void
}

interface Options {
  /** Leaves the rules to the transaction around it, if there is one. */
  readonly defersRules?: boolean
  /** All that it does to the objects that it constructs stays, if a transaction around it fails. */
  readonly setsUp?: boolean
  /** An object whose constructor is running. Its rules are not checked, and its changes stay. */
  readonly self?: GObject
}

export class Transaction implements OpenTransaction {
  readonly outer = changing.transaction
  readonly log: Entry[] = this.outer?.log ?? []
  readonly newObjects: NewObjects = this.outer?.newObjects ?? new NewObjects()
  /** What runs last in the outermost transaction, and may refuse it. */
  readonly beforeEnd: Set<(transaction: Transaction, judge?: Judge) => void> =
    this.outer?.beforeEnd ?? new Set()
  readonly start = this.log.length
  readonly firstMade = this.newObjects.all.length
  readonly firstHandlerId = ids.next
  /** While it is set, the rules of a new object are checked at the end, and not by its constructor. */
  rulesWait: boolean
  /** For each changed object that has rules: whether they are checked at the end of this transaction. */
  readonly ruled = new Map<GObject, boolean>()
  readonly #options: Options

  constructor(options: Options) {
    this.#options = options
    this.rulesWait = !options.setsUp && this.outer?.rulesWait === true
  }

  hasMade(object: unknown): boolean {
    return this.newObjects.numberOf(object)! >= this.firstMade
  }

  /** Call it before each change of an object that has rules. */
  willCheck(object: GObject): void {
    if (this.ruled.has(object) || object === this.#options.self || causes.current?.excuses?.(object)) return
    let { outer } = this
    if (outer && this.#options.defersRules) return outer.willCheck(object)
    // What an outer transaction has left broken is for that one to mend.
    while (outer && !outer.ruled.has(object)) outer = outer.outer
    this.ruled.set(object, !outer || followsRules(object))
  }

  record(change: Change): void {
    const made = this.newObjects
    // Outdates the values that were computed aside.
    clock.now++
    this.#add({ change, owner: change.object })
    if (made.unfinished.length === 0 || made.numberIfUnfinished(change.object) !== undefined) return
    for (const value of isWrite(change) ? [change.value].flat() : change.added) made.finish(value)
  }

  onRollback(action: () => void, owner?: object): void {
    this.#add({ action, owner })
  }

  run<T>(action: (transaction: Transaction) => T): T {
    const { outer, log } = this
    changing.transaction = this
    clock.now++
    try {
      const result = action(this)
      if (!outer) for (const check of this.beforeEnd) check(this)
      for (const [object, isOwn] of this.ruled) if (isOwn) checkRules(object)
      if (outer) {
        for (const [object, isOwn] of this.ruled) if (!outer.ruled.has(object)) outer.ruled.set(object, isOwn)
        for (const entry of this.#options.setsUp ? log.slice(this.start) : [])
          if (this.hasMade(entry.owner)) entry.constructs = Infinity
        this.newObjects.finishFrom(this.firstMade)
      }
      return result
    } catch (error) {
      throw withoutTracking(() => rollBack(this, error))
    } finally {
      changing.transaction = outer
    }
  }

  #add(entry: Entry): void {
    const { owner } = entry
    entry.constructs =
      owner && (owner === this.#options.self ? Infinity : this.newObjects.numberIfUnfinished(owner))
    this.log.push(entry)
  }
}

/** If the transaction fails, calls `judge` with these items once the values are back, and again in each further round. */
export function judgeAgain<T>(judge: (items: Iterable<T>) => void, items: Iterable<T>): void {
  changing.transaction?.log.push({ judge: judge as Entry['judge'], items: [...items] })
}

/** Runs `action` as a batch that is all or nothing. */
export function transact<T>(action: (transaction: Transaction) => T, options: Options = {}): T {
  return batch(() => new Transaction(options).run(action))
}

/** Runs `action` with `rulesWait` of the open transaction set so. A load or a clone completes its objects later. */
export function withRulesWaiting<T>(rulesWait: boolean, action: () => T): T {
  const transaction = changing.transaction ?? { rulesWait }
  const outer = transaction.rulesWait
  transaction.rulesWait = rulesWait
  try {
    return action()
  } finally {
    transaction.rulesWait = outer
  }
}
