import { checkFunction } from '../../base/arguments.js'
import { runAll, runThen } from '../../base/failures.js'
import type { Resource } from '../../base/lifetime.js'
import { holdEffects } from '../../base/settling.js'

export const batching = {
  /** The queues that the running batch holds. Undefined outside a batch. */
  held: undefined as Resource[] | undefined,
  /** How many batches are running or delivering. While there are none, nothing is held. */
  open: 0,
}

/**
 * Runs `action` and holds the notifications of every object until it ends, even if it throws.
 * Objects then notify in the order of their first change, each as at a thaw. Batches nest.
 */
export function batch<T>(action: () => T): T {
  checkFunction('batch()', action)
  return batching.held ? action() : holdEffects(() => holdNotifications(action))
}

function holdNotifications<T>(action: () => T): T {
  const held: Resource[] = []
  const hold = (): T => {
    batching.held = held
    try {
      return action()
    } finally {
      batching.held = undefined
    }
  }
  batching.open++
  try {
    return runThen(hold, () => runAll(held, (queue) => queue.release()))
  } finally {
    batching.open--
  }
}
