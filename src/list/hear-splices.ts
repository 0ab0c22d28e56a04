import type { GObject } from '../core.js'
import { Instance } from '../object/instance/instance.js'
import type { ChangeListener } from '../object/instance/observers.js'
import type { ListModel } from './list-model.js'

/** Keeps a copy of a list's rows. Its first splice adds those that the list has. */
export interface Follower {
  splice(position: number, removed: number, added: readonly GObject[]): void
  /** The view that it follows has announced all that it planned. */
  resume?(): void
}

/** Tells `follower` of each change ahead of the list's handlers. Returns the way to stop. */
export function hearSplices<T extends GObject>(list: ListModel<T>, follower: Follower): () => void {
  const observers = Instance.observersOf(list)
  const listener: ChangeListener = {
    propertyChanged() {},
    listChanged: (_, position, removed, added) => follower.splice(position, removed.length, added),
  }
  follower.splice(0, 0, list.$items.slice())
  observers.addListener(listener)
  return () => observers.removeListener(listener)
}
