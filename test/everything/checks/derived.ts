import assert from 'node:assert/strict'
import { identityOf, mapObjects } from '../state.js'

export function derivedValuesAreFresh({ project, selection }) {
  const named = (values) => Object.entries(values).map(([key, value]) => [key, mapObjects(value, identityOf)])
  return {
    afterStep() {
      const { summary, current } = project
      const open = project.tasks.toArray().filter(({ done }) => !done)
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
          selected: current,
          current: open.includes(current) ? current : null,
          heading: project.title,
          cost: open.reduce((sum, { end }) => sum + end * project.rate, 0),
          archived: project.archive.toArray().length,
        }),
      )
    },
  }
}
