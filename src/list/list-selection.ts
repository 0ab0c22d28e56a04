import { checkOptions, refuseArgument } from '../base/arguments.js'
import { causes } from '../base/cause.js'
import { changing } from '../base/changing.js'
import { fail } from '../base/errors.js'
import { endWithAny, lifetimeOf } from '../base/lifetime.js'
import { asOneChange } from '../base/settling.js'
import { isBindingWriting } from '../binding/transfer.js'
import {
  GObject,
  param,
  type AbortSignalLike,
  type ClassOf,
  type ParamSpecObject,
  type ParamSpecValueArray,
} from '../core.js'
import { registerBuiltIn } from '../object/class/registry.js'
import { Internals } from '../object/instance/internals.js'
import { Phase, Task } from '../tracking/scheduler.js'
import { Trigger } from '../tracking/source.js'
import { isInstance } from '../types/instances.js'
import { sidesBackTo } from './bound-sides.js'
import { checkRange, checkSource } from './checks.js'
import { hearSplices } from './hear-splices.js'
import { ItemPositions } from './item-positions.js'
import { isPreviewing, Lag } from './lag.js'
import type { ListModel } from './list-model.js'
import { Sequence } from './sequence.js'
import { ListView } from './views/list-view.js'

/** The options of `new ListSelection`. */
export interface SelectionOptions {
  /** Allows more than one item. */
  multiple?: boolean
  /** Disposes the selection when it aborts. */
  signal?: AbortSignalLike
}

/** An item, and when it was selected. */
interface Choice<T> {
  readonly item: T
  readonly at: number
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
  /** Up to date before any handler of the list runs. */
  readonly #positions: ItemPositions<T>
  /** The positions among the rows that a view is going to have. Made when a rule first asks. */
  #planned: ItemPositions<T> | undefined
  /** An item that has left the list stays until the change settles, as it may be moving. */
  readonly #selected = new Map<T, Choice<T>>()
  /** The same, from the earliest to the latest. */
  readonly #order = new Sequence<Choice<T>>()
  #count = 0
  readonly #changed = new Trigger('a ListSelection')
  /** For `isSelected`, so that selecting a row concerns only those who asked about that row. */
  readonly #changedFor = new WeakMap<T, Trigger>()
  /** Rows that a binding brought while the list did not show them. Each counts as selected once it does. */
  readonly #awaited = new WeakSet<T>()
  /** The bindings that brought those. Until the next change, they must not write the gap back to the model. */
  #muted: readonly { blocks: number }[] = []
  readonly #removed = new Set<T>()
  readonly #lag = new Lag(() => this.#removed.size > 0)
  readonly #pruning = new Task(Phase.update, 'ListSelection', () => this.#prune())

  static {
    registerBuiltIn(this, 'GListSelection')
  }

  constructor(list: ListModel<T>, options: SelectionOptions = {}) {
    super()
    this.#list = checkSource('new ListSelection()', list)
    checkOptions('new ListSelection()', options, { multiple: 'boolean', signal: 'object' })
    const lifetimes = [
      Internals.of(list),
      Internals.of(this),
      ...(options.signal ? [lifetimeOf(options.signal)] : []),
    ]
    this.#isMultiple = options.multiple ?? false
    this.#positions = new ItemPositions((item) => {
      if (!this.#selected.has(item)) return
      this.#removed.add(item)
      this.#lag.review()
      this.#pruning.request()
    })
    const stop = hearSplices(list, this.#positions)
    if (list instanceof ListView) this.#lag.follow(list.$lag())
    const end = endWithAny(lifetimes, () => {
      stop()
      this.#lag.follow(undefined)
      this.dispose()
    })
    if (options.signal?.aborted) end()
  }

  get list(): ListModel<T> {
    return this.#list
  }

  /** The item that was selected last, or null. Writing it selects that item alone. */
  override get item(): T | null {
    const positions = this.#read()
    for (let index = this.#order.length - 1; index >= 0; index--) {
      const { item } = this.#order.at(index)!
      if (positions.of(item) >= 0) return item
    }
    return null
  }

  override set item(item: T | null) {
    this.#write('item', item === null ? [] : [item])
  }

  /** The position of `item`, or -1. Writing it selects the item there alone. */
  override get position(): number {
    const { item } = this
    const positions = this.#read()
    return item ? positions.of(item) : -1
  }

  override set position(position: number) {
    this.#selectOnly(position === -1 ? [] : [this.#itemFor('ListSelection.position', position)])
  }

  /** All selected items, in the list's order. Writing it selects those alone, and makes the last one `item`. */
  override get items(): readonly T[] {
    const positions = this.#read()
    const placed = Array.from(this.#selected.keys(), (item) => [item, positions.of(item)] as const)
    return placed
      .filter(([, position]) => position >= 0)
      .sort((a, b) => a[1] - b[1])
      .map(([item]) => item)
  }

  override set items(items: readonly T[]) {
    if (items.length > 1 && !this.#isMultiple)
      fail('invalid-argument', 'Selecting several items needs a ListSelection with multiple: true')
    this.#write('items', items)
  }

  /** An effect that asks depends on that item alone. One that has left counts until the change has settled, except for a rule. */
  isSelected(itemOrPosition: T | number): boolean {
    const item = typeof itemOrPosition === 'number' ? this.#list.getItem(itemOrPosition) : itemOrPosition
    if (!(item instanceof GObject)) return false
    if (!this.#changedFor.has(item)) this.#changedFor.set(item, new Trigger('a ListSelection'))
    this.#changedFor.get(item)!.read()
    if (!this.#selected.has(item)) return false
    this.#lag.read()
    return (!isPreviewing() && !this.#awaited.has(item)) || this.#read().of(item) >= 0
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

  /** @internal For the check of a path such as `item.name`. */
  $classOfLink(key: string): ClassOf<T> | undefined {
    return key === 'item' ? this.#list.itemClass : undefined
  }

  /** @internal Its constructor needs that other object, so neither a load nor a clone can make one. */
  get $servesAnother(): boolean {
    return true
  }

  #read(): ItemPositions<T> {
    const list = this.#list
    this.#changed.read()
    if (this.#selected.size === 0) return this.#positions
    list.getItem(0)
    if (!isPreviewing() || !(list instanceof ListView) || this.isDisposed) return this.#positions
    if (!this.#planned) this.onDispose(list.$addFollower((this.#planned = new ItemPositions())))
    return this.#planned
  }

  #itemFor(where: string, given: T | number): T {
    if (this.isDisposed) fail('disposed', `${where} needs a live ListSelection`)
    if (typeof given !== 'number')
      return this.#shows(given) ? given : refuseArgument(where, 'an item of the list, or a position', given)
    checkRange(where, 'a position', given, this.#list.$items.length - 1)
    return this.#list.$items.at(given)!
  }

  #shows(item: T): boolean {
    // The item may be one whose notification the view has yet to hear.
    if (this.#positions.of(item) < 0 && this.#list instanceof ListView) this.#list.$catchUp()
    return this.#positions.of(item) >= 0
  }

  /** An undo, a peer or a server knows nothing of this list's filter, and its change cannot be refused any more. */
  #write(key: 'item' | 'items', items: readonly T[]): void {
    const mayWait = causes.current !== undefined && isBindingWriting() && !this.isDisposed
    const hidden = new Set(
      mayWait ? items.filter((item) => isInstance(item, this.#list.itemClass) && !this.#shows(item)) : [],
    )
    for (const item of items) if (!hidden.has(item)) this.#itemFor(`ListSelection.${key}`, item)
    this.#selectOnly(items)
    for (const item of hidden) {
      this.#awaited.add(item)
      this.#changedFor.get(item)?.change()
    }
    const [first] = hidden
    if (first) this.#mute(sidesBackTo(this, key, first))
  }

  #mute(sides: readonly { blocks: number }[]): void {
    const swap = (next: typeof sides): void => {
      for (const side of this.#muted) side.blocks--
      for (const side of (this.#muted = next)) side.blocks++
    }
    changing.transaction?.onRollback(swap.bind(undefined, this.#muted), this)
    swap(sides)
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
      if (this.#muted.length > 0) this.#mute([])
      for (const item of going) this.#mark(item, undefined)
      for (const item of coming) this.#mark(item, { item, at: ++this.#count })
      this.#changed.change()
    })
  }

  #mark(item: T, choice: Choice<T> | undefined): void {
    const old = this.#put(item, choice)
    changing.transaction?.onRollback(() => this.#put(item, old), this)
    if (!old !== !choice) this.#changedFor.get(item)?.change()
  }

  /** Returns the choice that it replaces. */
  #put(item: T, choice: Choice<T> | undefined): Choice<T> | undefined {
    const placeOf = ({ at }: Choice<T>): number => this.#order.bisect((other) => other.at < at)
    const old = this.#selected.get(item)
    if (old) this.#order.splice(placeOf(old), 1, [])
    if (choice) this.#order.splice(placeOf(choice), 0, [choice])
    if (choice) this.#selected.set(item, choice)
    else this.#selected.delete(item)
    return old
  }

  #prune(): void {
    const gone = [...this.#removed].filter((item) => this.#positions.of(item) < 0)
    this.#removed.clear()
    this.#lag.review()
    if (gone.length > 0) this.#change(gone, [])
  }
}
