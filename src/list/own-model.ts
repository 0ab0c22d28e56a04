// A user's own subclass of `ListModel` keeps its items itself. As in GTK, it defines `nItems` and `getItem`, and emits
// `items-changed` after each change. This gives such a list what the library's own have: it is tracked, and has a copy
// of its rows for views to follow.
import { causes } from '../base/cause.js'
import { changing } from '../base/changing.js'
import { fail } from '../base/errors.js'
import { runThen } from '../base/failures.js'
import { withoutTracking } from '../base/reading.js'
import { asOneChange } from '../base/settling.js'
import { Internals } from '../object/instance/internals.js'
import { recordSplice } from '../object/storage/listeners.js'
import { ITEMS_SLOT, UNKNOWN } from '../object/storage/observers.js'
import { internalsOf, valuesOf } from '../object/storage/values.js'
import type { Splice } from '../transaction/change.js'
import { isInstance, showMismatch } from '../types/instances.js'
import type { Items, ListModel } from './list-model.js'
import { Sequence } from './sequence.js'

const replaceMethod = (list: object, name: string, value: unknown): unknown =>
  Object.defineProperty(list, name, { value, writable: true, configurable: true })

export class OwnModel<T> implements Items<T> {
  readonly #list: ListModel<T>
  /** The rows as they were last announced. Made for the first follower, so a lazy list makes no items before that. */
  #copy: Sequence<T> | undefined

  constructor(list: ListModel<T>) {
    this.#list = list
    const inherited = Object.getPrototypeOf(list) as Record<
      'getItem' | 'emit',
      (...args: unknown[]) => unknown
    >
    replaceMethod(list, 'getItem', (position: number) => {
      Internals.recordRead(list, valuesOf(list), ITEMS_SLOT)
      return inherited.getItem.call(list, position)
    })
    replaceMethod(list, 'emit', (name: string, ...args: unknown[]) => {
      const emit = (): unknown => inherited.emit.call(list, name, ...args)
      const channel = internalsOf(list).channel(name)
      if (channel.signal.name !== 'items-changed') return emit()
      channel.admit(args)
      return asOneChange(() => this.#announce(...(args as [number, number, number]), emit))
    })
  }

  get length(): number {
    return this.#list.nItems
  }

  at(position: number): T | undefined {
    return position >= 0 && position < this.length ? this.#fetch(position, 1)[0] : undefined
  }

  indexOf(item: T): number {
    for (let position = 0; position < this.length; position++) if (this.at(position) === item) return position
    return -1
  }

  slice(): T[] {
    return this.#fetch(0, this.length)
  }

  copy(): Sequence<T> {
    if (this.#copy) return this.#copy
    const copy = new Sequence<T>()
    copy.splice(
      0,
      0,
      withoutTracking(() => this.slice()),
    )
    return (this.#copy = copy)
  }

  #fetch(position: number, count: number): T[] {
    const list = this.#list
    return Array.from({ length: count }, (_, offset) => {
      const item = list.getItem(position + offset)
      if (isInstance(item, list.itemClass)) return item!
      const [call, got] = [`getItem(${position + offset})`, showMismatch(item, list.itemClass)]
      const expected = `an instance of ${list.itemClass.gtype.name}, since nItems is ${list.nItems}`
      return fail('invalid-definition', `${list.gtype.name}.${call} must give ${expected}, but gave ${got}`)
    })
  }

  #announce(position: number, removed: number, added: number, emit: () => unknown): void {
    const list = this.#list
    const count = internalsOf(list).property('nItems')
    const splice = this.#updateCopy(position, removed, added)
    this.#outliveTransaction()
    recordSplice({ ...splice, object: list, cause: causes.current } as Splice)
    if (removed === added && splice.removed.length === splice.added.length) return void emit()
    internalsOf(list).recordChange(list, count, UNKNOWN)
    runThen(emit, () => count.notifyByHand(list))
  }

  #updateCopy(position: number, removed: number, added: number): Omit<Splice<T>, 'object'> {
    const [copy, { length }] = [this.#copy, this]
    if (!copy) return { position, removed: [], added: [] }
    // The list is ahead of its signal, as when it makes two changes and then announces both.
    if (position + removed > copy.length || copy.length - removed + added !== length)
      [position, removed, added] = [0, copy.length, length]
    const [gone, come] = [copy.slice(position, position + removed), this.#fetch(position, added)]
    copy.splice(position, removed, come)
    return { position, removed: gone, added: come }
  }

  /** A failed transaction cannot take the change back, so whoever has read the list must still hear of it. */
  #outliveTransaction(): void {
    changing.transaction?.onRollback(() => {
      this.#outliveTransaction()
      internalsOf(this.#list).observers()?.sources[ITEMS_SLOT]?.change(true, undefined)
    })
  }
}
