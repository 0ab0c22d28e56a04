import { checkFunction } from '../../base/arguments.js'
import { runAll, runThen } from '../../base/failures.js'
import type { Resource } from '../../base/lifetime.js'
import { holdEffects } from '../../base/settling.js'

export const batching = {
  /** The queues that the running batch holds. Undefined outside a batch. */
  held: undefined as Resource[] | undefined,
  /** How many batches are running or delivering. While there are none, nothing is held. */
  open: 0,
  /** While a batch notifies: what it releases, in order. More can be added. */
  delivery: undefined as { readonly id: number; readonly due: Resource[] } | undefined,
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
    return runThen(hold, () => deliver(held))
  } finally {
    batching.open--
  }
}

let deliveries = 0

function deliver(due: Resource[]): void {
  const outer = batching.delivery
  batching.delivery = { id: ++deliveries, due }
  try {
    runAll(due, (queue) => queue.release())
  } finally {
    batching.delivery = outer
  }
}
