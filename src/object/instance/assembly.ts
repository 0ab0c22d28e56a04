import { changing } from '../../base/seams.js'
import type { GObject } from '../gobject.js'

/** Gets the objects that have been constructed since it began, by whomever. */
type Action<T> = (made: Set<GObject>) => T

/** Runs `action`, which has to tell new objects from older ones. */
export function collectMade<T>(action: Action<T>, rulesWait = false): T {
  const outer = changing.assembly
  changing.assembly = { made: new Set(), rulesWait }
  try {
    return action(changing.assembly.made)
  } finally {
    changing.assembly = outer
  }
}

/**
 * Inside a transaction: runs `action`, which constructs the objects of a graph and may have to complete them
 * afterwards. Their rules wait for the end of the transaction.
 */
export const assemble = <T>(action: Action<T>): T => collectMade(action, true)
