import { checkFunction, checkOptions } from '../base/arguments.js'
import { endWithAny } from '../base/lifetime.js'
import { changing } from '../base/seams.js'
import type { EndOptions, GObject, ParamSpec } from '../core.js'
import type { ListModel } from '../list/index.js'
import { endOptions, lifetimesOf } from '../object/instance/connection.js'
import { Instance } from '../object/instance/instance.js'
import { Phase, Task } from '../tracking/scheduler.js'
import { ReachableObjects } from './reachable.js'

/** A property has a new value. */
export interface PropertyChange {
  readonly object: GObject
  readonly property: ParamSpec
  readonly oldValue: unknown
  readonly newValue: unknown
}

/** At `position`, the items `removed` have given way to the items `added`. */
export interface ListChange {
  readonly list: ListModel
  readonly position: number
  readonly removed: readonly GObject[]
  readonly added: readonly GObject[]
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
  const instance = Instance.live('observeChanges()', root)
  checkFunction('observeChanges()', callback)
  checkOptions('observeChanges()', options, endOptions)
  const lifetimes = [instance, ...lifetimesOf(options)]
  if (options.signal?.aborted) return () => {}

  const changes: Change[] = []
  const report = new Task(Phase.react, 'observeChanges()', () => {
    objects.sweep()
    if (changes.length > 0) callback(changes.splice(0))
  })
  const add = (change: Change): void => {
    const length = changes.push(change) - 1
    changing.journal?.onRollback(() => changes.splice(length))
  }
  const objects = new ReachableObjects(root, {
    fieldChanged(object, { property }, old, value) {
      const { spec, copiesOnRead, isReadable } = property
      const shown = (each: unknown): unknown => (copiesOnRead && each !== undefined ? spec.$own(each) : each)
      if (isReadable) add({ object, property: spec, oldValue: shown(old), newValue: shown(value) })
      report.request()
    },
    listChanged(list, position, removed, added) {
      add({ list: list as ListModel, position, removed: [...removed], added: [...added] })
      report.request()
    },
  })
  return endWithAny(lifetimes, () => {
    objects.stop()
    changes.length = 0
  })
}
