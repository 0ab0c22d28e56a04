import { causes, withCause, type Cause } from '../base/cause.js'
import { batch, type GObject } from '../core.js'
import { fieldOf, isOfState } from '../document/fields.js'
import { Mark } from '../document/origins.js'
import type { Subscription } from '../document/subscription.js'
import { refuseInHandler } from '../list/checks.js'
import { splicesBetween } from '../list/diff.js'
import type { ListStore } from '../list/index.js'
import { internalsOf } from '../object/storage/values.js'
import { followsRules } from '../rules/evaluate.js'
import { DIRTY } from '../tracking/flags.js'
import { Watcher } from '../tracking/watcher.js'
import { applyPlan, MOST_ROUNDS, repeatUntilStable, type Plan } from '../transaction/apply.js'
import {
  invert,
  isWrite,
  listHandlers,
  type Assignment,
  type Change,
  type Splice,
  type SplicedList,
} from '../transaction/change.js'
import { transact } from '../transaction/transact.js'
import type { ForeignChanges } from './foreign-changes.js'
import { mapSplices, stillFit } from './map-splices.js'
import { Step, withMoment, type TimedChange, type TimedSplice, type TimedWrite } from './step.js'

/** The cause of an undo or redo. */
class UndoMark extends Mark {
  /** The step that it takes back. */
  readonly goal: Step

  constructor(history: object, goal: Step) {
    super('undo', history, history)
    this.goal = goal
  }
}

/** A value that an effect or a handler derived is still theirs when an undo puts it back, also to another history. */
export function withAuthor(
  change: TimedChange,
  goal = (change.cause as UndoMark | undefined)?.goal,
): TimedChange {
  const first = isWrite(change) && !change.job ? goal?.find(change) : undefined
  return first?.isResponse ? { ...change, job: first.job, isResponse: true } : change
}

/** What an undo needs of its recorder. */
export interface Surroundings {
  readonly history: object
  readonly foreign: ForeignChanges
  readonly document: Subscription
  /** Sorts the changes so far. */
  catchUp(): void
  /** Also lets go of the objects that have left the document. */
  sweep(): void
}

/**
 * One undo or redo. It makes a plan of its step, and `applyPlan` tells what that has changed. Notify handlers, bindings
 * and effects answer only afterwards. The recorder hands their changes to `addAnswer`, and a further round takes them back.
 */
export class Undoing {
  /** The step that leads the other way. */
  readonly back = new Step()
  /** While a plan is being applied: the cause of its changes. */
  applying: Cause | undefined
  readonly #goal: Step
  /** What may still have to be taken back. */
  readonly #rest: Step
  readonly #around: Surroundings
  #rounds = 0

  constructor(goal: Step, around: Surroundings) {
    this.#goal = goal
    this.#rest = goal.copy()
    this.#around = around
    for (const [store, { rows, time }] of goal.departed ?? []) {
      if (around.foreign.hasShifted(store, time)) continue
      for (const splice of splicesBetween(store, rows, (store as ListStore).$items.slice()))
        this.#rest.add({ ...splice, time, left: (store as ListStore).$items.at(splice.position - 1) })
    }
    const direct = [...goal.allWrites(), ...goal.allSplices()].filter((each) => !each.isResponse)
    // The responses to an edit that stays overwritten stay too.
    if (direct.length > 0 && direct.every((each) => isWrite(each) && around.foreign.overwrote(each)))
      this.giveUp()
  }

  /** If so, it leads to a state that never existed. */
  get #hasForeignChangesSince(): boolean {
    return this.#around.foreign.latest > this.#goal.since
  }

  addAnswer(change: TimedChange): void {
    this.back.add(change)
    if (!this.#isDerived(change)) this.#rest.add(change)
    else if (isWrite(change)) this.#rest.drop(change)
    else this.#leave(change.object)
  }

  /**
   * Takes back all that differs from the goal, as one transaction. Returns false if nothing did.
   * @param onTaken Runs once the step itself is taken back, ahead of the notifications.
   */
  advance(onTaken?: () => void): boolean {
    if (this.#rounds > 0) this.#around.sweep()
    if (this.#rounds >= MOST_ROUNDS || (this.#rounds > 0 && this.#rest.isEmpty)) return false
    const mark = new UndoMark(this.#around.history, this.#goal)
    if (!this.#hasForeignChangesSince)
      mark.skipsRulesFor = (object) =>
        this.#isInDocument(object as GObject) || this.#goal.writes.has(object as GObject)
    let changes: readonly TimedChange[] = []
    withCause(mark, () =>
      batch(() => {
        try {
          changes = transact(() => this.#takeBack())
        } catch (error) {
          if (this.#rounds > 0) this.giveUp()
          throw error
        }
        for (const change of changes) this.back.add(withAuthor(change, this.#goal))
        if (this.#rounds++ > 0) return
        this.#finishFirstRound()
        onTaken?.()
      }),
    )
    if (this.#rounds >= MOST_ROUNDS) this.giveUp()
    return changes.length > 0
  }

  /** What has not been taken back stays. */
  giveUp(): void {
    for (const store of this.#rest.splices.keys()) this.#leave(store)
    this.#rest.writes.clear()
    if (this.#rounds > 0) this.#rounds = MOST_ROUNDS
  }

  #isInDocument(object: GObject): boolean {
    return this.#around.document.holds(object)
  }

  #takeBack(): TimedChange[] {
    let changes: TimedChange[] = []
    repeatUntilStable(() => {
      changes = changes.concat(this.#apply(this.#plan()))
      return this.#rest.splices.size > 0
    })
    return changes.length > 0 ? changes.concat(this.#revertInvalidDetachedObjects(changes)) : changes
  }

  /** The values in their first order, so that objects notify as they did then, and then the splices from the last. */
  #plan(): Plan {
    const rest = this.#rest
    const plan: (Assignment | Splice)[] = []
    for (const write of rest.allWrites()) {
      const { object, property, old, depth } = write
      if (this.#isDue(write)) plan.push({ object, property, value: old, depth })
      else rest.drop(write)
    }
    if (rest.splices.size === 0) return plan
    const stores = [...rest.splices.keys()]
    if (stores.some((store) => (store as ListStore).$isChanging)) refuseInHandler('An undo or redo')
    for (const store of stores) this.#mapOverForeignChanges(store)
    const splices = invert(rest.allSplices())
    rest.splices.clear()
    return plan.concat(splices)
  }

  #isDue(write: TimedWrite): boolean {
    if (this.#around.foreign.overwrote(write)) return false
    // Do not restore an object that has left the document. Its bindings would copy the restored value back in.
    if (this.#rounds > 0 && !this.#isInDocument(write.object)) return false
    // If an edit and the answer to it cannot both go back, as at the two ends of a binding, the edit does.
    if (this.#rounds >= MOST_ROUNDS - 2 && (this.#goal.find(write) ?? write).isResponse) return false
    return !fieldOf(write).isSame(fieldOf(write).read(write.object), write.old)
  }

  #apply(plan: Plan): TimedChange[] {
    if (plan.length === 0) return []
    const planned = new Set(plan.map(({ object }) => object))
    const cause = (this.applying = causes.current)
    const isOwn = (change: Change): boolean =>
      change.cause === cause &&
      isOfState(change) &&
      (planned.has(change.object) || this.#isInDocument(change.object))
    const withTime = (change: Change): TimedChange | undefined =>
      withMoment(withOwnValues(change), change.depth, change.depth! > listHandlers.depth)
    try {
      const { changes, unsettled } = applyPlan(plan, {
        takesBack: (change) => isOwn(change) && !this.#isOthersResponse(change),
      })
      if (unsettled.length > 0) this.#planAgain(unsettled)
      return changes
        .filter(isOwn)
        .map(withTime)
        .filter((change) => change !== undefined)
    } finally {
      this.applying = undefined
    }
  }

  /** A handler has changed these lists on the way. If that was foreign, the rest can be mapped over it. */
  #planAgain(splices: readonly (Splice | TimedSplice)[]): void {
    const { foreign } = this.#around
    const { latest } = foreign
    this.#around.catchUp()
    for (const splice of splices) {
      if (foreign.latest > latest && foreign.hasShifted(splice.object, latest))
        this.#rest.add({ time: latest, ...splice })
    }
    for (const { object } of splices) if (!this.#rest.splices.has(object)) foreign.shift(object)
  }

  /** An object may have come in mid-transaction, in a state that breaks its rules. Outside, it stays as it was. */
  #revertInvalidDetachedObjects(changes: readonly TimedChange[]): TimedChange[] {
    const { index } = this.#around.document
    const invalid = new Set(
      [...this.#goal.writes.keys()].filter(
        (each) => internalsOf(each).hasRules && !index.has(each) && !followsRules(each),
      ),
    )
    if (invalid.size === 0) return []
    return this.#apply(invert(changes.filter((change) => isWrite(change) && invalid.has(change.object))))
  }

  #finishFirstRound(): void {
    const { back } = this
    const outside = [...back.writes.keys(), ...back.splices.keys()].filter(
      (each) => !this.#isInDocument(each),
    )
    for (const object of outside) back.addDeparture(object)
    // An effect whose old result has come back may have other inputs by now.
    for (const { job } of this.#hasForeignChangesSince ? this.#goal.allWrites() : []) {
      if (!(job instanceof Watcher) || job.isStopped) continue
      // One that is due may still find that nothing it reads has changed.
      const { isDue } = job
      job.flags |= DIRTY
      if (!isDue) job.wake()
    }
  }

  #leave(store: SplicedList): void {
    this.#rest.splices.delete(store)
    this.#around.foreign.shift(store)
  }

  /** In a new state, what effects and the like derive from it is right, and an older value would be stale. */
  #isDerived(change: TimedChange): boolean {
    if ((change.cause as Mark | undefined)?.isLasting) return true
    if (!this.#hasForeignChangesSince || !change.isResponse) return false
    return change.job !== undefined || this.#isOthersResponse(change)
  }

  /** Whether a handler has written the same property in answer to a foreign change. */
  #isOthersResponse(change: Change): boolean {
    return isWrite(change) && this.#around.foreign.writeAfter(change, this.#goal.since)?.isResponse === true
  }

  #mapOverForeignChanges(store: SplicedList): void {
    const { foreign } = this.#around
    const splices = this.#rest.splices.get(store)!
    if (stillFit(store as ListStore, splices, foreign)) return
    // The list may end up other than the older steps left it, even if no foreign change has touched it.
    if (!foreign.hasShifted(store, splices[0]!.time)) foreign.shift(store)
    this.#rest.splices.delete(store)
    for (const splice of mapSplices(store as ListStore, splices, foreign)) this.#rest.add(splice)
  }
}

/** The log has what a class's setter was given, where a step needs what the property came to hold. */
function withOwnValues(change: Change): Change {
  if (!isWrite(change) || !change.property.hasCustomAccessors) return change
  const { spec } = change.property
  const { object, old } = change
  return { ...change, old: spec.isValid(old) ? spec.$own(old) : old, value: fieldOf(change).read(object) }
}
