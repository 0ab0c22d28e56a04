import { checkFunction } from '../base/arguments.js'
import { addFailure, combine, runAfterError, type Failures } from '../base/failures.js'
import type { Resource } from '../base/lifetime.js'
import { settle, settling } from '../base/settling.js'
import { cascade } from '../signals/cascade.js'
import { endWave, waves } from '../signals/wave.js'

export const batching = {
  /** The queues that the running batch holds. Undefined outside a batch. */
  held: undefined as Resource[] | undefined,
  /** How many batches are running or delivering. While there are none, nothing is held. */
  open: 0,
  /** While a batch notifies: what it releases, in order. More can be added. */
  delivery: undefined as { readonly id: number; readonly due: Resource[] } | undefined,
  /** Counts the writes whose notifications batches have held, so that each has a time. */
  writes: 0,
  /** The time of the held write that handlers and bindings are now answering. */
  answering: Infinity,
}

let deliveries = 0

/**
 * Runs `action` and holds the notifications of every object until it ends, even if it throws.
 * Objects then notify in the order of their first change, each as at a thaw. Batches nest.
 */
export function batch<T>(action: () => T): T {
  checkFunction('batch()', action)
  if (batching.held) return action()
  // One function without closures: a chain of bindings between objects with rules has it on the stack for each link.
  const due: Resource[] = []
  const { delivery } = batching
  const { heldAt } = waves
  let result: T | undefined
  let failures: Failures
  const depth = settling.depth++
  const open = batching.open++
  batching.held = due
  try {
    try {
      result = action()
    } catch (error) {
      failures = addFailure(failures, error)
    }
    batching.held = undefined
    batching.delivery = { id: ++deliveries, due }
    waves.heldAt = cascade.depth
    for (let index = 0; index < due.length; index++) {
      try {
        due[index]!.release()
      } catch (error) {
        failures = addFailure(failures, error)
      }
    }
    if (heldAt !== cascade.depth) failures = endWave(cascade.depth, failures)
  } finally {
    batching.held = undefined
    batching.delivery = delivery
    waves.heldAt = heldAt
    batching.open = open
    settling.depth = depth
  }
  if (failures) throw runAfterError(combine(failures), settle)
  settle()
  return result as T
}
