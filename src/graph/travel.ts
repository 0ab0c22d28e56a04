import { runAll } from '../base/failures.js'
import { transaction, type GObject } from '../core.js'
import type { ListStore } from '../list/index.js'
import { inverseOf, pushSplice, type Splice } from '../list/splice-log.js'
import { restoreItems, type Field } from './state.js'
import { Step } from './step.js'

/** How often handlers and bindings may lead away from the goal before they have their way. */
const MOST_ROUNDS = 20

type Write = readonly [object: GObject, field: Field, value: unknown]

/**
 * One undo or redo. Handlers, bindings and effects answer it as they would any change, and may lead away from
 * the state that it restores. So it hears them, and puts right what they changed.
 */
export class Travel {
  /** The way from the goal to where it began. */
  readonly back = new Step()
  readonly #goal: Step
  /** For each store, the splices that part it from the goal. */
  readonly #splices = new Map<ListStore, Splice<GObject>[]>()
  #rounds = 0

  /** @param isHeard Whether the changes of an object will be passed on to it. */
  constructor(goal: Step, isHeard: (object: GObject) => boolean) {
    this.#goal = goal
    for (const [store, splices] of goal.splices) this.#splices.set(store, [...splices])
    for (const store of goal.contents.keys()) if (!isHeard(store)) this.back.keepContents(store)
  }

  /** Takes a change that was made on the way. */
  addSplice(store: ListStore, splice: Splice<GObject>): void {
    this.back.addSplice(store, splice)
    if (this.#goal.contents.has(store)) return
    if (!this.#splices.has(store)) this.#splices.set(store, [])
    pushSplice(this.#splices.get(store)!, splice)
  }

  /**
   * Restores all that differs from the goal, as one transaction. Returns false if nothing did.
   * @param catchUp Hands over the changes that have been heard so far.
   */
  advance(catchUp: () => void): boolean {
    if (this.#rounds++ >= MOST_ROUNDS) return false
    let hasMoved = false
    transaction(() => {
      // Setters and the handlers of lists run at once, and the rules must hold at the end.
      for (let round = 0; round < MOST_ROUNDS && this.#restore(catchUp); round++) hasMoved = true
    })
    return hasMoved
  }

  #restore(catchUp: () => void): boolean {
    catchUp()
    const writes = this.#differences()
    // The values come first, so that a list's views place its items by them.
    this.#restoreValues(writes)
    let hasMoved = writes.length > 0
    for (const [store, items] of this.#goal.contents) hasMoved = restoreItems(store, items) || hasMoved
    for (const [store, splices] of this.#splices) {
      catchUp()
      if (splices.length === 0) continue
      store.$spliceAll(splices.map(inverseOf).reverse())
      hasMoved = true
    }
    return hasMoved
  }

  #differences(): Write[] {
    const writes: Write[] = []
    for (const step of [this.#goal, this.back]) {
      for (const [object, fields] of step.values) {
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
    const restore = ([object, field, value]: Write): void => field.restore(object, value)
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
