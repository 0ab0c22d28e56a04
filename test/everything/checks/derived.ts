import assert from 'node:assert/strict'
import { identityOf, mapObjects } from '../state.js'

export function derivedValuesAreFresh({ project, selection }) {
  const named = (values) => Object.entries(values).map(([key, value]) => [key, mapObjects(value, identityOf)])
  let last = project.current
  let awaited = null
  return {
    afterStep({ history }) {
      const { summary, current } = project
      const open = project.tasks.toArray().filter(({ done }) => !done)
      // An undo or redo may bring back a task that the view hides. It stays current, and the selection waits for it.
      if (open.includes(current) || current !== last)
        awaited = history && !open.includes(current) ? current : null
      last = current
      assert.deepEqual(
        named({
          open: project.open.toArray(),
          agenda: project.agenda.toArray(),
          selected: selection.item,
          current,
          heading: summary.heading,
          cost: summary.cost,
          archived: summary.archived,
        }),
        named({
          open,
          agenda: open.toSorted((a, b) => a.start - b.start || a.id - b.id),
          selected: current === awaited ? null : current,
          current: open.includes(current) ? current : awaited,
          heading: project.title,
          cost: open.reduce((sum, { end }) => sum + end * project.rate, 0),
          archived: project.archive.toArray().length,
        }),
      )
    },
  }
}
