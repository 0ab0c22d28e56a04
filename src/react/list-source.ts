import type { GObject } from '../core.js'
import { ListModel } from '../list/index.js'
import { computed } from '../tracking/computed.js'
import { onceSettled } from './once-settled.js'
import { doNothing, type Source } from './source.js'

function isSame(a: readonly GObject[], b: readonly GObject[]): boolean {
  if (a.length !== b.length) return false
  for (let index = 0; index < a.length; index++) if (a[index] !== b[index]) return false
  return true
}

/** The items of a list, as a frozen array. */
export function listSource(list: ListModel<GObject>): Source<readonly GObject[]> {
  let items: readonly GObject[] = Object.freeze([])
  let compared = items
  // Tracking knows of a change at once. Our handler may not: an earlier one can render, or stop the emission.
  const cache = computed(() => list.toArray())
  // A subclass's own `toArray` may read what tracking cannot see.
  const isTracked = list.toArray === ListModel.prototype.toArray
  const getSnapshot = (): readonly GObject[] => {
    const now = isTracked ? cache.get() : list.toArray()
    if (now !== compared && !isSame(now, items)) items = Object.freeze(now)
    compared = now
    return items
  }

  return {
    getSnapshot,

    getRecorded(recording) {
      const recorded = recording.get(list)?.items
      const live = getSnapshot()
      return recorded && !isSame(recorded, live) ? recorded : live
    },

    subscribe(listener) {
      if (list.isDisposed) return doNothing
      // React takes a snapshot at each call, which copies the list, and one change may have thousands of splices.
      const id = list.connect('items-changed', onceSettled('useList()', listener))
      // Nobody was listening between the render and now.
      listener()
      return () => void list.disconnect(id)
    },
  }
}
