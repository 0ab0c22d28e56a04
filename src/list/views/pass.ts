// What the kinds of view share in working out their edits.
import type { GObject } from '../../core.js'
import type { Edit } from '../diff.js'
import type { Rows } from './rows.js'
import type { Changes, Entry, SourceTracker } from './source-tracker.js'

/** One catching-up of a view with its source. */
export interface Pass<T extends GObject> extends Changes<T> {
  readonly source: SourceTracker<T>
  readonly rows: Rows<T>
  /** Takes what a user's function has thrown. The pass carries on. */
  report(error: unknown): void
}

/** Whether so many rows change that starting over is quicker than placing each. */
export const isBulk = (count: number, length: number): boolean => count > 1 && count * 16 > length

/**
 * The edits for a view that shows some entries in the source's order.
 * @param evaluated The entries whose `isShown` may have changed.
 */
export function planInSourceOrder<T extends GObject>(
  pass: Pass<T>,
  evaluated: Iterable<Entry<T>>,
): Edit<Entry<T>>[] {
  const { source, rows, moved, removed } = pass
  const leaving = new Set<Entry<T>>()
  const coming: Entry<T>[] = []
  for (const entry of moved) if (entry.rowLeaf) leaving.add(entry)
  for (const entry of removed) if (entry.rowLeaf) leaving.add(entry)
  for (const entry of evaluated) {
    if (entry.isShown && (!entry.rowLeaf || leaving.has(entry))) coming.push(entry)
    else if (!entry.isShown && entry.rowLeaf) leaving.add(entry)
  }
  if (leaving.size + coming.length === 0) return []
  if (isBulk(leaving.size + coming.length, source.entries.length))
    return rows.replaceAll(source.entries.slice().filter((entry) => entry.isShown))
  return rows.revise(leaving, () =>
    coming
      .map((entry) => [entry, source.positionOf(entry)] as const)
      .sort((a, b) => a[1] - b[1])
      .map(([entry, position]) => [entry, rows.bisect((row) => source.positionOf(row) < position)]),
  )
}
