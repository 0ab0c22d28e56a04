import { withCause, type Cause } from '../base/cause.js'
import { runAll } from '../base/failures.js'
import type { GObject } from '../core.js'
import { fieldOf } from '../document/fields.js'
import { refuseInHandler } from '../list/checks.js'
import { splicesBetween } from '../list/diff.js'
import type { ListStore } from '../list/index.js'
import { batch } from '../object/instance/batch.js'
import { applyChanges, invert, isWrite, type SplicedList } from '../object/instance/change.js'
import { followsRules } from '../object/instance/rules.js'
import { transact } from '../object/instance/transact.js'
import { internalsOf } from '../object/instance/values.js'
import { DIRTY } from '../tracking/flags.js'
import { Watcher } from '../tracking/watcher.js'
import type { ForeignChanges } from './foreign-changes.js'
import { mapSplices, stillFit } from './map-splices.js'
import { Mark } from './origins.js'
import { nextTime, Step, type TimedChange, type TimedWrite } from './step.js'

/** How often handlers and bindings may lead away from the goal before they have their way. */
const MOST_ROUNDS = 20

/** The step that each undo takes back. */
const goals = new WeakMap<Cause, Step>()

/** A value that an effect or a handler derived is still theirs when an undo puts it back, also to another history. */
export function withAuthor(change: TimedChange, goal = change.cause && goals.get(change.cause)): TimedChange {
  const first = isWrite(change) && !change.job ? goal?.find(change) : undefined
  return first?.isResponse ? { ...change, job: first.job, isResponse: true } : change
}

/** What an undo needs of its recorder. */
export interface Surroundings {
  readonly history: object
  readonly foreign: ForeignChanges
  isInDocument(object: GObject): boolean
  /** Sorts the changes so far, which gives the undo its own and their answers. */
  catchUp(): void
  /** Also lets go of the objects that have left the document. */
  sweep(): void
}

/**
 * One undo or redo. It takes back a copy of its step, and adds to that copy all that happens meanwhile: its own changes
 * cancel the step's, and what handlers, bindings and effects change in answer is taken back in a further round.
 */
export class Undoing {
  /** The step that leads the other way. */
  readonly back = new Step()
  readonly #goal: Step
  readonly #rest: Step
  readonly #around: Surroundings
  /** While a round's transaction is open: its changes, which count for `back` only if it succeeds. */
  #round: TimedChange[] | undefined
  /** The objects that have left in that round. */
  readonly #leavers: GObject[] = []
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
    const direct = [...goal.allWrites(), ...[...goal.splices.values()].flat()].filter(
      (each) => !each.isResponse,
    )
    // The responses to an edit that stays overwritten stay too.
    if (direct.length > 0 && direct.every((each) => isWrite(each) && around.foreign.overwrote(each)))
      this.giveUp()
  }

  /** Whether it leads to a state that never existed, as foreign changes have come since the step. */
  get isMixed(): boolean {
    return this.#around.foreign.latest > this.#goal.since
  }

  get isApplying(): boolean {
    return this.#round !== undefined
  }

  add(change: TimedChange): void {
    if (this.#round) this.#round.push(change)
    else this.back.add(change)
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
    const mark = new Mark('undo', this.#around.history, this.#around.history)
    goals.set(mark, this.#goal)
    if (!this.isMixed)
      mark.excuses = (object) =>
        this.#around.isInDocument(object as GObject) || this.#goal.writes.has(object as GObject)
    let hasMoved = false
    withCause(mark, () =>
      batch(() => {
        const round = (this.#round = [])
        try {
          transact(() => {
            // Setters and the handlers of lists run at once, and the rules must hold at the end.
            for (let turn = 0; turn < MOST_ROUNDS && this.#takeBack(); turn++) hasMoved = true
            if (hasMoved) this.#spareOutsiders()
            this.#around.catchUp()
          })
        } catch (error) {
          if (this.#rounds > 0) this.giveUp()
          throw error
        } finally {
          this.#round = undefined
        }
        for (const change of round) this.back.add(withAuthor(change, this.#goal))
        for (const object of this.#leavers.splice(0)) this.back.addDeparture(object)
        if (this.#rounds++ > 0) return
        this.#finishFirstRound()
        onTaken?.()
      }),
    )
    if (this.#rounds >= MOST_ROUNDS) this.giveUp()
    return hasMoved
  }

  /** What has not been taken back stays. */
  giveUp(): void {
    for (const store of this.#rest.splices.keys()) this.#leave(store)
    this.#rest.writes.clear()
    if (this.#rounds > 0) this.#rounds = MOST_ROUNDS
  }

  #finishFirstRound(): void {
    const { back } = this
    const outside = [...back.writes.keys(), ...back.splices.keys()].filter(
      (each) => !this.#around.isInDocument(each),
    )
    for (const object of outside) back.addDeparture(object)
    // An effect whose old result has come back may have other inputs by now.
    for (const { job } of this.isMixed ? this.#goal.allWrites() : []) {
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
    if (!this.isMixed || !change.isResponse) return false
    if (change.job) return true
    return isWrite(change) && this.#around.foreign.writeAfter(change, this.#goal.since)?.isResponse === true
  }

  #takeBack(): boolean {
    const { foreign } = this.#around
    this.#around.catchUp()
    const writes = this.#rest.allWrites().filter((write) => {
      // Do not restore an object that has left the document. Its bindings would copy the restored value back in.
      const isOutOfReach =
        foreign.overwrote(write) || (this.#rounds > 0 && !this.#around.isInDocument(write.object))
      const differs = !isOutOfReach && !fieldOf(write).isSame(fieldOf(write).read(write.object), write.old)
      if (!differs) this.#rest.drop(write)
      return differs
    })
    const stores = [...this.#rest.splices.keys()]
    if (stores.some((store) => (store as ListStore).$isChanging)) refuseInHandler('An undo or redo')
    for (const store of stores) this.#align(store)
    this.#restore(writes)
    for (const store of stores) {
      this.#around.catchUp()
      this.#align(store)
      applyChanges(invert(this.#rest.splices.get(store) ?? []))
    }
    return writes.length + stores.length > 0
  }

  #align(store: SplicedList): void {
    const splices = this.#rest.splices.get(store)
    if (!splices || stillFit(store as ListStore, splices, this.#around.foreign)) return
    // The list may end up other than the older steps left it, even if no foreign change has touched it.
    if (!this.#around.foreign.hasShifted(store, splices[0]!.time)) this.#around.foreign.shift(store)
    this.#rest.splices.delete(store)
    for (const splice of mapSplices(store as ListStore, splices, this.#around.foreign)) this.#rest.add(splice)
  }

  /** In their first order, so that objects notify as they did then. A setter may refuse a value until another is in place. */
  #restore(writes: readonly TimedWrite[]): void {
    const restore = (write: TimedWrite): void => {
      const { object, property, old: value } = write
      const old = fieldOf(write).read(object)
      const isHeard = this.#around.isInDocument(object)
      applyChanges([{ object, property, old, value }])
      if (!isHeard) this.#round!.push({ object, property, old, value, time: nextTime() })
    }
    const isRefused = (write: TimedWrite): boolean => {
      try {
        restore(write)
        return false
      } catch {
        return true
      }
    }
    for (let left = writes; left.length > 0;) {
      const refused = left.filter(isRefused)
      if (refused.length === left.length) return runAll(refused, restore)
      left = refused
    }
  }

  /** An object may have come in mid-transaction, in a state that breaks its rules. Outside, it stays as it was. */
  #spareOutsiders(): void {
    const broken = [...this.#goal.writes.keys()].filter(
      (each) => internalsOf(each).hasRules && !followsRules(each),
    )
    if (broken.length === 0) return
    this.#around.sweep()
    const outsiders = new Set(broken.filter((object) => !this.#around.isInDocument(object)))
    const made = new Step()
    for (const change of this.#round!) if (outsiders.has(change.object)) made.add(change)
    this.#restore(made.allWrites())
  }

  /** Keeps the state of an object that this undo has taken out of the document. */
  addDeparture(object: GObject): void {
    if (!this.#round) this.back.addDeparture(object)
    else this.#leavers.push(object)
  }
}
