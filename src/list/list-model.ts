import { checkFunction, refuseArgument } from '../base/arguments.js'
import { sameItems, spliceArray } from '../base/arrays.js'
import { causes } from '../base/cause.js'
import { checkClass } from '../base/classes.js'
import { runThen } from '../base/failures.js'
import { GObject, param, signal, type ClassOf } from '../core.js'
import { Internals } from '../object/instance/internals.js'
import { sameView } from '../object/printing/json-view.js'
import { recordSplice } from '../object/storage/listeners.js'
import { ITEMS_SLOT } from '../object/storage/observers.js'
import { internalsOf, valuesOf } from '../object/storage/values.js'
import { invert, listHandlers, type Splice } from '../transaction/change.js'
import { changing } from '../transaction/open.js'
import { OwnModel } from './own-model.js'
import { Sequence } from './sequence.js'

const INSPECT = Symbol.for('nodejs.util.inspect.custom')
const ITEMS = Symbol('items')

function itemsOf(this: ListModel): GObject[] {
  return this.toArray()
}

/** What the reading methods need. */
export type Items<T> = Pick<Sequence<T>, 'length' | 'at' | 'indexOf'> & { slice(): T[] }

// `T` has no bound, since checking one would keep a class from having a list of itself. `ClassOf` guards it.
/**
 * The reading side of a list of objects, after GLib's GListModel.
 * A list of your own overrides `nItems` and `getItem`, and emits `items-changed` after each change.
 * A list never changes while it emits `items-changed`, so what a handler reads agrees with what it has heard.
 */
export abstract class ListModel<T = GObject> extends GObject.with({
  properties: { nItems: param.uint({ readOnly: true, nick: 'Items', blurb: 'The number of items' }) },
  signals: { itemsChanged: signal({ params: [param.uint(), param.uint(), param.uint()] }) },
}) {
  readonly #itemClass: ClassOf<T>
  readonly #items = new Sequence<T>()
  readonly #own: OwnModel<T> | undefined

  static {
    this.register('GListModel', { abstract: true })
    const viewOf = Reflect.get(GObject.prototype, INSPECT) as ((this: GObject) => object) | undefined
    Object.defineProperty(this.prototype, INSPECT, {
      writable: true,
      value(this: ListModel) {
        return #items in this && viewOf ? Object.assign(viewOf.call(this), { items: this.toArray() }) : this
      },
    })
  }

  constructor(itemClass: ClassOf<T>) {
    super()
    checkClass('A list', itemClass)
    this.#itemClass = itemClass
    if (!this.$keepsItems) this.#own = new OwnModel(this)
    // Deep equality cannot see a #private field.
    Object.defineProperty(this, ITEMS, { get: itemsOf, enumerable: true })
  }

  /** The class or interface that every item is an instance of. */
  get itemClass(): ClassOf<T> {
    return this.#itemClass
  }

  /** The number of items. It notifies after the `items-changed` that changed it. */
  override get nItems(): number {
    return this.#own ? 0 : this.$visible().length
  }

  /** The first item, if there is one. */
  get first(): T | undefined {
    return this.#read().at(0)
  }

  /** The last item, if there is one. */
  get last(): T | undefined {
    const items = this.#read()
    return items.at(items.length - 1)
  }

  /** The item at `position`, or undefined outside the list. */
  getItem(position: number): T | undefined {
    if (!Number.isInteger(position)) refuseArgument('getItem()', 'an integer', position)
    return this.#own ? undefined : this.#read().at(position)
  }

  /** The first position of `item`, or -1. */
  indexOf(item: T): number {
    return this.#read().indexOf(item)
  }

  /** The first item that `predicate` accepts. */
  find(predicate: (item: T, position: number) => unknown): T | undefined {
    checkFunction('find()', predicate)
    return this.toArray().find((item, position) => predicate(item, position))
  }

  /** The items in a new array. */
  toArray(): T[] {
    return this.#read().slice()
  }

  /** Iterates over the items as they are now, so the loop may change the list. */
  [Symbol.iterator](): IterableIterator<T> {
    return this.toArray().values()
  }

  /** The items, so that a list is an array in JSON. */
  override toJSON(): unknown
  override toJSON(key?: string): unknown {
    // A copy that a test runner has made for a diff has no #private fields.
    const items = #items in this ? this.toArray() : (Reflect.get(this, ITEMS) as T[])
    // Any other cycle leads through an object, which is noticed by its own view.
    if (key === undefined || !items.some((item) => item instanceof ListModel)) return items
    return Object.assign(sameView(this, items), { length: items.length })
  }

  /** @internal True on the prototypes of stores and views, whose items are kept here. */
  declare readonly $keepsItems: boolean | undefined

  /** @internal The items as they were last announced. Not tracked. */
  get $items(): Omit<Sequence<T>, 'splice'> {
    return this.#own?.copy() ?? this.#items
  }

  /** @internal The items as the running code is to see them. */
  $visible(): Items<T> {
    return this.#own ?? this.#items
  }

  /** @internal Keeps `action` for the end of a long series of changes. False if none is under way. */
  $postpone?(action: () => void): boolean

  /** @internal Sets the first items, which is no change. */
  $fill(items: readonly T[]): void {
    this.#items.splice(0, 0, items)
  }

  /** @internal Makes one change and announces it. The caller holds effects, and starts no other before this returns. */
  $publish(position: number, removed: number, items: readonly T[]): void {
    const added = items.length
    if (removed === 0 && added === 0) return
    if (position + removed > this.#items.length)
      refuseArgument('A splice', 'an end within the list', position + removed)
    const internals = internalsOf(this)
    const count = internals.property('nItems')
    const { transaction } = changing
    const old = this.#items.length
    const splice = (transaction ?? internals.observers()) && this.#describe(position, removed, items)
    this.#items.splice(position, removed, items)
    transaction?.record({ object: this, property: count, old, value: this.#items.length })
    transaction?.record(splice!)
    if (splice) recordSplice(splice)
    if (removed !== added) internals.recordChange(this, count, old)
    runThen(
      () => this.#emitChange(position, removed, added),
      () => removed !== added && internalsOf(this).notify(this, count.slot),
    )
  }

  #describe(position: number, count: number, added: readonly T[]): Splice {
    const items = this.#items
    const [left, right] = [items.at(position - 1), items.at(position + count)]
    const removed = items.slice(position, position + count)
    return { object: this, position, removed, added, left, right, cause: causes.current } as Splice
  }

  #emitChange(position: number, removed: number, added: number): void {
    const depth = listHandlers.depth++
    try {
      this.emit('items-changed', position, removed, added)
    } finally {
      listHandlers.depth = depth
    }
  }

  /** @internal A view may have caught up with a change from before the transaction. Its readers must then look again. */
  $afterRollback(lasting: readonly Splice<unknown>[]): void {
    const source = internalsOf(this).observers()?.sources[ITEMS_SLOT]
    if (!source) return
    const earlier: unknown[] = this.#items.slice()
    for (const { position, removed, added } of invert(lasting as Splice[]))
      spliceArray(earlier, position, removed.length, added)
    if (!sameItems(earlier, this.#items.slice())) source.change(true, undefined)
  }

  /** The one place where users read the items. */
  #read(): Items<T> {
    Internals.recordRead(this, valuesOf(this), ITEMS_SLOT)
    return this.$visible()
  }
}
