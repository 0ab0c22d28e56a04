// How an `ObjectGraph` keeps its promises. Every change of a guarded object is a transaction. As changes are stored,
// the guard notes what may have gone wrong: an object that left, an id with two objects, a rule whose reads changed.
// Just before the outermost transaction ends, it follows `onRemove` and looks at those notes, and nothing else.
// Most notes only say where to look, so a failed transaction may leave them behind.
import { causes, withCause } from '../base/cause.js'
import { setMember } from '../base/changing.js'
import { empty } from '../base/collections.js'
import { withFreshViews } from '../base/reading.js'
import { asOneChange } from '../base/settling.js'
import { show } from '../base/show.js'
import type { GObject } from '../core.js'
import { fieldOf } from '../document/fields.js'
import { identifierOf } from '../document/identity.js'
import { isWrite, type Change } from '../object/instance/change.js'
import { Internals } from '../object/instance/internals.js'
import type { Observers } from '../object/instance/observers.js'
import { changing, transact, type Transaction, type Judge } from '../object/instance/transact.js'
import { internalsOf } from '../object/instance/values.js'
import { Phase, Task } from '../tracking/scheduler.js'
import { GraphIndex, type IdEntry, type IndexListener } from './graph-index.js'
import { GraphRules } from './graph-rules.js'
import { isUndo } from './origins.js'
import { graphError, Removals } from './removals.js'
import { SHARED_ID, tolerates } from './tolerance.js'
import { TransientReferences } from './transient-references.js'

const NOTHING: ReadonlySet<GObject> = new Set()

/** Empties the notes, until the transaction fails. One that is only tried must leave them to the one around it. */
function tickOff(notes: Set<GObject>): void {
  for (const each of notes) setMember(notes, each, false)
}

export class Guard implements IndexListener {
  /** What the guarded objects hold. It leads nowhere, so one that has left keeps no graph alive. */
  readonly token = { isLive: true }
  readonly index: GraphIndex
  readonly #tokens = [this.token]
  readonly #rules = new GraphRules(
    () => this.#request(),
    (observers) => this.#guard(observers),
  )
  readonly #removals: Removals
  readonly #transient = new TransientReferences((target) => this.#hasLeft(target))
  /** Those that were in the graph once. A reference to any other object outside is left alone. */
  readonly #gone = new WeakSet<GObject>()
  /** The same, for those whose leaving may yet be taken back. */
  readonly #leaving = new Set<GObject>()
  /** Those that have come since the last transaction that succeeded. */
  readonly #newcomers = new Set<GObject>()
  readonly #maybeDangling = new Set<GObject>()
  readonly #writtenDangling = new Set<GObject>()
  readonly #duplicates = new Set<IdEntry>()
  readonly #check = (transaction: Transaction, judge?: Judge): void =>
    asOneChange(() => this.#checkAll(transaction, judge))
  // After a failed transaction, or a change that none could cover, such as a `notify` by hand.
  readonly #tidy = new Task(Phase.update, 'ObjectGraph', () => {
    this.index.sweep()
    this.#rules.follow()
    this.#acceptComings()
    empty(this.#duplicates)
    empty(this.#writtenDangling)
    if (this.#transient.hasSuspects || this.#takeDangling(false).size > 0)
      transact((transaction) => transaction.beforeEnd.add(this.#check))
  })

  constructor(root: GObject) {
    this.index = new GraphIndex(root, this)
    this.#removals = new Removals(this.index)
  }

  /** Throws if the graph does not keep the promises as it is. */
  start(): void {
    transact((transaction) => {
      this.index.start()
      this.#check(transaction)
    })
  }

  stop(): void {
    this.token.isLive = false
    for (const part of [this.index, this.#rules, this.#removals, this.#transient]) part.stop()
    for (const notes of [this.#newcomers, this.#leaving, this.#maybeDangling, this.#duplicates]) empty(notes)
    this.index.revision.change()
  }

  came(object: GObject): void {
    this.#guard(Internals.observersOf(object))
    this.#newcomers.add(object)
    this.#transient.update(object)
    if (internalsOf(object).hasRules) this.#rules.makeDue(object)
  }

  left(object: GObject): void {
    this.#rules.forget(object)
    this.#removals.forget(object)
    this.#transient.left(object)
    // What only a failed transaction brought in was never there.
    if (this.#newcomers.delete(object) && !changing.transaction) return void this.#leaving.delete(object)
    this.#leaving.add(object)
    if (this.index.isReferredTo(object)) this.#maybeDangling.add(object)
  }

  changed(change: Change): void {
    this.#request()
    if (internalsOf(change.object).hasRules) this.#rules.makeDue(change.object)
    // To clear such a reference would drop what the caller has just written. An undo has no caller to tell.
    if (!isWrite(change) || !fieldOf(change).isReference || isUndo(change.cause)) return
    const old = new Set(fieldOf(change).objectsIn(change.old))
    for (const target of fieldOf(change).objectsIn(change.value))
      if (this.#hasLeft(target) && !old.has(target) && !this.index.holds(target)) this.#noteWritten(target)
  }

  transientReferenceChanged(object: GObject): void {
    for (const target of this.#transient.update(object)) {
      this.#request()
      if (!this.index.holds(target) && !isUndo(causes.current)) this.#noteWritten(target)
    }
  }

  duplicated(entry: IdEntry): void {
    this.#duplicates.add(entry)
  }

  referredOutside(target: GObject): void {
    if (this.#hasLeft(target)) this.#maybeDangling.add(target)
    // Also where the referrer is what has come: `remove` would drop it again without a word.
    if (this.#gone.has(target) && !this.#leaving.has(target) && !isUndo(causes.current))
      this.#noteWritten(target)
  }

  /** This note turns a removal into a refusal, so it goes back with its transaction. */
  #noteWritten(target: GObject): void {
    setMember(this.#writtenDangling, target, true)
  }

  #hasLeft(object: GObject): boolean {
    return this.#leaving.has(object) || this.#gone.has(object)
  }

  /** Outside a transaction, or at the end of one that succeeds. */
  #acceptComings(): void {
    for (const object of this.#leaving) if (!this.index.holds(object)) this.#gone.add(object)
    empty(this.#leaving)
    empty(this.#newcomers)
  }

  #guard(observers: Observers): void {
    if (observers.guards?.includes(this.token)) return
    const others = observers.guards?.filter(({ isLive }) => isLive)
    observers.guards = others?.length ? [...others, this.token] : this.#tokens
  }

  #request(): void {
    changing.transaction?.beforeEnd.add(this.#check)
    this.#tidy.request()
  }

  /** The objects that have left and still have referrers. */
  #takeDangling(isHandled = true): ReadonlySet<GObject> {
    const { index } = this
    index.sweep()
    if (this.#maybeDangling.size === 0) return NOTHING
    for (const target of this.#maybeDangling)
      if (index.has(target) || !index.isReferredTo(target) || !this.#hasLeft(target))
        this.#maybeDangling.delete(target)
    const dangling = new Set(this.#maybeDangling)
    if (isHandled) tickOff(this.#maybeDangling)
    return dangling
  }

  #followRemovals(): void {
    this.index.sweep()
    if (this.#maybeDangling.size > 0) this.#mendReferences()
    if (this.#transient.hasSuspects)
      for (const stale of this.#transient.takeStale((object) => this.index.has(object)))
        this.#removals.clearTransient(stale, this.#writtenDangling)
    tickOff(this.#writtenDangling)
  }

  #mendReferences(): void {
    const all = new Set<GObject>()
    for (let fresh; (fresh = this.#takeDangling()).size + all.size > 0;) {
      for (const target of fresh) all.add(target)
      const left = new Set([...fresh].filter((target) => !this.#writtenDangling.has(target)))
      // Removals go first, since a referrer that leaves has no say.
      if (this.#removals.removeReferrers(left)) continue
      for (const target of all) if (this.index.has(target)) all.delete(target)
      this.#removals.clearReferences(all, this.#writtenDangling)
      all.clear()
    }
  }

  /** @param judge Hears every problem, where otherwise the first is thrown. */
  #checkAll(transaction: Transaction, judge?: Judge): void {
    const cause = causes.current
    const refuse = (error: unknown, object?: GObject): void => {
      if (!judge) throw error
      judge.refuse(error, object)
    }
    try {
      withCause(isUndo(cause) ? cause.lasting() : cause, () => this.#followRemovals())
    } catch (error) {
      refuse(error)
    }
    for (const entry of this.#duplicates) {
      const { values, scope, id } = entry
      if (values.length < 2 || values.every((object) => tolerates(object, SHARED_ID))) {
        if (!judge) this.#duplicates.delete(entry)
        continue
      }
      const [first, second] = values as [GObject, GObject]
      const error = graphError(
        this.index,
        'identifier',
        (path) => `Two objects of ${scope.name} have the id ${show(id)}: ${path(first)} and ${path(second)}`,
      )
      refuse(
        Object.assign(error, { property: identifierOf(internalsOf(values[1]!).classInfo())!.property.key }),
        values[1],
      )
    }
    // The index does not hear of a transient property.
    for (const object of transaction.ruled.keys()) if (this.index.has(object)) this.#rules.makeDue(object)
    const check = (): void => (judge ? this.#rules.judgeAll(judge, !!transaction.outer) : this.#rules.check())
    withFreshViews(check)
    if (judge) return
    transaction.beforeEnd.delete(this.#check)
    if (transaction.outer) return this.#request()
    this.#rules.follow()
    this.#acceptComings()
    this.index.revision.change()
  }
}
