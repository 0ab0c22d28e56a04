import { checkOptions, refuseArgument } from '../base/arguments.js'
import { fail } from '../base/errors.js'
import { endWithAny, lifetimeOf } from '../base/lifetime.js'
import { changing } from '../base/seams.js'
import { asOneChange } from '../base/settling.js'
import {
  GObject,
  param,
  type AbortSignalLike,
  type ParamSpecObject,
  type ParamSpecValueArray,
} from '../core.js'
import { registerBuiltIn } from '../object/class/registry.js'
import { Instance } from '../object/instance/instance.js'
import { Phase, Task } from '../tracking/scheduler.js'
import { Trigger } from '../tracking/source.js'
import { checkRange, checkSource } from './checks.js'
import { ItemPositions } from './item-positions.js'
import type { ListModel } from './list-model.js'

/** The options of `new ListSelection`. */
export interface SelectionOptions {
  /** Allows more than one item. */
  multiple?: boolean
  /** Disposes the selection when it aborts. */
  signal?: AbortSignalLike
}

const Base = GObject.with({
  properties: {
    item: param.object(GObject, { computed: true }),
    position: param.int({ computed: true, min: -1 }),
    items: param.array(param.object(GObject, { nullable: false }), { computed: true }),
  },
})

/**
 * The selected items of a list. It follows items and not positions, so a row that moves stays selected.
 * Each method takes an item or its position.
 */
export class ListSelection<T extends GObject = GObject> extends Base {
  /** For inference only; it does not exist at run time. */
  declare readonly $properties: InstanceType<typeof Base>['$properties'] & {
    readonly item: ParamSpecObject<T | null>
    readonly items: ParamSpecValueArray<T>
  }
  readonly #list: ListModel<T>
  readonly #isMultiple: boolean
  readonly #positions: ItemPositions<T>
  /** When each item was selected. One that has left the list stays until the change settles, as it may be moving. */
  readonly #selected = new Map<T, number>()
  #latest: T | undefined
  #count = 0
  readonly #changed = new Trigger('a ListSelection')
  /** For `isSelected`, so that selecting a row concerns only those who asked about that row. */
  readonly #changedFor = new WeakMap<T, Trigger>()
  readonly #removed = new Set<T>()
  readonly #pruning = new Task(Phase.update, 'ListSelection', () => this.#prune())

  static {
    registerBuiltIn(this, 'GListSelection')
  }

  constructor(list: ListModel<T>, options: SelectionOptions = {}) {
    super()
    this.#list = checkSource('new ListSelection()', list)
    checkOptions('new ListSelection()', options, { multiple: 'boolean', signal: 'object' })
    const lifetimes = [
      Instance.of(list),
      Instance.of(this),
      ...(options.signal ? [lifetimeOf(options.signal)] : []),
    ]
    this.#isMultiple = options.multiple ?? false
    this.#positions = new ItemPositions(list, (item) => {
      if (!this.#selected.has(item)) return
      this.#removed.add(item)
      this.#pruning.request()
    })
    const end = endWithAny(lifetimes, () => {
      this.#positions.stop()
      this.dispose()
    })
    if (options.signal?.aborted) end()
  }

  get list(): ListModel<T> {
    return this.#list
  }

  /** The item that was selected last, or null. Writing it selects that item alone. */
  override get item(): T | null {
    this.#read()
    const isListed = (item: T): boolean => this.#positions.of(item) >= 0
    if (this.#latest && this.#selected.has(this.#latest) && isListed(this.#latest)) return this.#latest
    let [found, latest] = [null as T | null, 0]
    for (const [item, at] of this.#selected) if (at > latest && isListed(item)) [found, latest] = [item, at]
    return found
  }

  override set item(item: T | null) {
    this.#selectOnly(item === null ? [] : [this.#itemFor('ListSelection.item', item)])
  }

  /** The position of `item`, or -1. Writing it selects the item there alone. */
  override get position(): number {
    const { item } = this
    this.#read()
    return item ? this.#positions.of(item) : -1
  }

  override set position(position: number) {
    this.#selectOnly(position === -1 ? [] : [this.#itemFor('ListSelection.position', position)])
  }

  /** All selected items, in the list's order. Writing it selects those alone, and makes the last one `item`. */
  override get items(): readonly T[] {
    this.#read()
    const placed = Array.from(this.#selected.keys(), (item) => [item, this.#positions.of(item)] as const)
    return placed
      .filter(([, position]) => position >= 0)
      .sort((a, b) => a[1] - b[1])
      .map(([item]) => item)
  }

  override set items(items: readonly T[]) {
    if (items.length > 1 && !this.#isMultiple)
      fail('invalid-argument', 'Selecting several items needs a ListSelection with multiple: true')
    this.#selectOnly(items.map((item) => this.#itemFor('ListSelection.items', item)))
  }

  /** An effect that asks depends on that item alone. One that has left counts until the change has settled. */
  isSelected(itemOrPosition: T | number): boolean {
    const item = typeof itemOrPosition === 'number' ? this.#list.getItem(itemOrPosition) : itemOrPosition
    if (!(item instanceof GObject)) return false
    if (!this.#changedFor.has(item)) this.#changedFor.set(item, new Trigger('a ListSelection'))
    this.#changedFor.get(item)!.read()
    return this.#selected.has(item)
  }

  /** Selects an item: beside the others under `multiple`, and else in their place. */
  select(itemOrPosition: T | number): void {
    const item = this.#itemFor('select()', itemOrPosition)
    if (this.#isMultiple) this.#change([], [item])
    else this.#selectOnly([item])
  }

  /** Selects all from one row to another, both included, beside the others. It needs `multiple`. */
  selectRange(from: T | number, to: T | number): void {
    if (!this.#isMultiple) fail('invalid-argument', 'selectRange() needs a ListSelection with multiple: true')
    const [start, end] = [from, to].map((each) => {
      const item = this.#itemFor('selectRange()', each)
      return typeof each === 'number' ? each : this.#positions.of(item)
    }) as [number, number]
    const items = this.#list.$items.slice(Math.min(start, end), Math.max(start, end) + 1)
    this.#change([], start > end ? items.reverse() : items)
  }

  /** Unselecting an item that is not selected is harmless. */
  unselect(itemOrPosition: T | number): void {
    const isItem = itemOrPosition instanceof GObject
    this.#change([isItem ? itemOrPosition : this.#itemFor('unselect()', itemOrPosition)], [])
  }

  /** Unselects all. */
  clear(): void {
    this.#selectOnly([])
  }

  /** @internal Its constructor needs that other object, so neither a load nor a clone can make one. */
  get $servesAnother(): boolean {
    return true
  }

  #read(): void {
    this.#changed.read()
    if (this.#selected.size > 0) this.#list.getItem(0)
  }

  #itemFor(where: string, given: T | number): T {
    if (this.isDisposed) fail('disposed', `${where} needs a live ListSelection`)
    if (typeof given !== 'number')
      return this.#positions.of(given) >= 0
        ? given
        : refuseArgument(where, 'an item of the list, or a position', given)
    checkRange(where, 'a position', given, this.#list.$items.length - 1)
    return this.#list.$items.at(given)!
  }

  #selectOnly(items: readonly T[]): void {
    const staying = new Set(items)
    this.#change(
      [...this.#selected.keys()].filter((item) => !staying.has(item)),
      items,
    )
  }

  #change(going: readonly T[], coming: readonly T[]): void {
    asOneChange(() => {
      const latest = this.#latest
      changing.journal?.onRollback(() => (this.#latest = latest), this)
      for (const item of going) this.#mark(item, undefined)
      for (const item of coming) this.#mark((this.#latest = item), ++this.#count)
      this.#changed.change()
    })
  }

  #mark(item: T, at: number | undefined): void {
    const put = (value: number | undefined): unknown =>
      value === undefined ? this.#selected.delete(item) : this.#selected.set(item, value)
    const old = this.#selected.get(item)
    changing.journal?.onRollback(() => put(old), this)
    put(at)
    if ((old === undefined) !== (at === undefined)) this.#changedFor.get(item)?.change()
  }

  #prune(): void {
    const gone = [...this.#removed].filter((item) => this.#positions.of(item) < 0)
    this.#removed.clear()
    if (gone.length > 0) this.#change(gone, [])
  }
}
