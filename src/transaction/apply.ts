// The one way to put objects into a state. A rollback, an undo, a clone, a load, a draft and a peer's update each make
// a plan, and `applyPlan` carries it out.
//
// Users' code runs on the way: setters, and the handlers of lists. A setter may refuse or adjust a value until another
// is in place, so each value is a goal, which is tried again in a further round while it does not hold. A handler
// answers with changes of its own, which show in the log of the open transaction and may be taken back in turn.
import { runAll } from '../base/failures.js'
import { reading } from '../base/reading.js'
import type { GObject } from '../object/gobject.js'
import type { Property } from '../object/instance/property.js'
import { UNKNOWN } from '../object/storage/observers.js'
import { valuesOf } from '../object/storage/values.js'
import { ChangeLog } from './change-log.js'
import { invert, isWrite, type Assignment, type Change, type Splice } from './change.js'
import { changing } from './open.js'

/** How often handlers and setters may lead away from a goal before they have their way. */
export const MOST_ROUNDS = 20

/** The values and splices to make, in order. Of several values for one property, the last is its goal. */
export type Plan = readonly (Assignment | Splice)[]

export interface PlanOptions {
  /**
   * `'restore'`, the default, puts the very value in place and notifies, and `'silently'` does not notify. `'write'` is
   * as a caller's write, which changes nothing for an equal value. None of them minds the property's access.
   */
  readonly how?: 'restore' | 'silently' | 'write'
  /**
   * Says which of the changes that setters and handlers make are taken back. Without it, they stay. One that it
   * passes over ends the work on that property or list.
   */
  readonly takesBack?: (change: Change) => boolean
  /** In place of `MOST_ROUNDS`. */
  readonly mostRounds?: number
  /** Runs after each round. What it changes counts as a handler's change. */
  readonly afterRound?: (() => void) | undefined
  /** Takes what setters and handlers throw. Without it, that is thrown once all else is done. */
  readonly onError?: ((error: unknown, step: Assignment | Splice) => void) | undefined
}

export interface Applied {
  /** All that has changed, in order, with what setters and handlers changed in answer. Empty outside a transaction. */
  readonly changes: readonly Change[]
  /** The values that setters have refused or adjusted. */
  readonly lacking: readonly Assignment[]
  /** The splices that are left between a list's goal and the list, since handlers have kept changing it. */
  readonly unsettled: readonly Splice[]
}

interface Goal {
  step: Assignment
  /** What its last try threw. */
  failure: [error: unknown] | undefined
  /** The number of changes and tries after its last try. Another is of use only once that has grown. */
  triedAt: number
  /** What it had after the last round, if it was lacking then. */
  lastHeld: [value: unknown] | undefined
  isAbandoned: boolean
}

/** A computed property's setter writes others, also those behind accessors. Their setters may write plain ones. */
const turnOf = ({ step: { property } }: Goal): number =>
  property.spec.$isComputed ? 0 : property.hasCustomAccessors ? 1 : 2

const heldBy = ({ object, property }: Assignment): unknown =>
  property.hasCustomAccessors ? property.peek(object) : valuesOf(object)[property.slot]

const isPlain = (step: Assignment | Splice): step is Assignment =>
  isWrite(step) && !step.property.hasCustomAccessors

type Failure = [error: unknown, step: Assignment | Splice]

function store({ object, property, value }: Assignment, { how }: PlanOptions): Goal['failure'] {
  try {
    if (how === 'write') property.write(object, value)
    else property.restore(object, value, how !== 'silently')
    return undefined
  } catch (error) {
    return [error]
  }
}

function report(failures: readonly Failure[], { onError }: PlanOptions): void {
  runAll(failures, ([error, step]) => {
    if (!onError) throw error
    onError(error, step)
  })
}

function changesSince(start: number): Change[] {
  const changes: Change[] = []
  for (let next = start, entry; (entry = changing.transaction?.log[next]); next++)
    if (entry.change) changes.push(entry.change)
  return changes
}

class Applier {
  readonly #options: PlanOptions
  readonly #transaction = changing.transaction
  readonly #start = this.#transaction?.log.length ?? 0
  readonly #firstMade = this.#transaction?.newObjects.all.length ?? 0
  #next = this.#start
  #tries = 0
  readonly #goals = new Map<GObject, Map<Property, Goal>>()
  readonly #allGoals: Goal[] = []
  /** For each list, the splices that lead from its goal to where it is. */
  readonly #detours = new ChangeLog()
  readonly #abandoned: Splice[][] = []
  readonly #failures: Failure[] = []

  constructor(options: PlanOptions) {
    this.#options = options
  }

  run(plan: Plan): Applied {
    this.#follow(plan)
    this.#settle()
    const refused = this.#allGoals.filter(({ failure }) => failure)
    // One refusal may be the cause of the others.
    for (const { failure, step } of this.#options.onError ? refused : refused.slice(0, 1))
      this.#failures.push([failure![0], step])
    report(this.#failures, this.#options)
    return {
      changes: changesSince(this.#start),
      lacking: this.#allGoals
        .filter((goal) => goal.failure ?? !this.#holds(goal.step))
        .map(({ step }) => step),
      unsettled: [...this.#abandoned.flat(), ...this.#detours.allSplices()],
    }
  }

  /** Makes the steps in order. Those that a list's handler made when the plan was recorded are left to that handler. */
  #follow(plan: Plan): void {
    const places = this.#options.takesBack && this.#noteDetours(plan)
    const depth = plan.reduce((least, step) => Math.min(least, step.depth ?? 0), Infinity)
    let run: Splice[] = []
    const endRun = (): void => {
      if (run.length > 0) this.#splice(places ? this.#wayBack(run, places) : run)
      run = []
    }
    for (const step of plan) if (isWrite(step)) this.#goalOf(step).step = step
    for (const step of plan) {
      if (step.depth! > depth) continue
      if (step.object !== run[0]?.object || isWrite(step)) endRun()
      if (isWrite(step)) this.#try(this.#goalOf(step), step)
      else run.push(step)
    }
    endRun()
  }

  /** Returns where each splice of the plan stands among the detours, as the splice that it takes back. */
  #noteDetours(plan: Plan): Map<Splice, [detour: Splice, index: number]> {
    const places = new Map<Splice, [Splice, number]>()
    for (const step of plan.filter((each): each is Splice => !isWrite(each)).reverse()) {
      const [detour] = invert([step]) as [Splice]
      this.#detours.add(detour)
      places.set(step, [detour, (this.#detours.splices.get(step.object)?.length ?? 0) - 1])
    }
    return places
  }

  /** The splices that make `run`. Handlers may have made some of it, or have changed the list further. */
  #wayBack(run: readonly Splice[], places: Map<Splice, [Splice, number]>): Splice[] {
    const detours = this.#detours.splices.get(run[0]!.object) ?? []
    const last = run.map((step) => places.get(step)!).findLast(([detour, index]) => detours[index] === detour)
    return last ? invert(detours.slice(last[1])) : []
  }

  #settle(): void {
    const { mostRounds = MOST_ROUNDS } = this.#options
    let fewest = Infinity
    for (let rounds = 0; rounds < mostRounds;) {
      this.#options.afterRound?.()
      this.#readLog()
      const lacking = this.#allGoals.filter((goal) => this.#isDue(goal))
      const lists = [...this.#detours.splices.keys()]
      const hasMoved = lacking.filter((goal) => this.#hasMoved(goal)).length > 0
      const isCloser = lacking.length > 0 && lacking.length < fewest
      if (lists.length === 0 && !hasMoved && !isCloser) return
      // A round that leaves less to do is free, so any number of setters may wait for each other.
      if (lists.length > 0 || !isCloser) rounds++
      fewest = Math.min(fewest, lacking.length)
      for (const list of lists) this.#splice(invert(this.#detours.splices.get(list) ?? []))
      if (lists.length > 0) for (const goal of lacking) goal.lastHeld = undefined
      for (const goal of [...this.#allGoals].sort((a, b) => turnOf(a) - turnOf(b)))
        if (this.#isDue(goal)) this.#try(goal, goal.step)
    }
  }

  #isDue({ failure, triedAt, step, isAbandoned }: Goal): boolean {
    if (isAbandoned) return false
    return failure !== undefined || (triedAt !== this.#tries + this.#next && !this.#holds(step))
  }

  #holds(step: Assignment): boolean {
    const { property, value } = step
    if (!property.canRestore) return true
    const held = heldBy(step)
    const mayBeEqual = property.hasCustomAccessors || this.#options.how === 'write'
    return Object.is(held, value) || (mayBeEqual && property.spec.equals(held, value))
  }

  /** False if it is where the last round left it, as when its setter adjusts the value or two goals exclude each other. */
  #hasMoved(goal: Goal): boolean {
    const [last, held] = [goal.lastHeld, heldBy(goal.step)]
    goal.lastHeld = [held]
    return !last || !goal.step.property.spec.equals(last[0], held)
  }

  #goalOf(step: Assignment): Goal {
    let goals = this.#goals.get(step.object)
    if (!goals) this.#goals.set(step.object, (goals = new Map<Property, Goal>()))
    let goal = goals.get(step.property)
    if (goal) return goal
    goals.set(
      step.property,
      (goal = { step, failure: undefined, triedAt: -1, lastHeld: undefined, isAbandoned: false }),
    )
    this.#allGoals.push(goal)
    return goal
  }

  #try(goal: Goal, step: Assignment): void {
    goal.failure = store(step, this.#options)
    this.#tries++
    this.#readLog()
    goal.triedAt = step === goal.step ? this.#tries + this.#next : -1
  }

  #splice(splices: readonly Splice[]): void {
    const [first] = splices
    try {
      first?.object.$spliceAll!(splices)
    } catch (error) {
      this.#failures.push([error, first!])
    }
    this.#tries++
    this.#readLog()
  }

  #readLog(): void {
    const { takesBack } = this.#options
    for (let entry; (entry = this.#transaction?.log[this.#next]); this.#next++) {
      const { change } = entry
      // What a constructor has meanwhile done to its own object is never taken back.
      if (!change || !takesBack || entry.constructs! >= this.#firstMade) continue
      if (isWrite(change)) {
        const { object, property, old } = change
        if (old === UNKNOWN || !property.canRestore) continue
        if (takesBack(change)) this.#goalOf({ object, property, value: old })
        else if (!change.isByHand && this.#goals.get(object)?.has(property))
          this.#goalOf(change).isAbandoned = true
      } else if (change.object.$spliceAll) this.#noteSplice(change, takesBack(change))
    }
  }

  #noteSplice(splice: Splice, isTakenBack: boolean): void {
    if (isTakenBack) return this.#detours.add(splice)
    this.#abandoned.push(this.#detours.splices.get(splice.object) ?? [])
    this.#detours.splices.delete(splice.object)
  }
}

/** Makes all steps of a plan, also after one has thrown. Only stores take splices. */
export function applyPlan(plan: Plan, options: PlanOptions = {}): Applied {
  // A framework's watcher may answer a write at once.
  const mayBeAnswered = options.takesBack && (options.afterRound ?? reading.bridges)
  if (mayBeAnswered || !plan.every(isPlain)) return new Applier(options).run(plan)

  // Where no code of a user's runs, the first try is all that it takes.
  const start = changing.transaction?.log.length ?? 0
  const failures: Failure[] = []
  for (const step of plan) {
    const failure = store(step, options)
    if (failure) failures.push([failure[0], step])
  }
  report(failures, options)
  return { changes: changesSince(start), lacking: [], unsettled: [] }
}

/** Runs `round` until it returns false. Handlers answer a transaction after its end, and may undo what it reached. */
export function repeatUntilStable(round: () => boolean): void {
  for (let rounds = 0; rounds < MOST_ROUNDS && round(); rounds++);
}
