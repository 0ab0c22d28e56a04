import { checkFunction } from '../../base/arguments.js'
import { checkClass } from '../../base/classes.js'
import { fail } from '../../base/errors.js'
import { runAll, runThen } from '../../base/failures.js'
import type { ClassOf, GObject } from '../../core.js'
import { registerBuiltIn } from '../../object/class/registry.js'
import { Phase, Task } from '../../tracking/scheduler.js'
import { transact } from '../../transaction/transact.js'
import { isInstance, showMismatch } from '../../types/instances.js'
import type { Edit } from '../diff.js'
import type { ListModel } from '../list-model.js'
import { ListView, type ListViewOptions } from './list-view.js'
import { planInSourceOrder, type Pass } from './pass.js'
import type { Entry } from './source-tracker.js'

/** One object for each row of a list, made once and disposed when the row goes or the view is disposed. */
export class MappedList<T extends GObject = GObject, Result extends GObject = GObject> extends ListView<
  T,
  Result
> {
  readonly #map: (item: T) => Result
  /** The results of rows that have gone. They wait for the change to settle, as the row may only be moving. */
  readonly #spare = new Map<T, Result[]>()
  /** The results that `map` constructed. Any other, such as the item or its child, is not the view's to dispose. */
  readonly #own = new WeakSet<Result>()
  readonly #disposal = new Task(Phase.update, 'MappedList', () =>
    // A row that was removed only in a preview may have returned.
    runThen(
      () => this.$touch([]),
      () => this.#disposeSpare(),
    ),
  )

  static {
    registerBuiltIn(this, 'GMappedList')
  }

  constructor(
    source: ListModel<T>,
    itemClass: ClassOf<Result>,
    map: (item: T) => NoInfer<Result>,
    options: Omit<ListViewOptions, 'track'> = {},
  ) {
    const where = 'new MappedList()'
    checkClass(where, itemClass)
    checkFunction(where, map)
    super(where, source, itemClass)
    this.#map = map
    this.$start(where, options, { signal: 'object' })
  }

  /** Tries again for the rows that have no result because `map` threw. */
  refresh(): void {
    this.$revise((entries) => this.$touch(entries.filter((entry) => !entry.result)))
  }

  /** @internal */
  override $plan(pass: Pass<T>): Edit<Entry<T>>[] {
    for (const entry of pass.removed) this.#setAside(entry)
    for (const entry of pass.touched) {
      try {
        entry.result ??= this.#spare.get(entry.item)?.pop() ?? this.#resultFor(entry.item)
        entry.isShown = true
      } catch (error) {
        pass.report(error)
      }
    }
    return planInSourceOrder(pass, pass.touched)
  }

  /** @internal */
  override $end(entries: readonly Entry<T>[]): void {
    for (const entry of entries) this.#setAside(entry)
  }

  #resultFor(item: T): Result {
    // A result outlives a failed transaction if its row does, so how it was set up must not go back.
    const result = transact(
      (transaction) => {
        const mapped = this.#map(item)
        if (transaction.hasMade(mapped)) this.#own.add(mapped)
        return mapped
      },
      { setsUp: true, checksIn: 'constructor' },
    )
    if (isInstance(result, this.itemClass)) return result
    const [expected, got] = [this.itemClass.gtype.name, showMismatch(result, this.itemClass)]
    fail('invalid-argument', `A MappedList expects map to return an instance of ${expected}, got ${got}`)
  }

  #setAside({ item, result }: Entry<T>): void {
    if (!result) return
    const others = this.#spare.get(item)
    if (others) others.push(result as Result)
    else this.#spare.set(item, [result as Result])
    this.#disposal.request()
  }

  #disposeSpare(): void {
    const results = [...this.#spare.values()].flat().filter((result) => this.#own.has(result))
    this.#spare.clear()
    runAll(results, (result) => result.dispose())
  }
}
