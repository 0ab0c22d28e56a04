// What others have changed, as far as an undo must leave it alone. It keeps no changes, only the time at which each
// property and row was last touched, so its size follows the document's and not the traffic's.
import { sameItems } from '../base/arrays.js'
import { assign, setEntry } from '../base/changing.js'
import type { GObject } from '../core.js'
import type { Property } from '../object/instance/property.js'
import { isWrite, type Write } from '../transaction/change.js'
import { nextTime, type TimedChange, type TimedSplice, type TimedWrite } from './step.js'

/** The times of the foreign changes of one list. */
export class ListTimes {
  /** Of the last splice. The positions in older splices are off. */
  shifted = 0
  /** When it last left the document without a step, after which its edits go unheard. */
  unheard = 0
  /** When each row last came or went. */
  readonly listed = new WeakMap<GObject, number>()
  /** When each row last changed its place in the order. */
  readonly moved = new WeakMap<GObject, number>()
  /** For a row that has gone: the one that was before it. */
  readonly leftOf = new WeakMap<GObject, GObject>()
}

/** For each row of the splices: how many more times it is listed after them. */
export function countRows(splices: readonly TimedSplice[]): Map<GObject, number> {
  const counts = new Map<GObject, number>()
  for (const { removed, added } of splices) {
    for (const row of removed) counts.set(row, (counts.get(row) ?? 0) - 1)
    for (const row of added) counts.set(row, (counts.get(row) ?? 0) + 1)
  }
  return counts
}

export class ForeignChanges {
  /** The time of the last one. */
  latest = 0
  /** When each row was last taken out of all the lists that held it, or put into its first. */
  readonly claimed = new WeakMap<GObject, number>()
  readonly #writes = new WeakMap<GObject, Map<Property, { time: number; isResponse: boolean }>>()
  readonly #lists = new WeakMap<GObject, ListTimes>()

  /** The last foreign write to the same property, if that came after `since`. */
  writeAfter({ object, property }: Write, since: number): { readonly isResponse: boolean } | undefined {
    const write = this.#writes.get(object)?.get(property)
    return write && write.time > since ? write : undefined
  }

  overwrote(write: TimedWrite): boolean {
    return this.writeAfter(write, write.time) !== undefined
  }

  hasShifted(list: GObject, since: number): boolean {
    return (this.#lists.get(list)?.shifted ?? 0) > since
  }

  timesOf(list: GObject): ListTimes {
    if (!this.#lists.has(list)) this.#lists.set(list, new ListTimes())
    return this.#lists.get(list)!
  }

  /** The list has changed in a way that no step knows of. */
  shift(list: GObject, time = nextTime()): void {
    assign(this.timesOf(list), 'shifted', time)
  }

  add(change: TimedChange): void {
    const { object, time, isResponse = false } = change
    assign(this, 'latest', time)
    if (!isWrite(change)) return this.shift(object, time)
    if (!this.#writes.has(object)) this.#writes.set(object, new Map())
    setEntry(this.#writes.get(object)!, change.property, { time, isResponse })
  }

  /**
   * Notes the rows of the splices of one change, in which a row that goes and comes back has moved.
   * @param listsOf Gives the stores that hold a row now.
   */
  addRows(splices: readonly TimedSplice[], listsOf: (row: GObject) => readonly GObject[]): void {
    const byList = new Map<GObject, TimedSplice[]>()
    for (const each of splices) if (!byList.get(each.object)?.push(each)) byList.set(each.object, [each])
    const counts = new Map([...byList].map(([list, each]) => [list, countRows(each)]))
    for (const { object, removed, added, left, time } of splices) {
      const { listed, moved, leftOf } = this.timesOf(object)
      const [gone, come] = [new Set(removed), new Set(added)]
      const keepsOrder = sameItems(
        removed.filter((row) => come.has(row)),
        added.filter((row) => gone.has(row)),
      )
      removed.forEach((row, index) => setEntry(leftOf, row, removed[index - 1] ?? left))
      for (const row of new Set([...removed, ...added])) {
        if (counts.get(object)!.get(row) !== 0) {
          setEntry(listed, row, time)
          if (listsOf(row).every((list) => (counts.get(list)?.get(row) ?? 0) > 0))
            setEntry(this.claimed, row, time)
        } else if (!keepsOrder || gone.has(row) !== come.has(row)) setEntry(moved, row, time)
      }
    }
  }
}
