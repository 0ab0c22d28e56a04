import { sharedEnds, spliceArray } from '../base/arrays.js'
import type { GObject } from '../core.js'
import { ListStore } from '../list/index.js'
import { pushSplice, type Splice } from '../list/splice-log.js'
import { fieldsOf, type Field } from './state.js'

/** The way to an earlier state of a document: all that differs, with the value that it had. */
export class Step {
  values = new Map<GObject, Map<Field, unknown>>()
  /** The splices that a store has had since. */
  splices = new Map<ListStore, Splice<GObject>[]>()
  /** In place of those, all the items that it had. */
  contents = new Map<ListStore, readonly GObject[]>()
  /** The recorder's time at the first splice. */
  since = Infinity

  get isEmpty(): boolean {
    return this.values.size + this.splices.size + this.contents.size === 0
  }

  copy(): Step {
    const copy = new Step()
    for (const [object, fields] of this.values) copy.values.set(object, new Map(fields))
    for (const [store, splices] of this.splices) copy.splices.set(store, [...splices])
    copy.contents = new Map(this.contents)
    copy.since = this.since
    return copy
  }

  /** Returns the function that takes it back to what it holds at this moment. */
  checkpoint(): () => void {
    const copy = this.copy()
    return () => Object.assign(this, copy)
  }

  /** The first old value counts, and a property that has come back to it drops out. */
  addWrite(object: GObject, field: Field, old: unknown, value: unknown): void {
    const fields = this.values.get(object)
    if (!fields) this.values.set(object, new Map<Field, unknown>().set(field, old))
    else if (!fields.has(field)) fields.set(field, old)
    else if (field.isSame(fields.get(field), value) && fields.delete(field) && fields.size === 0)
      this.values.delete(object)
  }

  addSplice(store: ListStore, splice: Splice<GObject>, time: number): void {
    if (this.contents.has(store)) return
    this.since = Math.min(this.since, time)
    const splices = this.splices.get(store) ?? []
    pushSplice(splices, splice)
    if (splices.length > 0) this.splices.set(store, splices)
    else this.splices.delete(store)
  }

  /** Nobody hears what happens to an object outside the document, so the step keeps all its state. */
  addDeparture(object: GObject): void {
    const fields = this.values.get(object) ?? new Map<Field, unknown>()
    for (const field of fieldsOf(object).all) {
      if (field.canRestore && !fields.has(field)) fields.set(field, field.read(object))
    }
    if (fields.size > 0) this.values.set(object, fields)
    if (object instanceof ListStore) this.keepContents(object as ListStore)
  }

  /** Turns a store's splices into its earlier items. */
  keepContents(store: ListStore): void {
    if (this.contents.has(store)) return
    this.contents.set(store, itemsBefore(store, this.splices.get(store) ?? []))
    this.splices.delete(store)
  }
}

/** What the store would hold without the splices. Where other changes have moved their items, it goes by identity. */
function itemsBefore(store: ListStore, splices: readonly Splice<GObject>[]): GObject[] {
  let items = store.$items.slice()
  for (const { position, removed, added } of splices.slice().reverse()) {
    if (added.every((item, offset) => items[position + offset] === item)) {
      spliceArray(items, Math.min(position, items.length), added.length, removed)
    } else {
      const going = new Set(added)
      const first = items.findIndex((item) => going.has(item))
      items = items.filter((item) => !going.delete(item))
      spliceArray(items, first < 0 ? Math.min(position, items.length) : first, 0, removed)
    }
  }
  return items
}

/** Restates splices whose positions are off, as at most one that fits the store as it is. */
export function realign(store: ListStore, splices: readonly Splice<GObject>[]): Splice<GObject>[] {
  const [before, present] = [itemsBefore(store, splices), store.$items.slice()]
  const [position, tail] = sharedEnds(before, present)
  const removed = before.slice(position, before.length - tail)
  const added = present.slice(position, present.length - tail)
  return removed.length + added.length > 0 ? [{ position, removed, added }] : []
}
