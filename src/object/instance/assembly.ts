import { changing } from '../../base/seams.js'
import type { GObject } from '../gobject.js'

/**
 * Inside a transaction: runs `action`, which constructs the objects of a graph and may have to complete them
 * afterwards. Their rules wait for the end of the transaction.
 * @param action Gets the objects that have been constructed since it began, by whomever.
 */
export function assemble<T>(action: (made: Set<GObject>) => T): T {
  const outer = changing.assembly
  try {
    return action((changing.assembly = new Set()))
  } finally {
    changing.assembly = outer
  }
}
