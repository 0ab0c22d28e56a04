import { sharedEnds } from '../base/arrays.js'
import type { GObject } from '../core.js'
import { fieldOf, fieldsOf } from '../document/fields.js'
import type { Mark } from '../document/origins.js'
import { ListStore } from '../list/index.js'
import { UNKNOWN } from '../object/storage/observers.js'
import { cascade } from '../signals/cascade.js'
import { scheduler, type Job } from '../tracking/scheduler.js'
import { ChangeLog } from '../transaction/change-log.js'
import {
  isWrite,
  listHandlers,
  type Change,
  type Splice,
  type SplicedList,
  type Write,
} from '../transaction/change.js'

/** What a history notes of the moment of a change. */
interface Moment {
  readonly time: number
  /** The effect, or the like, that made it in response to its cause. */
  readonly job?: Job | undefined
  /** Whether a handler, a binding or a job made it. */
  readonly isResponse?: boolean
}

export type TimedWrite = Write & Moment
export type TimedSplice = Splice & Moment
export type TimedChange = TimedWrite | TimedSplice

let lastTime = 0
export const nextTime = (): number => ++lastTime

/** For a change that has just been stored. */
export function timed(change: Change): TimedChange | undefined {
  const mark = change.cause as Mark | undefined
  const job = scheduler.runningJob === mark?.job ? undefined : scheduler.runningJob
  return withMoment(change, listHandlers.depth, job !== undefined || cascade.depth > (mark?.depth ?? 0), job)
}

/** Undefined if it cannot be taken back. A splice loses the rows at its ends that it has left in place. */
export function withMoment(
  change: Change,
  depth: number | undefined,
  isResponse: boolean,
  job?: Job,
): TimedChange | undefined {
  const [{ cause }, time] = [change, nextTime()]
  // Spelled out, since V8 is slow to add members to a spread copy.
  if (isWrite(change)) {
    const { object, property, old, value } = change
    // What has changed in place has no old value to go back to.
    return property.canRestore && old !== UNKNOWN && old !== value
      ? { object, property, old, value, cause, depth, time, job, isResponse }
      : undefined
  }
  const { object } = change
  const [head, tail] = sharedEnds(change.removed, change.added)
  const trim = (rows: readonly GObject[]): GObject[] => rows.slice(head, rows.length - tail)
  const [position, removed, added] = [change.position + head, trim(change.removed), trim(change.added)]
  if (!(object instanceof ListStore) || removed.length + added.length === 0) return undefined
  const [left, right] = [
    change.added[head - 1] ?? change.left,
    change.added[head + added.length] ?? change.right,
  ]
  return { object, position, removed, added, left, right, cause, depth, time, job, isResponse }
}

/** One step of undo or redo: the changes to take back. */
export class Step extends ChangeLog<TimedWrite, TimedSplice> {
  /** For each store that has left the document: its rows at that time. */
  departed: Map<SplicedList, { readonly rows: readonly GObject[]; readonly time: number }> | undefined
  /** The time of its first change. Those that have all come to nothing do not count. */
  since = Infinity

  get isEmpty(): boolean {
    return this.writes.size + this.splices.size === 0
  }

  copy(): Step {
    const copy = new Step()
    for (const [object, writes] of this.writes) copy.writes.set(object, new Map(writes))
    for (const [store, splices] of this.splices) copy.splices.set(store, [...splices])
    copy.departed = this.departed && new Map(this.departed)
    copy.since = this.since
    return copy
  }

  /** A property that has come back to its first value drops out. */
  override add(change: TimedChange): void {
    this.since = this.isEmpty && !this.departed ? change.time : Math.min(this.since, change.time)
    const first = isWrite(change) && this.find(change)
    if (first && fieldOf(first).isSame(first.old, change.value)) this.drop(first)
    else super.add(change)
  }

  /** In the order in which they were made. */
  override allSplices(): TimedSplice[] {
    return super.allSplices().sort((a, b) => a.time - b.time)
  }

  /** Its write to the same property. */
  find({ object, property }: Write): TimedWrite | undefined {
    return this.writes.get(object)?.get(property)
  }

  drop({ object, property }: Write): void {
    const writes = this.writes.get(object)
    if (writes?.delete(property) && writes.size === 0) this.writes.delete(object)
  }

  /** Edits of an object outside the document make no step, so this one keeps the whole state that it left with. */
  addDeparture(object: GObject): void {
    const time = nextTime()
    for (const field of fieldsOf(object).all) {
      const { property } = field
      const value = field.read(object)
      if (property.canRestore) super.add({ object, property, old: value, value, time, isResponse: true })
    }
    if (object instanceof ListStore)
      (this.departed ??= new Map()).set(object, { rows: (object as ListStore).$items.slice(), time })
  }
}
