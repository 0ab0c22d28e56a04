// A transaction is a batch with a log. While one is open, each write and splice goes into the log, and so does each
// edit of the library's own state, as a function that takes it back. Nested transactions share the log, and each knows
// where its part begins. At its end a transaction checks the rules of the objects that it has changed. If one is broken,
// or the action has thrown, `roll-back.ts` takes that part of the log back.
import { causes } from '../base/cause.js'
import type { OpenTransaction } from '../base/changing.js'
import { runAfterError, runThen } from '../base/failures.js'
import { reading, withoutTracking } from '../base/reading.js'
import type { GObject } from '../object/gobject.js'
import { checkRules, followsRules } from '../rules/evaluate.js'
import { RulePolicy, type PolicyOptions } from '../rules/policy.js'
import { ids } from '../signals/handlers.js'
import { clock } from '../tracking/engine.js'
import type { Source } from '../tracking/source.js'
import { batch } from './batch.js'
import { isWrite, listHandlers, type Change } from './change.js'
import { NewObjects } from './new-objects.js'
import { changing } from './open.js'
import { rollBack } from './roll-back.js'

/** Looks at these items of a view again. */
export type RefreshView = (items: Iterable<unknown>) => void

/** One line of the log: a change, a function that takes something else back, or items that a view must look at again. */
export interface Entry {
  readonly change?: Change
  readonly action?: () => void
  readonly refresh?: RefreshView
  readonly items?: Iterable<unknown>
  readonly owner?: object | undefined
  /** Set for the work of the owner's constructor: its number among the new objects. */
  constructs?: number | undefined
}

/** Gathers all that is wrong with a dry run, where a real transaction stops at the first. */
export interface ProblemCollector {
  checkRulesOf(object: GObject): void
  /** @param reads What the refusal rests on. */
  add(error: unknown, object?: GObject, reads?: Iterable<Source>): void
}

interface Options extends PolicyOptions {
  /** All that it does to the objects that it constructs stays, if a transaction around it fails. */
  readonly setsUp?: boolean
}

export class Transaction implements OpenTransaction {
  readonly outer = changing.transaction
  readonly log: Entry[] = this.outer?.log ?? []
  readonly newObjects: NewObjects = this.outer?.newObjects ?? new NewObjects()
  /** What runs last in the outermost transaction, and may refuse it. */
  readonly beforeEnd: Set<(transaction: Transaction, problems?: ProblemCollector) => void> =
    this.outer?.beforeEnd ?? new Set()
  readonly start = this.log.length
  readonly firstMade = this.newObjects.all.length
  readonly firstHandlerId = ids.next
  readonly policy: RulePolicy
  /** For each changed object that has rules: whether they are checked at the end of this transaction. */
  readonly ruled = new Map<GObject, boolean>()
  readonly #options: Options

  constructor(options: Options) {
    this.#options = options
    this.policy = new RulePolicy(options, this.outer?.policy)
  }

  hasMade(object: unknown): boolean {
    return this.newObjects.numberOf(object)! >= this.firstMade
  }

  /** Call it before each change of an object that has rules. */
  willCheck(object: GObject): void {
    let { outer } = this
    if ((outer && this.ruled.has(object)) || this.policy.skipsRulesFor(object)) return
    if (this.policy.leavesToOuter) return outer!.willCheck(object)
    // What an outer transaction has left broken is for that one to mend.
    while (outer && !outer.ruled.has(object)) outer = outer.outer
    this.ruled.set(object, !outer || followsRules(object))
  }

  record(change: Change): void {
    const made = this.newObjects
    // Outdates the values that were computed aside.
    clock.now++
    change.cause = causes.current
    change.depth = listHandlers.depth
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
      throw runAfterError(error, () => rollBack(this))
    } finally {
      changing.transaction = outer
    }
  }

  /** Runs `action`, checks no rule, and goes back. */
  tryOut<T>(action: (transaction: Transaction) => T): T {
    changing.transaction = this
    clock.now++
    try {
      return runThen(
        () => action(this),
        () => rollBack(this),
      )
    } finally {
      changing.transaction = this.outer
    }
  }

  #add(entry: Entry): void {
    const { owner } = entry
    entry.constructs =
      owner && (owner === this.#options.self ? Infinity : this.newObjects.numberIfUnfinished(owner))
    this.log.push(entry)
  }
}

/** If the transaction fails, calls `refresh` with these items after each round of the way back. */
export function refreshOnRollback<T>(refresh: (items: Iterable<T>) => void, items: Iterable<T>): void {
  changing.transaction?.log.push({ refresh: refresh as RefreshView, items: [...items] })
}

/** Runs `action` as a batch that is all or nothing. */
export function transact<T>(action: (transaction: Transaction) => T, options: Options = {}): T {
  return batch(() => new Transaction(options).run(action))
}

/**
 * Runs `action` in a transaction that always goes back, and returns its result. Setters, lists and views treat its
 * changes as real ones, and no notify handler, effect or framework hears of them.
 */
export function dryRun<T>(action: (transaction: Transaction) => T, options: Options = {}): T {
  const { bridges } = reading
  // The frameworks are back before the batch ends, and effects run that were due anyway.
  return batch(() =>
    withoutTracking(() => {
      reading.bridges = undefined
      try {
        return new Transaction(options).tryOut(action)
      } finally {
        reading.bridges = bridges
      }
    }),
  )
}
