import { spliceArray } from '../base/arrays.js'
import { ListStore } from '../list/index.js'
import type { GObject } from '../core.js'
import { pushSplice, type Splice } from '../list/splice-log.js'
import { fieldsOf, type Field } from './state.js'

/** The way to an earlier state of a document: all that differs, with the value that it had. */
export class Step {
  readonly values = new Map<GObject, Map<Field, unknown>>()
  /** The splices that a store has had since. */
  readonly splices = new Map<ListStore, Splice<GObject>[]>()
  /** In place of those, all the items that it had. */
  readonly contents = new Map<ListStore, readonly GObject[]>()

  get isEmpty(): boolean {
    return this.values.size + this.splices.size + this.contents.size === 0
  }

  copy(): Step {
    const copy = new Step()
    for (const [object, fields] of this.values) copy.values.set(object, new Map(fields))
    for (const [store, splices] of this.splices) copy.splices.set(store, [...splices])
    for (const [store, items] of this.contents) copy.contents.set(store, items)
    return copy
  }

  /** The first old value counts, and a property that has come back to it drops out. */
  addWrite(object: GObject, field: Field, old: unknown, value: unknown): void {
    const fields = this.values.get(object)
    if (!fields) this.values.set(object, new Map<Field, unknown>().set(field, old))
    else if (!fields.has(field)) fields.set(field, old)
    else if (field.isSame(fields.get(field), value) && fields.delete(field) && fields.size === 0)
      this.values.delete(object)
  }

  addSplice(store: ListStore, splice: Splice<GObject>): void {
    if (this.contents.has(store)) return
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

  /** Turns a store's splices into its earlier items. Where other changes have moved them, it goes by identity. */
  keepContents(store: ListStore): void {
    if (this.contents.has(store)) return
    let items = store.$items.slice()
    for (const { position, removed, added } of this.splices.get(store)?.slice().reverse() ?? []) {
      if (added.every((item, offset) => items[position + offset] === item)) {
        spliceArray(items, Math.min(position, items.length), added.length, removed)
      } else {
        const going = new Set(added)
        const first = items.findIndex((item) => going.has(item))
        items = items.filter((item) => !going.delete(item))
        spliceArray(items, first < 0 ? Math.min(position, items.length) : first, 0, removed)
      }
    }
    this.splices.delete(store)
    this.contents.set(store, items)
  }
}
