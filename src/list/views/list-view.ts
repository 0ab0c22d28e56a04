import { checkOptions, type OptionKinds } from '../../base/arguments.js'
import { fail } from '../../base/errors.js'
import { addFailure, combine, runAll, type Failures } from '../../base/failures.js'
import { lifetimeOf } from '../../base/lifetime.js'
import { changing } from '../../base/seams.js'
import { asOneChange } from '../../base/settling.js'
import type { AbortSignalLike, ClassOf, GObject } from '../../core.js'
import { batching } from '../../object/instance/batch.js'
import { Phase, Task } from '../../tracking/scheduler.js'
import { checkSource } from '../checks.js'
import type { Edit } from '../diff.js'
import { ListModel } from '../list-model.js'
import { pushSplice } from '../splice-log.js'
import { Doubts } from './doubts.js'
import type { Pass } from './pass.js'
import { Rows } from './rows.js'
import { EntryReads, SourceTracker, type Entry } from './source-tracker.js'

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
 */
export abstract class ListView<T extends GObject, Shown extends GObject = T> extends ListModel<Shown> {
  readonly #source: ListModel<T>
  readonly #tracker: SourceTracker<T>
  readonly #rows = new Rows<T>()
  /** The views on this one that wait for its pass to end, so as to take all its edits at once. */
  readonly #followers = new Set<() => void>()
  readonly #resume = (): void => this.#catchUp()
  /** Set under `track`. */
  #laterPass: Task | undefined
  /** The batch that is notifying, and how many items it has told of. */
  #delivery: { readonly id: number; count: number } | undefined
  #isUpdating = false
  #isPublishing = false
  #needsPass = false

  static {
    this.register('GListView', { abstract: true })
  }

  /** @param shownClass For a view whose rows are not the source's items. It does not listen to those. */
  constructor(where: string, source: ListModel<T>, shownClass?: ClassOf<Shown>) {
    const { itemClass } = checkSource(where, source)
    super(shownClass ?? (itemClass as ClassOf<unknown> as ClassOf<Shown>))
    this.#source = source
    this.#tracker = new SourceTracker(shownClass ? undefined : () => this.#hearItem())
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
    if (options.track) this.#laterPass = new Task(Phase.update, this.gtype.name, this.#resume)
    this.onDispose(() => {
      const entries = this.#tracker.release()
      this.$end?.(entries)
    })
    try {
      source.connect('items-changed', (_, at, removed, added) => this.#hearSource(at, removed, added), {
        owner: this,
      })
      this.onDispose(source.onDispose(resource.release))
      this.#tracker.splice(0, 0, source.$items.slice())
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
    return this.#laterPass !== undefined
  }

  /** @internal Runs the view's function for an entry. Under `track`, a change of what it reads touches the entry. */
  $judge<R>(entry: Entry<T>, action: () => R): R {
    if (!this.#laterPass || this.isDisposed) return action()
    entry.reads ??= new EntryReads(() => {
      this.#tracker.touch(entry)
      this.#laterPass!.request()
    })
    return entry.reads.follow(action)
  }

  /** @internal In a transaction: these entries are to be judged again if it fails. */
  $doubt(entries: Iterable<Entry<T>>): void {
    const doubts = this.#doubts()
    if (doubts) for (const entry of entries) doubts.entries.add(entry)
  }

  #doubts(): Doubts<T> | undefined {
    const undoables = changing.journal?.undoables
    if (undoables?.has(this) === false)
      undoables.set(this, new Doubts<T>(this, (entries) => this.$touch(entries)))
    return undoables?.get(this) as Doubts<T> | undefined
  }

  /** @internal */
  $touch(entries: Iterable<Entry<T>>): void {
    for (const entry of entries) this.#tracker.touch(entry)
    this.#catchUp()
  }

  /** @internal Tries a new predicate or compare on the entries. Unless `attempt` throws, a pass follows. */
  $revise(attempt: (entries: Entry<T>[]) => void): void {
    const wasUpdating = this.#isUpdating
    const tryIt = (): void => {
      this.#isUpdating = true
      try {
        // The entries hold still for a pass that is planning.
        if (!wasUpdating || this.#isPublishing) this.#tracker.applySplices()
        attempt(this.isDisposed ? [] : this.#tracker.entries.slice())
        this.#needsPass = true
      } finally {
        this.#isUpdating = wasUpdating
      }
    }
    asOneChange(() => runAll([tryIt, this.#resume], (step) => step()))
  }

  #hearSource(position: number, removed: number, added: number): void {
    const source = this.#source
    const items = source.$items
    const known = this.#tracker.length
    // It does not add up if an earlier emission was stopped, or this one was made by hand.
    if (position + removed > known || known - removed + added !== items.length)
      this.#tracker.splice(0, known, items.slice())
    else this.#tracker.splice(position, removed, items.slice(position, position + added))
    if (source instanceof ListView && source.#isPublishing) source.#followers.add(this.#resume)
    else this.#catchUp()
  }

  #hearItem(): void {
    const { delivery } = batching
    if (delivery === undefined) return this.#catchUp()
    if (this.#delivery?.id !== delivery.id) this.#delivery = { id: delivery.id, count: 0 }
    const count = ++this.#delivery.count
    if (count < MOST_SINGLE_PASSES) this.#catchUp()
    else if (count === MOST_SINGLE_PASSES) delivery.due.push({ release: () => this.#endDelivery() })
  }

  #endDelivery(): void {
    this.#delivery = undefined
    this.#catchUp()
  }

  #catchUp(): void {
    if (!this.#isUpdating) asOneChange(() => this.#runPasses())
  }

  #runPasses(): void {
    let failures: Failures
    const report = (error: unknown): void => void (failures = addFailure(failures, error))
    this.#isUpdating = true
    try {
      for (let passes = 0; !this.isDisposed && (this.#needsPass || this.#tracker.hasChanges); passes++) {
        if (passes === MAX_PASSES) {
          fail('emission-loop', `${this.gtype.name} updated ${MAX_PASSES} times without settling`)
        }
        this.#pass(report)
      }
    } catch (error) {
      report(error)
    } finally {
      this.#isUpdating = this.#isPublishing = false
    }
    if (failures) throw combine(failures)
  }

  #pass(report: (error: unknown) => void): void {
    const source = this.#tracker
    this.#needsPass = false
    source.applySplices()
    const { touched, moved, removed } = source.take()
    this.$doubt(touched)
    const edits = this.$plan!({ touched, moved, removed, source, rows: this.#rows, report })
    if (this.isDisposed || edits.length === 0) return
    this.#isPublishing = true
    const doubts = this.#doubts()
    for (const { position, removed, added } of edits) {
      const items = added.map((entry) => (entry.result ?? entry.item) as Shown)
      if (doubts)
        pushSplice(doubts.splices, {
          position,
          removed: this.$items.slice(position, position + removed),
          added: items,
        })
      try {
        this.$publish(position, removed, items)
      } catch (error) {
        report(error)
      }
    }
    this.#isPublishing = false
    if (this.#followers.size === 0) return
    const followers = [...this.#followers]
    this.#followers.clear()
    try {
      runAll(followers, (resume) => resume())
    } catch (error) {
      report(error)
    }
  }
}
