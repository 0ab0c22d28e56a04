// What a root owns, and who holds each object. A root has one index, which its histories, graphs, links and feeds all
// subscribe to. The index follows every change as it is stored, also those with which a transaction goes back, so it
// needs no rollback of its own. It refuses nothing. Ids, references and rules are followed only once someone asks.
import { causes } from '../base/cause.js'
import { assign } from '../base/changing.js'
import type { GObject } from '../core.js'
import { ListModel, ListStore } from '../list/index.js'
import { Internals } from '../object/instance/internals.js'
import type { Property } from '../object/instance/property.js'
import { addListener, removeListener, type ChangeListener } from '../object/storage/listeners.js'
import { UNKNOWN } from '../object/storage/observers.js'
import { internalsOf } from '../object/storage/values.js'
import { RuleWatch, type RuleListener } from '../rules/rule-watch.js'
import { mayChangeInPlace } from '../tracking/in-place.js'
import type { Change, Splice } from '../transaction/change.js'
import { changing } from '../transaction/open.js'
import { fieldsOf, type Field } from './fields.js'
import { IdTable } from './id-table.js'
import { Ownership } from './ownership.js'
import { ReferenceTable, type ReferenceChange } from './reference-table.js'
import { Subscription, type IndexListener } from './subscription.js'

/** A value behind the class's own accessors, which may change without telling the old one. */
interface Known {
  value: unknown
  /** The last that was reported, other than by a transaction that failed. */
  reported: unknown
}

const live = new WeakMap<GObject, DocumentIndex>()

/** Listens for an index to the objects that have left it, which must not keep the document alive. */
class WeakListener implements ChangeListener {
  target: WeakRef<ChangeListener> | undefined

  propertyChanged(object: GObject, property: Property, old: unknown): void {
    this.target?.deref()?.propertyChanged(object, property, old)
  }

  listChanged(splice: Splice): void {
    this.target?.deref()?.listChanged(splice)
  }
}

export class DocumentIndex implements ChangeListener {
  readonly root: GObject
  readonly #ownership: Ownership
  readonly #known = new WeakMap<GObject, Map<Field, Known>>()
  readonly #forFormerMembers = new WeakListener()
  /** Replaced and never changed, so that a listener can leave in mid-change. */
  #subscriptions: readonly Subscription[] = []
  #ruleListeners: readonly RuleListener[] = []
  #ids: IdTable | undefined
  #references: readonly [saved: ReferenceTable, transient: ReferenceTable] | undefined
  #rules: RuleWatch | undefined

  /** The root's index, which lasts until its last subscription is stopped. */
  static subscribe(root: GObject, listener: IndexListener): Subscription {
    const index = live.get(root) ?? new DocumentIndex(root, true)
    live.set(root, index)
    index.sweep()
    // The tables are filled before the listener would hear of each entry.
    if (listener.idChanged) index.ids()
    if (listener.referenceChanged) index.references()
    const subscription = new Subscription(index, listener)
    index.#setSubscriptions([...index.#subscriptions, subscription])
    return subscription
  }

  /** The root's index if it has one. Otherwise one that shows the present state, and hears no change. */
  static peek(root: GObject): DocumentIndex {
    return live.get(root) ?? new DocumentIndex(root, false)
  }

  private constructor(root: GObject, isLive: boolean) {
    this.root = root
    if (isLive) this.#forFormerMembers.target = new WeakRef(this)
    this.#ownership = new Ownership(
      root,
      (object, field) =>
        isLive && field.property.hasCustomAccessors
          ? this.#known.get(object)!.get(field)!.value
          : field.read(object),
      isLive ? (object) => this.#listenTo(object) : () => {},
    )
  }

  /** For `Subscription.stop`. */
  unsubscribe(subscription: Subscription): void {
    if (!this.#subscriptions.includes(subscription)) return
    const others = this.#subscriptions.filter((each) => each !== subscription)
    this.#setSubscriptions(others)
    if (!others.some(({ listener }) => listener.idChanged)) this.#ids = undefined
    if (!others.some(({ listener }) => listener.referenceChanged)) this.#references = undefined
    if (this.#ruleListeners.length === 0) {
      this.#rules?.stop()
      this.#rules = undefined
    }
    if (others.length > 0) return
    live.delete(this.root)
    for (const object of this.#ownership.objects()) removeListener(internalsOf(object).observers()!, this)
    this.#forFormerMembers.target = undefined
    this.#ownership.clear()
  }

  /** Lets go of the objects that nothing owns any more. Until then, putting one back is a cheap move. */
  sweep(): void {
    for (const object of this.#ownership.sweep()) {
      const observers = internalsOf(object).observers()!
      removeListener(observers, this)
      addListener(observers, this.#forFormerMembers)
      this.#ids?.delete(object)
      for (const table of this.#references ?? []) table.update(object, 'left')
      this.#rules?.forget(object)
      for (const each of this.#subscriptions) each.tellLeft(object)
    }
  }

  /** Also counts an object that has left and waits for the sweep. A listener must not sweep, and so asks this. */
  holds(object: GObject): boolean {
    return this.#ownership.has(object)
  }

  has(object: GObject): boolean {
    this.sweep()
    return this.holds(object)
  }

  objects(): Iterable<GObject> {
    this.sweep()
    return this.#ownership.objects()
  }

  /** Whether `object` is `owner`, or below it. */
  owns(owner: GObject, object: GObject): boolean {
    if (owner === this.root) return this.has(object)
    const above = new Set([object])
    for (const each of above) {
      if (each === owner) return true
      for (const holder of this.holdersOf(each)) above.add(holder)
    }
    return false
  }

  /** The objects and lists that own it. */
  holdersOf(object: GObject): GObject[] {
    this.sweep()
    return this.#ownership.holdersOf(object)
  }

  /** Its parent, or the list that it is a row of. A store counts before a property, and that before a view. */
  holderOf(object: GObject): GObject | undefined {
    const holders = this.holdersOf(object)
    return (
      holders.find((each) => each instanceof ListStore) ??
      holders.find((each) => !(each instanceof ListModel)) ??
      holders[0]
    )
  }

  ids(): IdTable {
    this.sweep()
    if (this.#ids) return this.#ids
    const ids = new IdTable((entry) => {
      for (const { listener } of this.#subscriptions) listener.idChanged?.(entry)
    })
    for (const object of this.objects()) ids.update(object)
    return (this.#ids = ids)
  }

  references(): readonly [saved: ReferenceTable, transient: ReferenceTable] {
    this.sweep()
    if (this.#references) return this.#references
    const tell = (change: ReferenceChange): void => {
      for (const { listener } of this.#subscriptions) listener.referenceChanged?.(change)
    }
    const tables = [new ReferenceTable(false, tell), new ReferenceTable(true, tell)] as const
    for (const object of this.objects()) for (const table of tables) table.update(object, 'came')
    return (this.#references = tables)
  }

  /** Whether any object has a reference to `target`, without a sweep. */
  isReferredTo(target: GObject): boolean {
    return this.#references!.some((table) => table.has(target))
  }

  /** For a listener with `rules`. It makes the rules of all objects due, so that the listener hears of each. */
  watchRules(): RuleWatch {
    const rules = (this.#rules ??= new RuleWatch(() => this.#ruleListeners))
    for (const object of this.objects()) rules.makeDue(object, true)
    return rules
  }

  propertyChanged(object: GObject, property: Property, given: unknown): void {
    const isInside = this.holds(object)
    const field = fieldsOf(object).bySlot[property.slot]
    if (!field) {
      if (isInside && property.spec.$isTransient) this.#references?.[1].update(object, 'written')
      return
    }
    const value = field.read(object)
    const known = property.hasCustomAccessors ? this.#known.get(object)!.get(field) : undefined
    const held = known ? known.value : given === UNKNOWN ? value : given
    if (known) known.value = value
    if (isInside && field.holdsObjects && !field.isReference && !field.isSame(held, value))
      this.#welcome(this.#ownership.replace(object, field.objectsIn(held), field.objectsIn(value)))

    const old = known && given === UNKNOWN ? known.reported : held
    if (known) assign(known, 'reported', value)
    // Such as a boxed value. A GObject tells of its own changes.
    const isInPlace =
      given === UNKNOWN &&
      old === value &&
      !field.holdsObjects &&
      !property.copiesOnRead &&
      mayChangeInPlace(value)
    if (!isInPlace && field.isSame(old, value)) return
    if (known && given === UNKNOWN)
      changing.transaction?.record({ object, property, old, value, isByHand: true })
    this.#report({ object, property, old, value, cause: causes.current }, isInside)
    if (!isInside) return
    if (field.isReference) this.#references?.[0].update(object, 'written')
    else if (property.spec.$resolved.$isIdentifier) this.#ids?.update(object)
  }

  listChanged(splice: Splice): void {
    const isInside = this.holds(splice.object)
    if (isInside) this.#welcome(this.#ownership.replace(splice.object, splice.removed, splice.added))
    this.#report(splice, isInside)
  }

  #setSubscriptions(subscriptions: readonly Subscription[]): void {
    this.#subscriptions = subscriptions
    this.#ruleListeners = subscriptions.flatMap(({ listener }) => listener.rules ?? [])
  }

  #listenTo(object: GObject): void {
    for (const field of fieldsOf(object).custom) {
      const all = this.#known.get(object) ?? new Map<Field, Known>()
      const value = field.read(object)
      // One that comes back keeps its record, which a failed transaction may yet have to reset.
      const known = all.get(field) ?? { value, reported: value }
      this.#known.set(object, all.set(field, known))
      known.value = value
      assign(known, 'reported', value)
    }
    const observers = Internals.observersOf(object)
    if (observers.listeners) removeListener(observers, this.#forFormerMembers)
    addListener(observers, this)
  }

  #welcome(objects: readonly GObject[]): void {
    for (const object of objects) {
      this.#ids?.update(object)
      for (const table of this.#references ?? []) table.update(object, 'came')
      for (const each of this.#subscriptions) each.tellCame(object)
      this.#rules?.makeDue(object)
    }
  }

  #report(change: Change, isInside: boolean): void {
    for (const each of this.#subscriptions) each.tellChanged(change, isInside)
    if (isInside) this.#rules?.makeDue(change.object)
  }
}
