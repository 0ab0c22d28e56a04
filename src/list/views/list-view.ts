import { checkOptions, type OptionKinds } from '../../base/arguments.js'
import { sameItems } from '../../base/arrays.js'
import { keepCause } from '../../base/cause.js'
import { fail } from '../../base/errors.js'
import { addFailure, combine, runAll, type Failures } from '../../base/failures.js'
import { lifetimeOf } from '../../base/lifetime.js'
import { asOneChange } from '../../base/settling.js'
import type { AbortSignalLike, ClassOf, GObject } from '../../core.js'
import { Internals } from '../../object/instance/internals.js'
import { Phase, Task } from '../../tracking/scheduler.js'
import { batching } from '../../transaction/batch.js'
import { refreshOnRollback } from '../../transaction/transact.js'
import { checkSource } from '../checks.js'
import type { Edit } from '../diff.js'
import { hearSplices, type Follower } from '../hear-splices.js'
import { isPreviewing, Lag } from '../lag.js'
import { ListModel, type Items } from '../list-model.js'
import type { Pass } from './pass.js'
import { Rows, shownBy } from './rows.js'
import { entryReads, SourceTracker, type Entry } from './source-tracker.js'

const MAX_PASSES = 1000
/** How many of a batch's notifications get a pass each, before the rest share one at its end. */
const MOST_SINGLE_PASSES = 64

/** The options of `FilteredList` and `SortedList`. */
export interface ListViewOptions {
  /** Disposes the view when it aborts. */
  signal?: AbortSignalLike
  /** Also follows whatever else the predicate or compare reads, as `computed` does. */
  track?: boolean
}

/**
 * What the views share. A view notes changes as they come, and catches up in passes: each pass plans its edits,
 * then announces them one by one. What handlers change waits for the next pass.
 * A rule reads the planned rows, after a preview: a pass that announces nothing. The next real one evaluates the same
 * entries again, and announces what the two add up to.
 */
export abstract class ListView<T extends GObject, Shown extends GObject = T> extends ListModel<Shown> {
  readonly #source: ListModel<T>
  readonly #tracker: SourceTracker<T>
  readonly #rows = new Rows<T>()
  readonly #followers = new Set<Follower>()
  readonly #lag = new Lag(() => this.#isBehind)
  /** The entries that previews have evaluated since the last pass. */
  readonly #previewed = new Set<Entry<T>>()
  readonly #resume = (): void => this.#catchUp()
  readonly #reevaluate = (entries: Iterable<Entry<T>>): void => this.$touch(entries)
  readonly #laterPass = new Task(Phase.update, this.gtype.name, this.#resume)
  #isTracked = false
  #isPreview = false
  /** The batch that is notifying, and how many items it has told of. */
  #delivery: { readonly id: number; count: number } | undefined
  #isUpdating = false
  #isPlanning = false
  #isPublishing = false
  #needsPass = false

  static {
    this.register('GListView', { abstract: true })
    Object.defineProperty(this.prototype, '$keepsItems', { value: true })
  }

  /** @param shownClass For a view whose rows are not the source's items. It does not listen to those. */
  constructor(where: string, source: ListModel<T>, shownClass?: ClassOf<Shown>) {
    const { itemClass } = checkSource(where, source)
    super(shownClass ?? (itemClass as ClassOf<unknown> as ClassOf<Shown>))
    this.#source = source
    const review = (): void => {
      // A preview invalidates no reader, so later rules can reuse its result.
      if (!this.#isPreview) this.#lag.review()
    }
    this.#tracker = new SourceTracker(shownClass ? undefined : () => this.#hearItem(), review)
  }

  /** The list that it shows. */
  get source(): ListModel<T> {
    return this.#source
  }

  /** Looks at every item again. Call it after a change that no item's `notify` tells of. */
  abstract refresh(): void

  /** @internal Changes the rows, and returns the edits that tell of it. */
  $plan?(pass: Pass<T>): Edit<Entry<T>>[]

  /** @internal Gets the last entries at disposal. */
  $end?(entries: readonly Entry<T>[]): void

  /** @internal The end of a subclass's constructor, when its fields exist. */
  $start(
    where: string,
    options: ListViewOptions,
    kinds: OptionKinds = { signal: 'object', track: 'boolean' },
  ): void {
    checkOptions(where, options, kinds)
    const lifetime = options.signal && lifetimeOf(options.signal)
    const source = this.#source
    const resource = { release: () => this.dispose() }
    this.#isTracked = options.track === true
    this.onDispose(() => {
      const entries = this.#tracker.release()
      this.#previewed.clear()
      this.#lag.review()
      this.$end?.(entries)
    })
    try {
      this.#listen()
      this.onDispose(source.onDispose(resource.release))
      this.#catchUp()
    } catch (error) {
      this.dispose()
      throw error
    }
    if (options.signal?.aborted) return this.dispose()
    lifetime?.addResource(resource)
    this.onDispose(() => lifetime?.removeResource(resource))
  }

  /** @internal */
  get $isTracked(): boolean {
    return this.#isTracked
  }

  /** @internal Tells `follower` of rows as they are planned, before they are announced. Returns the way to stop. */
  $addFollower(follower: Follower): () => void {
    follower.splice(0, 0, this.#rows.shown<Shown>().slice())
    this.#followers.add(follower)
    return () => this.#followers.delete(follower)
  }

  /** @internal */
  $lag(): Lag {
    return this.#lag
  }

  /** @internal */
  override $visible(): Items<Shown> {
    this.#lag.read()
    if (!isPreviewing() || this.isDisposed) return this.$items
    this.#preview()
    return this.#rows.shown()
  }

  /** @internal Runs the view's function for an entry. Under `track`, a change of what it reads touches the entry. */
  $evaluate<R>(entry: Entry<T>, action: () => R): R {
    if (!this.#isTracked || this.isDisposed) return action()
    // A tracked read would tell effects of values that may be refused.
    if (this.#isPreview) {
      this.$reevaluateOnRollback([entry])
      return action()
    }
    entry.reads ??= entryReads(entry, () => {
      this.#tracker.touch(entry)
      this.#laterPass.request()
    })
    return entry.reads.follow(action)
  }

  /** @internal In a transaction: these entries are to be evaluated again if it fails. */
  $reevaluateOnRollback(entries: Iterable<Entry<T>>): void {
    if (this.#isPreview) return this.#notePreviewed(entries)
    refreshOnRollback(this.#reevaluate, entries)
  }

  #notePreviewed(entries: Iterable<Entry<T>>): void {
    for (const entry of entries) {
      this.#previewed.add(entry)
      entry.isUnfollowed = this.#isTracked
      if (this.#isTracked) entry.suspect()
    }
  }

  /** @internal Follows the changes whose notifications are still held. */
  $catchUp(): void {
    if (this.#source instanceof ListView) this.#source.$catchUp()
    if (this.#isBehind) this.#tracker.suspects.take(this.#reevaluate)
  }

  /** @internal */
  $touch(entries: Iterable<Entry<T>>): void {
    for (const entry of entries) this.#tracker.touch(entry)
    this.#catchUp()
  }

  /** @internal Tries a new predicate or compare on the entries. Unless `attempt` throws, a pass follows. */
  $revise(attempt: (entries: Entry<T>[]) => void): void {
    const [wasUpdating, wasPlanning] = [this.#isUpdating, this.#isPlanning]
    const tryIt = (): void => {
      this.#isUpdating = this.#isPlanning = true
      try {
        // The entries hold still for a pass that is planning.
        if (!wasPlanning) this.#tracker.applySplices()
        attempt(this.isDisposed ? [] : this.#tracker.entries.slice())
        this.#needsPass = true
      } finally {
        this.#isUpdating = wasUpdating
        this.#isPlanning = wasPlanning
      }
    }
    asOneChange(() => runAll([tryIt, this.#resume], (step) => step()))
  }

  get #isBehind(): boolean {
    if (this.isDisposed) return false
    const { hasChanges, suspects } = this.#tracker
    return hasChanges || suspects.size > 0 || this.#needsPass || this.#isPublishing || this.#rows.isHolding
  }

  #listen(): void {
    const source = this.#source
    const splice = (position: number, removed: number, added: readonly GObject[]): void => {
      this.#tracker.splice(position, removed, added as readonly T[])
      this.#lag.review()
    }
    Internals.forListener('A list view', source)
    if (source instanceof ListView) {
      source.#announceHeld()
      this.onDispose(source.$addFollower({ splice, resume: this.#resume }))
      this.#lag.follow(source.#lag)
      this.onDispose(() => this.#lag.follow(undefined))
      return
    }
    // Not through `items-changed`: a handler connected before the view's could run a rule that reads the view.
    this.onDispose(hearSplices(source, { splice }))
    const hear = (): void => {
      if (!source.$postpone?.(this.#resume)) this.#catchUp()
    }
    source.connect('items-changed', hear, { owner: this })
  }

  #hearItem(): void {
    const { delivery } = batching
    if (delivery === undefined) return this.#catchUp()
    if (this.#delivery?.id !== delivery.id) this.#delivery = { id: delivery.id, count: 0 }
    const count = ++this.#delivery.count
    if (count < MOST_SINGLE_PASSES) return this.#catchUp()
    this.#lag.review()
    if (count === MOST_SINGLE_PASSES) delivery.due.push({ release: keepCause(() => this.#endDelivery()) })
  }

  #endDelivery(): void {
    this.#delivery = undefined
    this.#catchUp()
  }

  #catchUp(): void {
    if (this.#isUpdating) this.#lag.review()
    else asOneChange(() => this.#runPasses())
  }

  /** Keeps a view of this view from updating before this one has. */
  #announceHeld(): void {
    if (this.#rows.isHolding) this.#catchUp()
  }

  #preview(): void {
    if (this.#isPlanning) return
    const [source, tracker, wasUpdating] = [this.#source, this.#tracker, this.#isUpdating]
    if (source instanceof ListView) source.#preview()
    if (!this.#isBehind) return
    tracker.suspects.take((suspects) => {
      for (const entry of suspects) tracker.touch(entry)
      this.#isUpdating = this.#isPreview = true
      try {
        for (let passes = 0; passes < MAX_PASSES && this.#hasWork; passes++) {
          this.#laterPass.request()
          this.#rows.hold()
          // What the view's function throws is for the real pass to report.
          this.#plan(() => {})
        }
      } finally {
        this.#isUpdating = wasUpdating
        this.#isPreview = false
      }
    })
  }

  get #hasWork(): boolean {
    return !this.isDisposed && (this.#needsPass || this.#tracker.hasChanges)
  }

  #runPasses(): void {
    let failures: Failures
    const report = (error: unknown): void => void (failures = addFailure(failures, error))
    this.#isUpdating = true
    try {
      for (let passes = 0; this.#hasWork || (this.#rows.isHolding && !this.isDisposed); passes++) {
        if (passes === MAX_PASSES) {
          fail('emission-loop', `${this.gtype.name} updated ${MAX_PASSES} times without settling`)
        }
        this.#pass(report)
      }
    } catch (error) {
      report(error)
    } finally {
      this.#isUpdating = this.#isPublishing = false
      this.#lag.review()
    }
    if (failures) throw combine(failures)
  }

  #pass(report: (error: unknown) => void): void {
    const attempt = (step: () => void): void => {
      try {
        step()
      } catch (error) {
        report(error)
      }
    }
    const source = this.#source
    if (source instanceof ListView) attempt(() => source.#announceHeld())
    const wasHolding = this.#rows.isHolding
    if (wasHolding) {
      for (const entry of this.#previewed) {
        entry.isUnfollowed = false
        this.#tracker.touch(entry)
      }
      this.#previewed.clear()
    }
    const planned = this.#plan(report)
    const edits = wasHolding ? this.#rows.release() : planned
    if (this.isDisposed || (edits.length === 0 && !wasHolding)) return
    if (!this.#rows.isSameAs(this.$items, edits)) this.#announce(edits, attempt)
    for (const follower of this.#followers) attempt(() => follower.resume?.())
  }

  #announce(edits: readonly Edit<Entry<T>>[], attempt: (step: () => void) => void): void {
    this.#isPublishing = true
    this.#lag.review()
    for (const { position, removed, added } of edits) {
      const items = added.map(shownBy<Shown>)
      // An item that a preview has moved, or hidden, and that is back may have a new entry.
      if (removed === items.length && sameItems(this.$items.slice(position, position + removed), items))
        continue
      attempt(() => this.$publish(position, removed, items))
    }
    this.#isPublishing = false
  }

  #plan(report: (error: unknown) => void): Edit<Entry<T>>[] {
    const source = this.#tracker
    this.#needsPass = false
    this.#isPlanning = true
    try {
      source.applySplices()
      const { touched, moved, removed } = source.take()
      this.$reevaluateOnRollback(touched)
      if (!this.#isPreview) this.#lag.review()
      const edits = this.$plan!({ touched, moved, removed, source, rows: this.#rows, report })
      if (source.suspects.size > 0) for (const entry of touched) source.suspects.clear(entry)
      for (const follower of this.#followers)
        for (const edit of edits) follower.splice(edit.position, edit.removed, edit.added.map(shownBy<Shown>))
      return edits
    } finally {
      this.#isPlanning = false
    }
  }
}
