import { checkFunction, refuseArgument } from '../base/arguments.js'
import { sharedEnds } from '../base/arrays.js'
import { refuseForeign } from '../base/copies.js'
import { fail } from '../base/errors.js'
import { runAll, runThen } from '../base/failures.js'
import { asOneChange } from '../base/settling.js'
import type { ClassOf, GObject, Marked } from '../core.js'
import { internalsOf } from '../object/storage/values.js'
import type { Exact } from '../paramspec/inference.js'
import type { Splice } from '../transaction/change.js'
import { changing } from '../transaction/open.js'
import { transact } from '../transaction/transact.js'
import { isInstance, showMismatch } from '../types/instances.js'
import { ChangeQueue, follow, spliceMove, type ListAction, type Move } from './change-queue.js'
import { accepts, checkRange, order, type Compare } from './checks.js'
import { ListModel } from './list-model.js'
import { ParamSpecList, type ListParamOptions } from './list-param.js'

/** Views follow this many splices of a change one by one, and the rest in a single pass. */
const MOST_SINGLE_SPLICES = 64

/**
 * A list that you change, after GLib's GListStore.
 * A change asked for in one of its handlers is checked at once and made when the emission has ended.
 * Its positions mean the items that the handler saw there.
 */
export class ListStore<T = GObject> extends ListModel<T> {
  readonly #queue = new ChangeQueue()
  #postponed: Set<() => void> | undefined

  static {
    this.register('GListStore')
    Object.defineProperty(this.prototype, '$keepsItems', { value: true })
  }

  constructor(itemClass: ClassOf<T>, items: Iterable<NoInfer<T>> = []) {
    super(itemClass)
    this.$fill(this.#admitAll('new ListStore()', items))
  }

  /** A property that holds a store of `itemClass`. Each instance starts with an empty one of its own. */
  static param<T, const O extends ListParamOptions<NoInfer<T>> = ListParamOptions<T>>(
    itemClass: ClassOf<T> | (() => ClassOf<T>),
    options?: Exact<O, ListParamOptions<GObject>>,
  ): Marked<ParamSpecList<T>, O> {
    return new ParamSpecList<T>(ListStore, itemClass, options) as Marked<ParamSpecList<T>, O>
  }

  /** Adds an item at the end. */
  append(item: T): void {
    this.#admit('append()', item)
    this.#refuseSecond('append()', arguments[1])
    this.#request(() => this.#replace(this.$items.length, 0, [item]))
  }

  /** Adds an item before the one at `position`, which may be `nItems`. */
  insert(position: number, item: T): void {
    checkRange('insert()', 'a position', position, this.$items.length)
    this.#admit('insert()', item)
    this.#refuseSecond('insert()', arguments[2])
    this.#splice(position, 0, [item])
  }

  /** Removes the item at `position`. It is not disposed. */
  remove(position: number): void {
    const given: unknown = position
    if (isInstance(given, this.itemClass))
      refuseArgument('remove()', 'a position, as from indexOf(item)', given)
    checkRange('remove()', 'a position', position, this.$items.length - 1)
    this.#splice(position, 1, [])
  }

  /** Empties the list. */
  removeAll(): void {
    this.#request(() => this.#replace(0, this.$items.length, []))
  }

  /** Replaces `removeCount` items at `position` with `items`, in one `items-changed`. */
  splice(position: number, removeCount: number, items: Iterable<T> = []): void {
    // First, since a generator may change the list.
    const admitted = this.#admitAll('splice()', items)
    checkRange('splice()', 'a position', position, this.$items.length)
    checkRange('splice()', 'a count', removeCount, this.$items.length - position)
    this.#splice(position, removeCount, admitted)
  }

  /**
   * Adds an item to a sorted list, after its equals.
   * Returns where it went, or undefined in a handler, where the change has to wait.
   */
  insertSorted(item: T, compare: Compare<T>): number | undefined {
    this.#admit('insertSorted()', item)
    checkFunction('insertSorted()', compare)
    let position: number | undefined
    this.#request(() => {
      position = this.$items.bisect((other) => order(compare, other, item) <= 0)
      this.#replace(position, 0, [item])
    })
    return position
  }

  /** Sorts stably, and announces the range from the first to the last item that moved. */
  sort(compare: Compare<T>): void {
    checkFunction('sort()', compare)
    this.#request(() => {
      const items = this.$items.slice()
      const origins = [...items.keys()].sort((a, b) => order(compare, items[a]!, items[b]!))
      const sorted = origins.map((origin) => items[origin]!)
      const destinations = origins.slice()
      origins.forEach((origin, position) => (destinations[origin] = position))
      this.#queue.record((position) => destinations[position] ?? position)
      const [head, tail] = sharedEnds(items, sorted)
      this.$publish(head, items.length - head - tail, sorted.slice(head, items.length - tail))
    })
  }

  /** @internal Makes the splices one after the other, before any change that a handler asks for in answer. */
  $spliceAll(splices: readonly Splice<unknown>[]): void {
    this.$spliceInTurn(() => splices)
  }

  /** @internal Like `$spliceAll`. It asks for the splices when their turn comes, as the list may change until then. */
  $spliceInTurn(plan: () => readonly Splice<unknown>[]): void {
    this.#request(() =>
      this.#series(plan(), ({ position, removed, added }) =>
        this.#replace(position, removed.length, added as T[]),
      ),
    )
  }

  /** @internal True in its handlers, where a change has to wait. */
  get $isChanging(): boolean {
    return this.#queue.isBusy
  }

  /** @internal See `removeWhere`. */
  $removeWhere(predicate: (item: T) => unknown): void {
    this.#request(() => {
      const runs: { start: number; end: number }[] = []
      this.$items.slice().forEach((item, position) => {
        if (!accepts(predicate, item)) return
        const last = runs.at(-1)
        if (last?.end === position) last.end++
        else runs.push({ start: position, end: position + 1 })
      })
      // From the back, so that no run moves the next.
      this.#series(runs.reverse(), ({ start, end }) => this.#replace(start, end - start, []))
    })
  }

  /** @internal */
  override $postpone(action: () => void): boolean {
    return this.#postponed?.add(action) !== undefined
  }

  #series<S>(splices: readonly S[], make: (splice: S) => void): void {
    let count = 0
    const step = (splice: S): void => {
      if (++count === MOST_SINGLE_SPLICES) this.#postponed = new Set()
      make(splice)
    }
    const end = (): void => {
      const postponed = this.#postponed ?? []
      this.#postponed = undefined
      runAll(postponed, (action) => action())
    }
    runThen(() => runAll(splices, step), end)
  }

  #admit(where: string, item: unknown): void {
    if (isInstance(item, this.itemClass)) return
    refuseForeign(where, item)
    const got = showMismatch(item, this.itemClass)
    fail('invalid-argument', `${where} expects an instance of ${this.itemClass.gtype.name}, got ${got}`)
  }

  /** Called like an array's `push`, a method would drop the other items. The index that `forEach` adds is harmless. */
  #refuseSecond(where: string, extra: unknown): void {
    if (isInstance(extra, this.itemClass))
      fail('invalid-argument', `${where} takes one item: splice() adds several`)
  }

  #admitAll(where: string, items: Iterable<T>): T[] {
    if (typeof items?.[Symbol.iterator] !== 'function') refuseArgument(where, 'an iterable of items', items)
    const copy = Array.from(items)
    for (const item of copy) this.#admit(where, item)
    return copy
  }

  #request(change: ListAction): void {
    const run = (): void => this.#queue.run(this.gtype.name, change)
    const isGuarded =
      !changing.transaction && internalsOf(this).observers()?.guards && internalsOf(this).isGuarded
    asOneChange(isGuarded ? () => transact(run) : run)
  }

  #replace(position: number, removed: number, items: readonly T[]): void {
    this.#queue.record(spliceMove(position, removed, items.length))
    this.$publish(position, removed, items)
  }

  #splice(position: number, count: number, items: readonly T[]): void {
    this.#request((movesSince) => {
      const moves = movesSince()
      if (moves.length === 0) this.#replace(position, count, items)
      else this.#spliceAfter(moves, position, count, items)
    })
  }

  /** Earlier changes may have moved, parted or removed the items that the splice was meant for. */
  #spliceAfter(moves: readonly Move[], position: number, count: number, items: readonly T[]): void {
    const anchor = follow(position, moves)
    const place = anchor < 0 ? ~anchor : anchor
    const doomed = Array.from({ length: count }, (_, offset) => follow(position + offset, moves))
    const runs: { start: number; end: number }[] = []
    for (const each of doomed.filter((at) => at >= 0).sort((a, b) => a - b)) {
      const last = runs.at(-1)
      if (last?.end === each) last.end++
      else runs.push({ start: each, end: each + 1 })
    }
    let receiver = runs.find(({ start, end }) => start <= place && place <= end)
    if (!receiver) runs.push((receiver = { start: place, end: place }))
    // From the back, so that no run moves the next.
    runs.sort((a, b) => b.start - a.start)
    this.#series(runs, (run) => this.#replace(run.start, run.end - run.start, run === receiver ? items : []))
  }
}
