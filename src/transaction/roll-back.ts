// The way back of a transaction: the inverse of its part of the log is the plan. Setters run on it, and lists announce
// it to their handlers, and all that those change goes back too. Whatever cannot go back is announced, and stays in
// the log for the transaction around this one.
import { GObjectError } from '../base/errors.js'
import { addFailure, combine } from '../base/failures.js'
import { withoutTracking } from '../base/reading.js'
import { UNKNOWN } from '../object/storage/observers.js'
import { internalsOf } from '../object/storage/values.js'
import { followsRules } from '../rules/evaluate.js'
import { ids } from '../signals/handlers.js'
import { clock } from '../tracking/engine.js'
import { applyPlan, type Applied } from './apply.js'
import { ChangeLog } from './change-log.js'
import { invert, isWrite, type Change, type Splice, type SplicedList, type Write } from './change.js'
import { changing } from './open.js'
import type { Entry, RefreshView, Transaction } from './transact.js'

const holds = ({ object, property }: Write, value: unknown): boolean =>
  property.spec.equals(property.peek(object), value)

/** Whether a change can go back. A view follows its source by itself. */
const isReversible = (change: Change): boolean =>
  isWrite(change)
    ? change.old !== UNKNOWN && !change.isByHand && change.property.canRestore
    : change.object.$spliceAll !== undefined

class Rollback {
  readonly failures: unknown[] = []
  readonly #transaction: Transaction
  /** The next entry of the log to sort. */
  #next: number
  /** What the changes add up to, those of the way back included. */
  readonly #net = new ChangeLog()
  /** What a class has changed by itself and notified of. The old values are unknown. */
  readonly #notified = new ChangeLog()
  /** What the constructors of new objects have done. */
  readonly #kept: Entry[] = []
  readonly #actions: (() => void)[] = []
  readonly #toRefresh = new Map<RefreshView, Set<unknown>>()

  constructor(transaction: Transaction) {
    this.#transaction = transaction
    this.#next = transaction.start
  }

  run(): void {
    const transaction = this.#transaction
    transaction.newObjects.finishFrom(transaction.firstMade)
    const changes = this.#readLog()
    const lastNotified = this.#notified
      .allWrites()
      .map((each) => ({ ...each, value: each.property.peek(each.object) }))
    const { unsettled } = this.#takeBack(changes, () => this.#refreshViews())
    if (unsettled.length > 0)
      this.failures.push(
        new GObjectError('emission-loop', 'Handlers keep changing the lists that a transaction takes back'),
      )
    this.#readLog()
    const written = this.#net.allWrites()
    const broken = this.#resetBrokenNewObjects()

    changing.transaction = transaction.outer
    transaction.log.length = transaction.start
    for (const entry of this.#kept) if (!entry.change || !broken.has(entry.owner)) transaction.log.push(entry)
    for (const action of this.#actions.reverse()) this.#attempt(action)
    // Outdates what was computed on the way, before the library's own state was back.
    clock.now++
    this.#announceWhatStays(written, lastNotified)
    if (ids.next > transaction.firstHandlerId) this.#tellNewHandlers(written)
  }

  /** Sorts the entries since the last call, and returns their changes. */
  #readLog(): Change[] {
    const { log, firstMade } = this.#transaction
    const changes: Change[] = []
    for (let entry; (entry = log[this.#next]); this.#next++) {
      const { change, action, refresh } = entry
      if (entry.constructs! >= firstMade) this.#kept.push(entry)
      else if (action) this.#actions.push(action)
      else if (refresh) {
        if (!this.#toRefresh.has(refresh)) this.#toRefresh.set(refresh, new Set())
        for (const item of entry.items!) this.#toRefresh.get(refresh)!.add(item)
      } else if (isWrite(change!) && change.old === UNKNOWN) this.#notified.add(change)
      else if (!isWrite(change!) || !change.isByHand) {
        this.#net.add(change!)
        changes.push(change!)
      }
    }
    return changes
  }

  /** Last to first, so that setters and handlers see only states that they have seen before. */
  #takeBack(changes: readonly Change[], afterRound?: () => void): Applied {
    return applyPlan(invert(changes.filter(isReversible)), {
      how: 'silently',
      takesBack: isReversible,
      // Handlers must not have their way here, and giving up is an error.
      mostRounds: 100,
      afterRound,
      onError: (error) => addFailure(this.failures, error),
    })
  }

  /** No item notifies on the way back, so the views must look at them again. */
  #refreshViews(): void {
    this.#readLog()
    for (const [refresh, items] of this.#toRefresh) this.#attempt(() => refresh(items))
  }

  /** A new object is not left to break its rules, whoever wrote to it. Returns those that did. */
  #resetBrokenNewObjects(): Set<unknown> {
    const transaction = this.#transaction
    const broken = new Set<unknown>(
      [...transaction.ruled.keys()].filter((each) => transaction.hasMade(each) && !followsRules(each)),
    )
    if (broken.size === 0) return broken
    this.#takeBack(
      this.#kept.flatMap(({ change, owner }) =>
        change && isWrite(change) && broken.has(owner) ? change : [],
      ),
    )
    this.#readLog()
    return broken
  }

  #announceWhatStays(written: readonly Write[], lastNotified: readonly Write[]): void {
    const { log } = this.#transaction
    // On its way back a view has seen the outer transaction's values, which may go back too.
    for (const [refresh, items] of this.#toRefresh) log.push({ refresh, items })
    for (const [list, splices] of this.#net.splices) {
      for (const change of splices) log.push({ change })
      ;(list as SplicedList & { $afterRollback(lasting: Splice[]): void }).$afterRollback(splices)
    }
    const stuck = written.filter((write) => write.property.hasCustomAccessors && !holds(write, write.old))
    for (const change of stuck) log.push({ change })
    for (const write of lastNotified)
      if (!this.#net.writes.get(write.object)?.has(write.property) && holds(write, write.value))
        stuck.push(write)
    for (const { object, property } of stuck) this.#attempt(() => property.notifyByHand(object))
  }

  /** A handler that was connected inside the transaction has started from a value that is gone. */
  #tellNewHandlers(written: readonly Write[]): void {
    const told = new ChangeLog()
    for (const write of written) {
      const { properties, followersOf } = internalsOf(write.object).classInfo()
      const own = properties[write.property.slot - 1]!
      for (const property of [own, ...(followersOf.get(own) ?? [])]) told.add({ ...write, property })
    }
    for (const { object, property } of told.allWrites())
      this.#attempt(() => property.notifyNewerThan(object, this.#transaction.firstHandlerId))
  }

  #attempt(step: () => void): void {
    try {
      step()
    } catch (error) {
      addFailure(this.failures, error)
    }
  }
}

/** Throws what setters and handlers throw on the way. */
export function rollBack(transaction: Transaction): void {
  const rollback = new Rollback(transaction)
  withoutTracking(() => rollback.run())
  if (rollback.failures.length > 0) throw combine(rollback.failures)
}
