// What a transaction has changed, and the way back.
import { GObjectError } from '../../base/errors.js'
import { addFailure, combine, type Failures } from '../../base/failures.js'
import { changing, withoutTracking } from '../../base/seams.js'
import { ids } from '../../signals/handlers.js'
import { clock } from '../../tracking/engine.js'
import type { GObject } from '../gobject.js'
import { batch } from './batch.js'
import type { CustomProperty } from './custom-property.js'
import { NewObjects } from './new-objects.js'
import { ITEMS_SLOT } from './observers.js'
import type { Property } from './property.js'
import { checkRules, followsRules } from './rules.js'
import { valuesOf } from './values.js'

const MOST_ROUNDS = 100

interface Place {
  readonly object: GObject
  readonly property: Property
}

interface Write extends Place {
  readonly old: unknown
}

/** State other than properties that can go back, such as lists. It does so once the properties have. */
export interface Undoable {
  /** Runs once in each round of the way back. */
  undo(): void
  /** Whether handlers have changed it since, which calls for a further round. */
  readonly isPending?: boolean
  /** An empty one of its kind. */
  blank?(): Undoable
  /** Takes over from its counterpart in an inner transaction that has ended. */
  absorb?(inner: this, stays: (object: GObject) => boolean): void
  /** Runs when all has gone back, outside the transaction. */
  afterRollback?(): void
}

export class Journal {
  readonly undoables = new Map<object, Undoable>()
  readonly made = new NewObjects()
  readonly #outer = changing.journal
  readonly #firstHandlerId = ids.next
  readonly #writes: Write[] = []
  /** Properties whose class changed them by itself, without telling the old value. */
  readonly #notified: Place[] = []
  /** Properties that follow other state, as a list's count does, and so cannot be written back. */
  readonly #derived: Write[] = []
  /** What constructors wrote to their own objects. */
  readonly #firstValues: Write[] = []
  readonly #cleanUps: { readonly action: () => void; readonly owner: GObject | undefined }[] = []
  /** For each changed object that has rules: whether this transaction answers for them. */
  readonly #ruled = new Map<GObject, boolean>()

  /** Before each change of an object that has rules. */
  answerFor(object: GObject): void {
    if (this.#ruled.has(object)) return
    // What an outer transaction has left broken is for that one to mend.
    let outer = this.#outer
    while (outer && !outer.#ruled.has(object)) outer = outer.#outer
    this.#ruled.set(object, !outer || followsRules(object))
  }

  recordWrite(object: GObject, property: Property, old: unknown): void {
    // An inherited accessor writes through the parent class's property, which has the same slot.
    const own = ownProperty({ object, property })
    const write = { object, property: isSameStorage(own, property) ? own : property, old }
    ;(this.isFirstState(object, [valuesOf(object)[property.slot]]) ? this.#firstValues : this.#writes).push(
      write,
    )
    clock.now++
  }

  /** Whether putting `values` into `object` is the work of its constructor, which a rollback leaves. */
  isFirstState(object: GObject, values: readonly unknown[]): boolean {
    const { made } = this
    if (made.unfinished.has(object)) return true
    if (made.unfinished.size > 0) for (const value of values.flat()) made.finish(value ?? null)
    return false
  }

  recordNotify(object: GObject, property: Property): void {
    clock.now++
    this.#notified.push({ object, property })
  }

  recordDerived(object: GObject, property: Property, old: unknown): void {
    this.#derived.push({ object, property, old })
  }

  /** Runs `action` if the transaction fails, once all has gone back. The latest runs first. */
  onRollback(action: () => void, owner?: GObject): void {
    if (!this.made.unfinished.has(owner)) this.#cleanUps.push({ action, owner })
  }

  /** Like `onRollback`, and also for each transaction around this one. */
  onEveryRollback(action: () => void): void {
    this.onRollback(action)
    this.#outer?.onEveryRollback(action)
  }

  /** @param setUp Given if all that `action` does to the objects that it makes, and to `self`, is to stay. */
  run<T>(action: () => T, setUp?: { self?: GObject | undefined }): T {
    if (setUp?.self) {
      this.made.add(setUp.self)
      this.#ruled.set(setUp.self, false)
    }
    changing.journal = this
    // Outdates the values that an earlier transaction computed aside.
    clock.now++
    try {
      const result = action()
      for (const [object, isOwn] of this.#ruled) if (isOwn) checkRules(object)
      if (this.#outer) this.#outer.#absorb(this, setUp !== undefined)
      return result
    } catch (error) {
      throw combine(withoutTracking(() => this.#rollBack(addFailure(undefined, error)))!)
    } finally {
      changing.journal = this.#outer
    }
  }

  #absorb(inner: Journal, isSetUp: boolean): void {
    const stays = (object: GObject | undefined): boolean =>
      this.made.unfinished.has(object) || (isSetUp && inner.made.all.has(object))
    for (const object of inner.made.all) this.made.all.add(object)
    for (const write of inner.#firstValues) if (!isSetUp) this.#firstValues.push(write)
    for (const write of inner.#writes) (stays(write.object) ? this.#firstValues : this.#writes).push(write)
    for (const notified of inner.#notified) this.#notified.push(notified)
    for (const cleanUp of inner.#cleanUps) if (!stays(cleanUp.owner)) this.#cleanUps.push(cleanUp)
    for (const [object, isOwn] of inner.#ruled) if (!this.#ruled.has(object)) this.#ruled.set(object, isOwn)
    this.#absorbLists(inner, stays)
  }

  #absorbLists(inner: Journal, stays: (object: GObject) => boolean): void {
    for (const derived of inner.#derived) this.#derived.push(derived)
    for (const [key, undoable] of inner.undoables) {
      if (!this.undoables.has(key)) this.undoables.set(key, undoable.blank?.() ?? undoable)
      const own = this.undoables.get(key)!
      if (own !== undoable) own.absorb?.(undoable, stays)
    }
  }

  #rollBack(earlier: Failures): Failures {
    let failures = earlier
    const attempt = (step: () => void): void => {
      try {
        step()
      } catch (error) {
        failures = addFailure(failures, error)
      }
    }
    const restore = ({ object, property, old }: Write): void => attempt(() => property.restore(object, old))
    const notified = this.#notified.map((each) => ({ ...each, old: each.property.peek(each.object) }))

    this.made.finish()
    // Last to first, so that a class's setters see only states that they have accepted.
    for (const write of this.#writes.slice().reverse()) restore(write)
    const restoreOrigins = (): Write[] => {
      // The setter of a computed property writes others, also those behind accessors, so it goes first.
      for (const write of firstOfEach(this.#writes)) if (write.property.spec.$isComputed) restore(write)
      for (const write of firstOfEach(this.#writes))
        if (write.property.isKeptElsewhere && !write.property.spec.$isComputed) restore(write)
      // Those setters may have written to other properties.
      const origins = firstOfEach(this.#writes)
      for (const write of origins) if (!write.property.isKeptElsewhere) restore(write)
      return origins
    }
    let origins = restoreOrigins()
    // The handlers of lists hear the way back, and what they change in answer goes back in a further round.
    for (let round = 1; ; round++) {
      const written = this.#writes.length
      for (const undoable of this.undoables.values()) attempt(() => undoable.undo())
      if (this.#writes.length > written) origins = restoreOrigins()
      else if (![...this.undoables.values()].some((undoable) => undoable.isPending)) break
      if (round < MOST_ROUNDS) continue
      const message = 'Handlers keep changing the lists that a transaction takes back'
      failures = addFailure(failures, new GObjectError('emission-loop', message))
      break
    }
    // No object is left to break its rules, whoever wrote to it.
    const firstValues = this.#firstValues.splice(0)
    const broken = new Set(firstValues.map(({ object }) => object))
    for (const object of broken) if (!this.#ruled.get(object) || followsRules(object)) broken.delete(object)
    for (const write of firstValues.slice().reverse()) if (broken.has(write.object)) restore(write)
    for (const { action } of this.#cleanUps.reverse()) attempt(action)

    changing.journal = this.#outer
    for (const undoable of this.undoables.values()) undoable.afterRollback?.()
    // On its way back a view has seen the outer transaction's values, which may go back too.
    if (this.#outer) this.#outer.#absorbLists(this, () => false)
    const isAt = ({ object, property, old }: Write): boolean =>
      property.spec.equals(property.peek(object), old)
    // Listeners must hear of what could not go back.
    const known = [...origins, ...firstOfEach(this.#derived)]
    const stuck = known.filter((write) => write.property.isKeptElsewhere && !isAt(write))
    const stayed = firstOfEach([...known, ...notified])
      .slice(known.length)
      .filter(isAt)
    const kept = firstOfEach(firstValues).filter(
      ({ object }) => !broken.has(object) && !valuesOf(object)[0].isIdle,
    )
    for (const { object, property } of [...stuck, ...stayed, ...kept])
      attempt(() => property.notifyByHand(object))
    for (const object of this.made.all)
      valuesOf(object as GObject)[0].observers?.sources[ITEMS_SLOT]?.change(true, undefined)
    // A listener that began inside the transaction has started from a value that is gone.
    if (ids.next > this.#firstHandlerId) {
      for (const { object, property } of firstOfEach(known.flatMap(withFollowers)))
        attempt(() => property.notifyNewerThan(object, this.#firstHandlerId))
    }
    return failures
  }
}

const ownProperty = ({ object, property }: Place): Property =>
  valuesOf(object)[0].class.properties[property.slot - 1]!

/** False for a property that an override reaches through `super`. */
const isSameStorage = (a: Partial<CustomProperty>, b: Partial<CustomProperty>): boolean =>
  a.accessors?.get === b.accessors?.get && a.accessors?.set === b.accessors?.set

/** The property as listeners know it, and the computed ones that depend on it. */
function withFollowers(place: Place): Place[] {
  const { object } = place
  const own = ownProperty(place)
  const followers = valuesOf(object)[0].class.followersOf.get(own) ?? []
  return [own, ...followers].map((property) => ({ object, property }))
}

function firstOfEach<T extends Place>(places: readonly T[]): T[] {
  const seen = new Map<Property, Set<GObject>>()
  return places.filter(({ object, property }) => {
    const objects = seen.get(property) ?? new Set()
    seen.set(property, objects)
    return objects.size < objects.add(object).size
  })
}

/** Runs `action` as a batch that is all or nothing. */
export function transact<T>(action: () => T): T {
  return batch(() => new Journal().run(action))
}

/**
 * Runs `action`, which sets up new objects, as a transaction. What it does to them stays if one around it fails.
 * @param self An object whose constructor is running. Its rules are not checked.
 */
export function setUp<T>(action: (made: ReadonlySet<unknown>) => T, self?: GObject): T {
  const journal = new Journal()
  return batch(() => journal.run(() => action(journal.made.all), { self }))
}
