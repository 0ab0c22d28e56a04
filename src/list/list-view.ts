import { checkOptions, refuseArgument } from '../base/arguments.js'
import { refuseForeign } from '../base/copies.js'
import { fail } from '../base/errors.js'
import { addFailure, combine, runAll, type Failures } from '../base/failures.js'
import { lifetimeOf } from '../base/lifetime.js'
import { changing } from '../base/seams.js'
import { asOneChange } from '../base/settling.js'
import type { AbortSignalLike, ClassOf, GObject } from '../core.js'
import type { Edit } from './diff.js'
import { ListModel } from './list-model.js'
import { SourceTracker, type Changes, type Entry } from './source-tracker.js'

const MAX_PASSES = 1000

/** The options of `FilteredList` and `SortedList`. */
export interface ListViewOptions {
  /** Disposes the view when it aborts. */
  signal?: AbortSignalLike
}

function itemClassOf<T extends GObject>(where: string, source: ListModel<T>): ClassOf<T> {
  refuseForeign(where, source)
  if (!(source instanceof ListModel)) refuseArgument(where, 'a ListModel', source)
  if (source.isDisposed) fail('disposed', `${where} cannot follow a disposed ${source.gtype.name}`)
  return source.itemClass
}

/**
 * What filtered and sorted lists share. A view notes changes as they come, and catches up in passes:
 * each pass plans its edits, then announces them one by one. What handlers change waits for the next pass.
 */
export abstract class ListView<T extends GObject> extends ListModel<T> {
  readonly #source: ListModel<T>
  readonly #tracker = new SourceTracker<T>(() => this.#catchUp())
  /** The views on this one that wait for its pass to end, so as to take all its edits at once. */
  readonly #followers = new Set<() => void>()
  readonly #resume = (): void => this.#catchUp()
  #isUpdating = false
  #isPublishing = false
  #needsPass = false

  static {
    this.register('GListView', { abstract: true })
  }

  constructor(where: string, source: ListModel<T>) {
    super(itemClassOf(where, source))
    this.#source = source
  }

  /** The list that it shows. */
  get source(): ListModel<T> {
    return this.#source
  }

  /** Looks at every item again. Call it after a change that no item's `notify` tells of. */
  abstract refresh(): void

  /** @internal Returns the edits that catch up. It reports what users' functions throw, and carries on. */
  $plan?(
    entries: readonly Entry<T>[],
    changes: Changes<T>,
    report: (error: unknown) => void,
  ): Edit<Entry<T>>[]

  /** @internal Whether changes have come in that no pass has taken yet. */
  get $isBehind(): boolean {
    return this.#tracker.hasChanges
  }

  /** @internal The end of a subclass's constructor, when its fields exist. */
  $start(where: string, options: ListViewOptions): void {
    checkOptions(where, options, { signal: 'object' })
    const lifetime = options.signal && lifetimeOf(options.signal)
    const source = this.#source
    const resource = { release: () => this.dispose() }
    this.onDispose(() => this.#tracker.release())
    try {
      source.connect('items-changed', (_, at, removed, added) => this.#hear(at, removed, added), {
        owner: this,
      })
      this.onDispose(source.onDispose(resource.release))
      this.#tracker.splice(0, 0, source.$items)
      this.#catchUp()
    } catch (error) {
      this.dispose()
      throw error
    }
    if (options.signal?.aborted) return this.dispose()
    lifetime?.addResource(resource)
    this.onDispose(() => lifetime?.removeResource(resource))
  }

  /** @internal Tries a new predicate or compare on the entries. Unless `attempt` throws, a pass follows. */
  $revise(attempt: (entries: Entry<T>[]) => void): void {
    const wasUpdating = this.#isUpdating
    this.#tracker.renumber()
    const steps = [
      () => {
        this.#isUpdating = true
        try {
          attempt(this.#tracker.entries.slice())
          this.#needsPass = true
        } finally {
          this.#isUpdating = wasUpdating
        }
      },
      this.#resume,
    ]
    asOneChange(() => runAll(steps, (step) => step()))
  }

  #hear(position: number, removed: number, added: number): void {
    const source = this.#source
    const items = source.$items
    const known = this.#tracker.entries.length
    // It does not add up if an earlier emission was stopped, or this one was made by hand.
    if (position + removed > known || known - removed + added !== items.length)
      this.#tracker.splice(0, known, items)
    else this.#tracker.splice(position, removed, items.slice(position, position + added))
    if (source instanceof ListView && source.#isPublishing) source.#followers.add(this.#resume)
    else this.#catchUp()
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
    this.#needsPass = false
    // The pass may see values that then go back without a word.
    const undoables = changing.journal?.undoables
    if (!undoables?.has(this)) undoables?.set(this, { undo: () => void (this.isDisposed || this.refresh()) })
    const edits = this.$plan!(this.#tracker.entries, this.#tracker.take(), report)
    if (this.isDisposed) return
    this.#isPublishing = true
    for (const { position, removed, added } of edits) {
      const items = added.map((entry) => entry.item)
      try {
        this.$publish(position, removed, items)
      } catch (error) {
        report(error)
      }
    }
    this.#isPublishing = false
    const followers = [...this.#followers]
    this.#followers.clear()
    try {
      runAll(followers, (resume) => resume())
    } catch (error) {
      report(error)
    }
  }
}
