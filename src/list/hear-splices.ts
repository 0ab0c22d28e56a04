import type { GObject } from '../core.js'
import { Internals } from '../object/instance/internals.js'
import { addListener, removeListener, type ChangeListener } from '../object/storage/listeners.js'
import type { Splice } from '../transaction/change.js'
import type { ListModel } from './list-model.js'

/** Keeps a copy of a list's rows. Its first splice adds those that the list has. */
export interface Follower {
  splice(position: number, removed: number, added: readonly GObject[]): void
  /** The view that it follows has announced all that it planned. */
  resume?(): void
}

/** One listener for all of a list's followers, since each further listener costs a copy of the others. */
class Relay implements ChangeListener {
  readonly followers = new Set<Follower>()

  propertyChanged(): void {}

  listChanged({ position, removed, added }: Splice): void {
    for (const follower of this.followers) follower.splice(position, removed.length, added)
  }
}

/** Tells `follower` of each change ahead of the list's handlers. Returns the way to stop. */
export function hearSplices<T extends GObject>(list: ListModel<T>, follower: Follower): () => void {
  const observers = Internals.observersOf(list)
  const relay = observers.listeners?.find((each) => each instanceof Relay) ?? new Relay()
  follower.splice(0, 0, list.$items.slice())
  if (relay.followers.add(follower).size === 1) addListener(observers, relay)
  return () => {
    if (relay.followers.delete(follower) && relay.followers.size === 0) removeListener(observers, relay)
  }
}
