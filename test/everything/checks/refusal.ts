import assert from 'node:assert/strict'
import { identityOf, mapObjects, stateText } from '../state.js'

export function refusalChangesNothing({ project, selection, tasks, mine, all, observeChanges }) {
  let reports = 0
  observeChanges(project, () => reports++)
  const look = (known) => ({
    document: stateText(project),
    tasks: known.map(stateText),
    selected: mapObjects(selection?.item, identityOf),
    status: [mine, all].map(({ canUndo, canRedo, isDirty }) => ({ canUndo, canRedo, isDirty })),
    reports,
  })
  return {
    beforeAttempt() {
      const known = [...tasks]
      const before = look(known)
      return () => assert.deepEqual(look(known), before)
    },
  }
}
