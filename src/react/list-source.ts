import type { GObject } from '../core.js'
import type { ListModel } from '../list/index.js'
import { doNothing, type Source } from './source.js'

function isSame(a: readonly GObject[], b: readonly GObject[]): boolean {
  if (a.length !== b.length) return false
  for (let index = 0; index < a.length; index++) if (a[index] !== b[index]) return false
  return true
}

/** The items of a list, as a frozen array. */
export function listSource(list: ListModel<GObject>): Source<readonly GObject[]> {
  let items: readonly GObject[] = Object.freeze([])
  // Each read compares, since an earlier handler may render, or stop the emission, before ours has heard of it.
  const getSnapshot = (): readonly GObject[] => {
    const now = list.toArray()
    if (!isSame(now, items)) items = Object.freeze(now)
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
      const id = list.connect('items-changed', () => listener())
      // Nobody was listening between the render and now.
      listener()
      return () => void list.disconnect(id)
    },
  }
}
