import assert from 'node:assert/strict'
import { stateText } from '../state.js'

/** Back to the last foreign change, each undo and redo succeeds and gives the state of its step. */
export function undoRestoresStates(world) {
  const followers = [follow(world, world.mine), follow(world, world.all)]
  return { afterStep: (step) => followers.forEach((afterStep) => afterStep(step)) }
}

function follow({ project, mine }, history) {
  const states = { undo: [], redo: [] }
  let present = stateText(project)
  let isMixed = false
  return ({ history: mover, direction, isForeign, isBlocked, isTaken }) => {
    const before = present
    present = stateText(project)
    if (isForeign && history === mine) {
      Object.assign(states, { undo: [], redo: [] })
      isMixed = true
    } else if (mover !== history) {
      if (present !== before) states.undo.push(before)
      // A step may show nothing, as when a row moves to where it was.
      if (present !== before) assert(!history.canRedo, 'An edit ends redo')
      if (!history.canRedo) states.redo = []
    } else {
      const goal = states[direction].at(-1)
      assert(!isBlocked || (isMixed && !goal), 'Only a foreign change blocks a step')
      assert(isTaken || !goal, 'A step is left')
      if (present === before) return
      if (goal || !isMixed) assert.equal(present, states[direction].pop())
      states[direction === 'undo' ? 'redo' : 'undo'].push(before)
    }
  }
}
