// The way back of a failed transaction. Setters run on it, and lists announce it to their handlers. What those change
// goes into the log like any other change, and is taken back in a further round. Whatever cannot go back is
// announced, and stays in the log for the transaction around this one.
import { changing } from '../../base/changing.js'
import { GObjectError } from '../../base/errors.js'
import { addFailure, combine } from '../../base/failures.js'
import { ids } from '../../signals/handlers.js'
import { ChangeLog } from './change-log.js'
import {
  applyChanges,
  invert,
  isWrite,
  type Change,
  type Write,
  type Splice,
  type SplicedList,
} from './change.js'
import { UNKNOWN } from './observers.js'
import type { Property } from './property.js'
import { followsRules } from './rules.js'
import type { Transaction } from './transact.js'
import { internalsOf } from './values.js'

const MOST_ROUNDS = 100

type Judge = (items: Iterable<unknown>) => void

/** One line of the log: a change, a function that takes something else back, or items to judge again. */
export interface Entry {
  readonly change?: Change
  readonly action?: () => void
  readonly judge?: Judge | undefined
  readonly items?: Iterable<unknown>
  readonly owner?: object | undefined
  /** Set for the work of the owner's constructor: its number among the new objects. */
  constructs?: number | undefined
}

/** A computed property's setter writes others, also those behind accessors. Their setters may write plain ones. */
const turnOf = ({ spec, isKeptElsewhere }: Property): number =>
  spec.$isComputed ? 0 : isKeptElsewhere ? 1 : 2

const holds = ({ object, property }: Write, value: unknown): boolean =>
  property.spec.equals(property.peek(object), value)

/** Returns what to throw. */
export function rollBack(transaction: Transaction, error: unknown): unknown {
  const { log, start, firstMade, firstHandlerId } = transaction
  const failures = addFailure(undefined, error)
  const net = new ChangeLog()
  const writes: Write[] = []
  /** What a class has changed by itself and notified of. The old values are unknown. */
  const notified = new ChangeLog()
  const kept: Entry[] = []
  const actions: (() => void)[] = []
  const toJudge = new Map<Judge, Set<unknown>>()
  const known = failures.length
  const hasSplicedStores = (): boolean =>
    [...net.splices.keys()].some((list) => list.$spliceAll !== undefined)
  let next = start

  function attempt(step: () => void): void {
    try {
      step()
    } catch (thrown) {
      addFailure(failures, thrown)
    }
  }

  function readLog(): void {
    for (let entry; (entry = log[next]); next++) {
      const { change, action, judge } = entry
      if (entry.constructs! >= firstMade) kept.push(entry)
      else if (action) actions.push(action)
      else if (judge) {
        if (!toJudge.has(judge)) toJudge.set(judge, new Set())
        for (const item of entry.items!) toJudge.get(judge)!.add(item)
      } else if (isWrite(change!) && change.old === UNKNOWN) notified.add(change)
      else {
        net.add(change!)
        if (isWrite(change!) && change.property.canRestore) writes.push(change)
      }
    }
  }

  function takeBack(changes: readonly Change[]): void {
    attempt(() => applyChanges(invert(changes), false))
    readLog()
  }

  transaction.newObjects.finishFrom(firstMade)
  readLog()
  const lastNotified = notified
    .allWrites()
    .map((each) => ({ ...each, value: each.property.peek(each.object) }))
  // Last to first, so that a class's setters see only states that they have accepted.
  takeBack(writes)
  // The rounds try each of them again.
  failures.length = known
  for (let round = 1; ; round++) {
    const failed = failures.length
    for (const turn of [0, 1, 2])
      takeBack(
        net
          .allWrites()
          .filter(({ property }) => turnOf(property) === turn)
          .reverse(),
      )
    const written = writes.length
    // A setter may refuse a value until its list is back, as a selection does.
    const triesAgain = hasSplicedStores() && failures.splice(failed).length > 0
    for (const [judge, items] of toJudge) attempt(() => judge(items))
    readLog()
    for (const list of Array.from(net.splices.keys()))
      if (list.$spliceAll) takeBack(net.splices.get(list) ?? [])
    if (writes.length === written && !triesAgain && !hasSplicedStores()) break
    if (round < MOST_ROUNDS) continue
    failures.push(
      new GObjectError('emission-loop', 'Handlers keep changing the lists that a transaction takes back'),
    )
    break
  }
  // A new object is not left to break its rules, whoever wrote to it.
  const broken = [...transaction.ruled.keys()].filter(
    (each) => transaction.hasMade(each) && !followsRules(each),
  )
  const isBroken = new Set<unknown>(broken)
  const all = net.allWrites()
  takeBack(
    kept.flatMap(({ change, owner }) =>
      change && isWrite(change) && change.old !== UNKNOWN && isBroken.has(owner) ? change : [],
    ),
  )

  changing.transaction = transaction.outer
  log.length = start
  for (const entry of kept) if (!entry.change || !isBroken.has(entry.owner)) log.push(entry)
  for (const action of actions.reverse()) attempt(action)
  // On its way back a view has seen the outer transaction's values, which may go back too.
  for (const [judge, items] of toJudge) log.push({ judge, items })
  for (const [list, splices] of net.splices) {
    for (const change of splices) log.push({ change })
    ;(list as SplicedList & { $afterRollback(lasting: Splice[]): void }).$afterRollback(splices)
  }
  const stuck = all.filter((write) => write.property.isKeptElsewhere && !holds(write, write.old))
  for (const change of stuck) log.push({ change })
  for (const write of lastNotified)
    if (!net.writes.get(write.object)?.has(write.property) && holds(write, write.value)) stuck.push(write)
  for (const { object, property } of stuck) attempt(() => property.notifyByHand(object))
  // A handler that was connected inside the transaction has started from a value that is gone.
  if (ids.next > firstHandlerId) {
    const told = new ChangeLog()
    for (const write of all) {
      const { properties, followersOf } = internalsOf(write.object).classInfo()
      const own = properties[write.property.slot - 1]!
      for (const property of [own, ...(followersOf.get(own) ?? [])]) told.add({ ...write, property })
    }
    for (const { object, property } of told.allWrites())
      attempt(() => property.notifyNewerThan(object, firstHandlerId))
  }
  return combine(failures)
}
