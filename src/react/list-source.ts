import type { GObject } from '../core.js'
import type { ListModel } from '../list/index.js'
import { doNothing, type Source } from './source.js'

/** The items of a list, as a frozen array. */
export function listSource(list: ListModel<GObject>): Source<readonly GObject[]> {
  let items: readonly GObject[] = Object.freeze([])
  let listeners = 0
  let isCurrent = false

  return {
    getSnapshot() {
      // Only a connected handler can vouch for the copy. Without one, each read compares the items.
      if (isCurrent && listeners > 0 && !list.isDisposed) return items
      const now = list.toArray()
      const isSame = now.length === items.length && now.every((item, index) => item === items[index])
      if (!isSame) items = Object.freeze(now)
      isCurrent = true
      return items
    },

    subscribe(listener) {
      if (list.isDisposed) return doNothing
      const onChange = (): void => {
        isCurrent = false
        listener()
      }
      const id = list.connect('items-changed', onChange)
      listeners++
      // Nobody was listening between the render and now.
      onChange()
      return () => {
        list.disconnect(id)
        listeners--
      }
    },
  }
}
