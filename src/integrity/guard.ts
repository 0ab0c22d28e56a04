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
import { RuleError, type GObject } from '../core.js'
import { DocumentIndex } from '../document/document-index.js'
import { fieldOf } from '../document/fields.js'
import type { Graph } from '../document/graphs.js'
import type { IdEntry } from '../document/id-table.js'
import { identifierOf, idOf } from '../document/identity.js'
import { isUndo } from '../document/origins.js'
import type { ReferenceChange } from '../document/reference-table.js'
import type { IndexListener, Subscription } from '../document/subscription.js'
import { Internals } from '../object/instance/internals.js'
import type { Observers } from '../object/storage/observers.js'
import { internalsOf, valuesOf } from '../object/storage/values.js'
import { checkRules } from '../rules/evaluate.js'
import { isSuspended, UNIQUE_ID, type RulePolicy } from '../rules/policy.js'
import type { RuleListener, RuleWatch } from '../rules/rule-watch.js'
import { captureReads } from '../tracking/reads.js'
import { Phase, Task } from '../tracking/scheduler.js'
import { Trigger } from '../tracking/source.js'
import { isWrite, type Change } from '../transaction/change.js'
import { changing } from '../transaction/open.js'
import { transact, type ProblemCollector, type Transaction } from '../transaction/transact.js'
import { IdAnswers, ObjectAnswers } from './answers.js'
import { graphError, Removals } from './removals.js'

const NOTHING: ReadonlySet<GObject> = new Set()

/** Empties the notes, until the transaction fails. A dry run must leave them to the one around it. */
function tickOff(notes: Set<GObject>): void {
  for (const each of notes) setMember(notes, each, false)
}

/** The caller may have changed another object, so the error says which one this is. */
function checkNamed(object: GObject): void {
  try {
    checkRules(object)
  } catch (error) {
    const id = idOf(object)
    if (error instanceof RuleError && id !== undefined) error.message += ` (id ${show(id)})`
    throw error
  }
}

export class Guard implements IndexListener, Graph {
  /** What the guarded objects hold. It holds no reference to the graph, so a removed object does not leak it. */
  readonly token = { isLive: true }
  readonly index: DocumentIndex
  readonly hearsEverySweep = true
  readonly rules: RuleListener = { onDue: () => this.#request(), onRead: (each) => this.#guard(each) }
  readonly holders = new ObjectAnswers()
  readonly referrers = new ObjectAnswers()
  readonly found = new IdAnswers()
  /** Changes with each transaction that the graph accepts. */
  readonly #revision = new Trigger('an ObjectGraph')
  readonly #tokens = [this.token]
  readonly #subscription: Subscription
  readonly #removals: Removals
  #ruleWatch!: RuleWatch
  /** Those that were in the graph once. A reference to any other object outside is left alone. */
  readonly #gone = new WeakSet<GObject>()
  /** The same, for those whose leaving may yet be taken back. */
  readonly #leaving = new Set<GObject>()
  /** Those that have come since the last transaction that succeeded. */
  readonly #newcomers = new Set<GObject>()
  readonly #maybeDangling = new Set<GObject>()
  /** Those that had left when a reference to them was written. This turns a removal into a refusal. */
  readonly #writtenDangling = new Set<GObject>()
  readonly #duplicates = new Set<IdEntry>()
  readonly #check = (transaction: Transaction, problems?: ProblemCollector): void =>
    this.token.isLive ? asOneChange(() => this.#checkAll(transaction, problems)) : undefined
  // After a failed transaction, or a change that none could cover, such as a `notify` by hand.
  readonly #tidy = new Task(Phase.update, 'ObjectGraph', () => {
    if (!this.token.isLive) return
    this.index.sweep()
    this.#ruleWatch.follow()
    this.#acceptComings()
    empty(this.#duplicates)
    empty(this.#writtenDangling)
    if (this.#takeDangling(false).size > 0) transact((transaction) => transaction.beforeEnd.add(this.#check))
  })

  constructor(root: GObject) {
    this.#subscription = DocumentIndex.subscribe(root, this)
    this.index = this.#subscription.index
    this.#removals = new Removals(this.index)
  }

  /** Throws if the graph does not keep the promises as it is. */
  start(): void {
    transact((transaction) => {
      this.#ruleWatch = this.index.watchRules()
      for (const object of this.index.objects()) this.came(object)
      for (const entry of this.index.ids().duplicates()) this.#duplicates.add(entry)
      this.#check(transaction)
    })
  }

  stop(): void {
    this.token.isLive = false
    this.#subscription.stop()
    this.found.clear()
    for (const notes of [this.#newcomers, this.#leaving, this.#maybeDangling, this.#duplicates]) empty(notes)
    this.#revision.change()
  }

  readRevision(): void {
    this.#revision.read()
  }

  readHolderOf(object: GObject): void {
    this.index.sweep()
    this.holders.read(object)
  }

  came(object: GObject): void {
    this.#guard(Internals.observersOf(object))
    this.#newcomers.add(object)
    this.holders.outdate(object)
  }

  left(object: GObject): void {
    this.holders.outdate(object, true)
    // What only a failed transaction brought in was never there.
    if (this.#newcomers.delete(object) && !changing.transaction) return void this.#leaving.delete(object)
    this.#leaving.add(object)
    if (this.index.isReferredTo(object)) this.#maybeDangling.add(object)
  }

  changed(change: Change, isInside: boolean): void {
    if (!isInside) return
    this.#request()
    const moved = (child: GObject): void => this.holders.outdate(child)
    if (!isWrite(change)) for (const rows of [change.removed, change.added]) rows.forEach(moved)
    else if (!fieldOf(change).isReference)
      for (const value of [change.old, change.value]) fieldOf(change).forEachObject(value, moved)
  }

  idChanged(entry: IdEntry): void {
    this.found.update(entry)
    if (entry.objects.length > 1) this.#duplicates.add(entry)
  }

  referenceChanged({ target, how, isTransient }: ReferenceChange): void {
    if (!isTransient) this.referrers.outdate(target, how === 'left')
    if (how === 'left' || how === 'overwritten' || this.index.holds(target) || !this.#hasLeft(target)) return
    this.#request()
    this.#maybeDangling.add(target)
    // To clear it would drop what the caller has just written, or with `remove` added. An undo has no caller to tell.
    const isAdded = !isTransient && !this.#leaving.has(target)
    if ((how === 'written' || isAdded) && !isUndo(causes.current))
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

  /** Makes each change of an object a transaction. */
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

  #followRemovals(policy: RulePolicy): void {
    const all = new Set<GObject>()
    for (let fresh; (fresh = this.#takeDangling()).size + all.size > 0;) {
      for (const target of fresh) all.add(target)
      const left = new Set([...fresh].filter((target) => !this.#writtenDangling.has(target)))
      // Removals go first, since a referrer that leaves has no say.
      if (this.#removals.removeReferrers(left, policy)) continue
      for (const target of all) if (this.index.has(target)) all.delete(target)
      this.#removals.clearReferences(all, this.#writtenDangling, policy)
      all.clear()
    }
    tickOff(this.#writtenDangling)
  }

  /** @param problems Hears every problem, where otherwise the first is thrown. */
  #checkAll(transaction: Transaction, problems?: ProblemCollector): void {
    const cause = causes.current
    this.index.sweep()
    try {
      if (this.#maybeDangling.size + this.#writtenDangling.size > 0)
        withCause(isUndo(cause) ? cause.lasting() : cause, () => this.#followRemovals(transaction.policy))
    } catch (error) {
      if (!problems) throw error
      problems.add(error)
    }
    this.#checkIds(problems)
    withFreshViews(() => this.#checkRules(transaction, problems))
    if (problems) return
    transaction.beforeEnd.delete(this.#check)
    if (transaction.outer) return this.#request()
    this.#ruleWatch.follow()
    this.#acceptComings()
    this.#revision.change()
  }

  #checkIds(problems: ProblemCollector | undefined): void {
    for (const entry of this.#duplicates) {
      const { objects, scope, id } = entry
      if (objects.length < 2 || objects.every((object) => isSuspended(valuesOf(object), UNIQUE_ID))) {
        if (!problems) this.#duplicates.delete(entry)
        continue
      }
      const [first, second] = objects as [GObject, GObject]
      const error = graphError(this.index, 'identifier', (path, isNew) => {
        const places = [first, second].map((object) => `${path(object)}${isNew(object) ? ' (new)' : ''}`)
        return `Two objects of ${scope.name} have the id ${show(id)}: ${places.join(' and ')}`
      })
      Object.assign(error, { property: identifierOf(internalsOf(second).classInfo())!.property.key })
      if (!problems) throw error
      problems.add(error, second, captureReads(() => this.found.read(scope, id, first)).sources)
    }
  }

  /** Untracked, so that no effect sees what is then refused. */
  #checkRules({ ruled, policy, outer }: Transaction, problems: ProblemCollector | undefined): void {
    const watch = this.#ruleWatch
    // The index does not hear of a transient property.
    for (const object of ruled.keys()) if (this.index.has(object)) watch.makeDue(object)
    for (const object of watch.due(!problems)) {
      if (problems) problems.checkRulesOf(object)
      else if (!policy.skipsRulesFor(object)) {
        checkNamed(object)
        // The transaction need not check it again.
        if (!outer && ruled.has(object)) ruled.set(object, false)
      }
    }
    if (problems && outer) watch.spareSoundObjects()
  }
}
