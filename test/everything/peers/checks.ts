import { ListStore } from 'gobject-ts'
import assert from 'node:assert/strict'
import { BOARD_RULES, Card, CARD_RULES, owned, parentsIn, targetsOf } from '../board/model.js'
import { undoKeepsForeignChanges } from '../checks/foreign.js'
import { Bug, Task } from '../model.js'
import { identityOf, reachable, shapeText } from '../state.js'
import { copyOf, openPeer } from './network.js'

const always = (verify) => ({ afterStep: verify, afterUpdate: verify })

const viewOf = ({ project, link }) => ({
  model: shapeText(project),
  problems: link.problems.map(({ message }) => message),
})

/** Also one that opens the document only now. */
export const peersAreEqual = (world, { setUp }) => ({
  whenSettled(peers) {
    const other = world.number > 0 ? peers[0] : openPeer(1, setUp, copyOf(world.ydoc))
    assert.deepEqual(viewOf(world), viewOf(other))
  },
})

export const ownValuesAreValid = ({ tasks }) =>
  always(() => {
    for (const task of tasks) {
      if (task instanceof Task) assert(task.start <= task.end, `task${task.id} ends before it starts`)
      if (task instanceof Bug) assert(task.severity <= task.worst, `task${task.id} is too severe`)
    }
  })

const rowsOf = (project) =>
  reachable(project).flatMap((each) => (each instanceof ListStore ? each.toArray() : []))

export const noRowIsDoubled = ({ project }) =>
  always(() => {
    const rows = [...new Set(project.users ? parentsIn(project).keys() : [project])]
      .flatMap((holder) => ['users', 'tasks', 'archive', 'steps'].flatMap((key) => [...(holder[key] ?? [])]))
      .map(identityOf)
    assert.deepEqual(rows, [...new Set(rows)])
  })

/** For a world whose edits remove nothing, and whose rows keep their ids. */
export function noRowIsLost(world) {
  const ids = ({ project }) => new Set(rowsOf(project).map(({ id }) => id))
  const seen = ids(world)
  return {
    ...always(() => ids(world).forEach((id) => seen.add(id))),
    whenSettled: () => assert.deepEqual(ids(world), seen),
  }
}

export function undoKeepsOthersEdits(world) {
  const check = undoKeepsForeignChanges(world)
  return { ...check, afterUpdate: () => check.afterStep({ isForeign: true }) }
}

/** What an `ObjectGraph` promises either holds or is among the problems. */
export const problemsAreListed = ({ project, link }) =>
  always(() => {
    const parents = parentsIn(project)
    const cards = owned(project, Card)
    const found = [...parents.keys()].filter(
      (object) =>
        Object.values(object === project ? BOARD_RULES : object instanceof Card ? CARD_RULES : {}).some(
          (rule) => rule(object) !== true,
        ) ||
        targetsOf(object).some((target) => !parents.has(target)) ||
        [...parents.keys()].some((other) => other !== object && other.id === object.id),
    )
    const named = (objects) => [...new Set(objects)].map(identityOf).sort((a, b) => a.localeCompare(b))
    const listed = link.problems.map(({ object }) => object).filter((object) => parents.has(object))
    // An update that came early may name an object that is yet to come.
    const isEarly = link.problems.some(({ message }) => /missing/.test(message))
    assert.deepEqual(named(found), named(listed.filter((each) => !isEarly || found.includes(each))))
    for (const { parent, needs } of cards)
      assert(
        [parent ?? project, ...needs].every((each) => parents.has(each)),
        `A "remove" reference dangles`,
      )
  })
