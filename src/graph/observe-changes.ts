import { checkFunction, checkOptions } from '../base/arguments.js'
import { endWithAny } from '../base/lifetime.js'
import type { EndOptions, GObject, ParamSpec } from '../core.js'
import { Feed } from '../document/feed.js'
import type { ListModel } from '../list/index.js'
import { endOptions, lifetimesOf } from '../object/instance/connection.js'
import { Internals } from '../object/instance/internals.js'
import { Phase, Task } from '../tracking/scheduler.js'
import { isWrite, type Change as Logged } from '../transaction/change.js'

/** A property has a new value. */
export interface PropertyChange {
  readonly object: GObject
  readonly property: ParamSpec
  readonly oldValue: unknown
  readonly newValue: unknown
  /** What `withOrigin` was given, the history for an undo or redo, and else undefined. It is not enumerable. */
  readonly origin?: unknown
}

/** At `position`, the items `removed` have given way to the items `added`. */
export interface ListChange {
  readonly list: ListModel
  readonly position: number
  readonly removed: readonly GObject[]
  readonly added: readonly GObject[]
  /** What `withOrigin` was given, the history for an undo or redo, and else undefined. It is not enumerable. */
  readonly origin?: unknown
}

/** What `observeChanges` reports. `'list' in change` tells the two apart. */
export type Change = PropertyChange | ListChange

/**
 * Reports every change to whatever can be reached from `root`, in order, at the point where effects run.
 * Computed, transient and write-only properties are left out. Returns its stopper.
 */
export function observeChanges(
  root: GObject,
  callback: (changes: readonly Change[]) => void,
  options: EndOptions = {},
): () => void {
  const internals = Internals.live('observeChanges()', root)
  checkFunction('observeChanges()', callback)
  checkOptions('observeChanges()', options, endOptions)
  const lifetimes = [internals, ...lifetimesOf(options)]
  if (options.signal?.aborted) return () => {}

  const report = new Task(Phase.react, 'observeChanges()', () => {
    feed.subscription.sweep()
    const changes = feed.take().map(forUsers)
    if (changes.length > 0) callback(changes)
  })
  const feed = new Feed(root, (change, isInside) => {
    if (!isInside) return undefined
    report.request()
    return isWrite(change) && !change.property.isReadable ? undefined : change
  })
  return endWithAny(lifetimes, () => feed.stop())
}

function forUsers(change: Logged): Change {
  return Object.defineProperty(withCopies(change), 'origin', { value: change.cause?.origin })
}

function withCopies(change: Logged): Change {
  if (!isWrite(change)) {
    const { object, position, removed, added } = change
    return { list: object as ListModel, position, removed: [...removed], added: [...added] }
  }
  const { spec, copiesOnRead } = change.property
  const copy = (value: unknown): unknown => (copiesOnRead && value !== undefined ? spec.$own(value) : value)
  return { object: change.object, property: spec, oldValue: copy(change.old), newValue: copy(change.value) }
}
