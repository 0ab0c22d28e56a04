// Gives a list its new rows, and announces little.
import type { GObject } from '../../../core.js'
import { rowKeys } from '../../../document/row-keys.js'
import { splicesBetween } from '../../../list/diff.js'
import type { ListStore } from '../../../list/index.js'
import { mappingOf } from '../class-mapping.js'
import type { DeserializeOptions } from '../options.js'
import { comparable } from './graph/keys.js'

export function replaceRows(store: ListStore, items: readonly GObject[]): void {
  if (!store.$isChanging) store.splice(0, store.nItems, items)
  else
    store.$spliceInTurn(() => [{ object: store, position: 0, removed: store.$items.slice(), added: items }])
}

/**
 * Leaves the rows that stay, in their order, out of the announcements.
 * @param merge How they were matched, if they come from a merge.
 */
export function reconcileRows(
  store: ListStore,
  items: readonly GObject[],
  merge?: DeserializeOptions['merge'],
): void {
  const key = typeof merge === 'object' ? merge.key : undefined
  if (key !== undefined)
    rowKeys.set(
      store,
      (row) => comparable(mappingOf(row.gtype).findProperty(key)?.property.peek(row)) ?? undefined,
    )
  store.$spliceInTurn(() => splicesBetween(store, store.$items.slice(), items))
}
