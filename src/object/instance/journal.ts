// What a transaction has changed, and the way back.
import { addFailure, combine, type Failures } from '../../base/failures.js'
import { ids } from '../../signals/handlers.js'
import type { GObject } from '../gobject.js'
import { batch } from './batch.js'
import type { Property } from './property.js'
import { checkRules, followsRules } from './rules.js'

/** Undefined outside a transaction. */
export const changing = { journal: undefined as Journal | undefined }

interface Write {
  readonly object: GObject
  readonly property: Property
  readonly old: unknown
}

/** State other than properties that can go back, such as lists. It does so once the properties have. */
export interface Undoable {
  undo(): void
  /** Takes over from its counterpart in an inner transaction that has succeeded. */
  absorb?(inner: this): void
}

export class Journal {
  readonly undoables = new Map<object, Undoable>()
  readonly #outer = changing.journal
  readonly #firstHandlerId = ids.next
  readonly #writes: Write[] = []
  /** Properties whose class changed them by itself, without telling the old value. */
  readonly #notified: Omit<Write, 'old'>[] = []
  readonly #cleanUps: (() => void)[] = []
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
    this.#writes.push({ object, property, old })
  }

  recordNotify(object: GObject, property: Property): void {
    this.#notified.push({ object, property })
  }

  /** Runs `action` if the transaction fails, once all has gone back. The latest runs first. */
  onRollback(action: () => void): void {
    this.#cleanUps.push(action)
  }

  run<T>(action: () => T): T {
    changing.journal = this
    try {
      const result = action()
      for (const [object, isOwn] of this.#ruled) if (isOwn) checkRules(object)
      if (this.#outer) this.#outer.#absorb(this)
      return result
    } catch (error) {
      throw combine(this.#rollBack(addFailure(undefined, error))!)
    } finally {
      changing.journal = this.#outer
    }
  }

  #absorb(inner: Journal): void {
    for (const write of inner.#writes) this.#writes.push(write)
    for (const notified of inner.#notified) this.#notified.push(notified)
    for (const cleanUp of inner.#cleanUps) this.#cleanUps.push(cleanUp)
    for (const [object, isOwn] of inner.#ruled) if (!this.#ruled.has(object)) this.#ruled.set(object, isOwn)
    for (const [key, undoable] of inner.undoables) {
      const own = this.undoables.get(key)
      if (own) own.absorb?.(undoable)
      else this.undoables.set(key, undoable)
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

    // Last to first, so that a class's setters see only states that they have accepted.
    for (const write of this.#writes.slice().reverse()) restore(write)
    for (const undoable of this.undoables.values()) attempt(() => undoable.undo())
    // Setters and the handlers of lists have run on the way back, and may have written again.
    const origins = firstOfEach(this.#writes)
    for (const write of origins) if (write.property.isKeptElsewhere) restore(write)
    for (const write of firstOfEach(this.#writes)) if (!write.property.isKeptElsewhere) restore(write)
    for (const cleanUp of this.#cleanUps.reverse()) attempt(cleanUp)

    changing.journal = this.#outer
    const isAt = ({ object, property, old }: Write): boolean =>
      property.spec.equals(property.peek(object), old)
    // Listeners must hear of what could not go back.
    const stuck = origins.filter((write) => write.property.isKeptElsewhere && !isAt(write))
    const stayed = notified.filter((each) => isAt(each) && !origins.some((write) => isSame(write, each)))
    for (const { object, property } of [...stuck, ...stayed]) attempt(() => property.notifyByHand(object))
    // A listener that began inside the transaction has started from a value that is gone.
    for (const { object, property } of origins)
      attempt(() => property.notifyNewerThan(object, this.#firstHandlerId))
    return failures
  }
}

const isSame = (a: Write, b: Write): boolean => a.object === b.object && a.property === b.property

function firstOfEach(writes: readonly Write[]): Write[] {
  const seen = new Map<Property, Set<GObject>>()
  return writes.filter(({ object, property }) => {
    const objects = seen.get(property) ?? new Set()
    seen.set(property, objects)
    return objects.size < objects.add(object).size
  })
}

/** Runs `action` as a batch that is all or nothing. */
export function transact<T>(action: () => T): T {
  return batch(() => new Journal().run(action))
}

/** Runs `action`, which builds an object, outside any transaction and without looking at rules. */
export function unrecorded(action: () => void): void {
  const { journal } = changing
  changing.journal = new Journal()
  try {
    action()
  } finally {
    changing.journal = journal
  }
}
