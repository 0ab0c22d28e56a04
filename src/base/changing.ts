// The transaction that is open, and edits of the library's own state that go back with it.
import { spliceArray } from './arrays.js'

export interface OpenTransaction {
  /**
   * Runs `action` if the transaction fails, once all values have gone back. The latest runs first.
   * @param owner The object whose state it restores. It does not run for the work of that object's constructor.
   */
  onRollback(action: () => void, owner?: object): void
}

/** A program without transactions never writes it, and V8 folds the checks away. */
export const changing = { transaction: undefined as OpenTransaction | undefined }

/** `target[key] = value`, until a transaction fails. */
export function assign<T, K extends keyof T>(target: T, key: K, value: T[K]): void {
  const old = target[key]
  changing.transaction?.onRollback(() => (target[key] = old))
  target[key] = value
}

interface Entries<K, V> {
  get(key: K): V | undefined
  set(key: K, value: V): unknown
  delete(key: K): unknown
}

/** `map.set(key, value)`, until a transaction fails. Undefined deletes the entry. */
export function setEntry<K, V>(map: Entries<K, V>, key: K, value: V | undefined): void {
  const put = (each: V | undefined): unknown => (each === undefined ? map.delete(key) : map.set(key, each))
  const old = map.get(key)
  changing.transaction?.onRollback(() => put(old))
  put(value)
}

/** `set.add(item)` or `set.delete(item)`, until a transaction fails. */
export function setMember<T>(set: Set<T>, item: T, isIn: boolean): void {
  if (set.has(item) === isIn) return
  const put = (add: boolean): unknown => (add ? set.add(item) : set.delete(item))
  changing.transaction?.onRollback(() => put(!isIn))
  put(isIn)
}

/** `array.push(item)`, until a transaction fails. */
export function push<T>(array: T[], item: T): void {
  array.push(item)
  changing.transaction?.onRollback(() => array.pop())
}

/** `array.splice`, until a transaction fails. */
export function splice<T>(array: T[], position: number, count: number, items: readonly T[] = []): T[] {
  const removed = spliceArray(array, position, count, items)
  changing.transaction?.onRollback(() => spliceArray(array, position, items.length, removed))
  return removed
}
