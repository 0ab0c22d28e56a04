import { runAll } from '../base/failures.js'
import { changing } from '../base/seams.js'
import { transaction, type GObject } from '../core.js'
import type { ListStore } from '../list/index.js'
import { inverseOf, pushSplice, type Splice } from '../list/splice-log.js'
import { followsRules } from '../object/instance/rules.js'
import { valuesOf } from '../object/instance/values.js'
import type { Log, Recorder } from './recorder.js'
import { restoreItems, type Field } from './state.js'
import { realign, Step } from './step.js'

/** How often handlers and bindings may lead away from the goal before they have their way. */
const MOST_ROUNDS = 20

type Write = readonly [object: GObject, field: Field, value: unknown]

/**
 * One undo or redo. Handlers, bindings and effects answer it as they would any change, and may lead away from
 * the state that it restores. So it hears them, and puts right what they changed.
 */
export class Travel implements Log {
  /** The way from the goal to where it began. */
  readonly back = new Step()
  readonly #goal: Step
  /** For each store, the splices that part it from the goal. */
  readonly #splices = new Map<ListStore, Splice<GObject>[]>()
  /** The recorder's time at which the positions in those were right. */
  readonly #alignedAt = new Map<ListStore, number>()
  readonly #recorder: Recorder
  #rounds = 0

  constructor(goal: Step, recorder: Recorder) {
    // The splices of a store outside the document may be off, and those on the way would go unheard.
    const outside = [...goal.splices.keys()].filter((store) => !recorder.follows(store))
    this.#goal = outside.length > 0 ? goal.copy() : goal
    this.#recorder = recorder
    for (const store of outside) this.#goal.keepContents(store)
    for (const store of this.#goal.contents.keys())
      if (!recorder.follows(store)) this.back.keepContents(store)
    for (const [store, splices] of this.#goal.splices) {
      this.#splices.set(store, [...splices])
      this.#alignedAt.set(store, goal.since)
    }
  }

  addWrite(object: GObject, field: Field, old: unknown, value: unknown): void {
    this.back.addWrite(object, field, old, value)
  }

  addSplice(store: ListStore, splice: Splice<GObject>, time: number): void {
    this.back.addSplice(store, splice, time)
    if (this.#goal.contents.has(store)) return
    if (!this.#splices.has(store)) {
      this.#splices.set(store, [])
      this.#alignedAt.set(store, time)
    }
    pushSplice(this.#splices.get(store)!, splice)
  }

  /** Restores all that differs from the goal, as one transaction. Returns false if nothing did. */
  advance(): boolean {
    this.#recorder.drainInto(this)
    if (this.#rounds >= MOST_ROUNDS) return false
    if (this.#rounds > 0) this.#recorder.sweepInto(this.back)
    let hasMoved = false
    transaction(() => {
      // What cannot be put right stays, as part of the way back.
      changing.journal!.onRollback(this.back.checkpoint())
      changing.journal!.onRollback(() => (this.#rounds = MOST_ROUNDS))
      // Setters and the handlers of lists run at once, and the rules must hold at the end.
      for (let round = 0; round < MOST_ROUNDS && this.#restore(); round++) hasMoved = true
      if (hasMoved) this.#spareOutsiders()
    })
    if (hasMoved) this.#rounds++
    return hasMoved
  }

  #restore(): boolean {
    this.#recorder.drainInto(this)
    const writes = this.#differences()
    // The values come first, so that a list's views place its items by them.
    this.#restoreValues(writes)
    let hasMoved = writes.length > 0
    for (const [store, items] of this.#goal.contents) hasMoved = restoreItems(store, items) || hasMoved
    for (const store of this.#splices.keys()) hasMoved = this.#reverseSplices(store) || hasMoved
    return hasMoved
  }

  /** An object may have come in mid-transaction, in a state that breaks its rules. Outside, it stays as it was. */
  #spareOutsiders(): void {
    const isBroken = (object: GObject): boolean => valuesOf(object)[0].hasRules && !followsRules(object)
    const broken = [...this.#goal.values.keys()].filter(isBroken)
    if (broken.length === 0) return
    this.#recorder.drainInto(this)
    this.#recorder.sweepInto(this.back)
    for (const object of broken) {
      if (this.#recorder.follows(object)) continue
      this.#restoreValues(
        [...(this.back.values.get(object) ?? [])].map(([field, value]) => [object, field, value]),
      )
    }
  }

  #reverseSplices(store: ListStore): boolean {
    this.#recorder.drainInto(this)
    let splices = this.#splices.get(store)!
    if (splices.length > 0 && this.#recorder.hasShifted(store, this.#alignedAt.get(store)!)) {
      this.#splices.set(store, (splices = realign(store, splices)))
      this.#alignedAt.set(store, this.#recorder.time)
    }
    if (splices.length === 0) return false
    const inverses = splices.map(inverseOf).reverse()
    // Once a store has left the document, nobody hears that its splices are reversed.
    if (!this.#recorder.follows(store)) splices.length = 0
    store.$spliceAll(inverses)
    return true
  }

  #differences(): Write[] {
    const writes: Write[] = []
    for (const step of [this.#goal, this.back]) {
      for (const [object, fields] of step.values) {
        // What has left is free to follow its bindings: held to a value, it would pull the document along.
        if (this.#rounds > 0 && !this.#recorder.follows(object)) continue
        for (const [field, value] of fields) {
          if (step === this.back && this.#goal.values.get(object)?.has(field)) continue
          if (!field.isSame(field.read(object), value)) writes.push([object, field, value])
        }
      }
    }
    return writes.reverse()
  }

  /** A setter may refuse a value until another is in place. */
  #restoreValues(writes: readonly Write[]): void {
    const restore = ([object, field, value]: Write): void => {
      if (!this.#recorder.follows(object)) this.back.addWrite(object, field, field.read(object), value)
      field.restore(object, value)
    }
    const isRefused = (write: Write): boolean => {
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
}
