// The random steps on three to five peers. EVERYTHING_SEEDS=2000 searches further.
import { bindYjs } from 'gobject-ts/yjs'
import { AssertionError } from 'node:assert'
import { expect, test } from 'vitest'
import { setUpBoard } from './board/edits.js'
import { Card, owned, User } from './board/model.js'
import { Task } from './model.js'
import * as checks from './peers/checks.js'
import { runPeers } from './peers/network.js'
import { setUpProject } from './world.js'

const SEEDS = Number(process.env.EVERYTHING_SEEDS ?? 12)
const FIRST = Number(process.env.EVERYTHING_FIRST ?? 1)

/** Cards are only added and moved, often into each other. An undo would remove one. */
function setUpTree(world) {
  setUpBoard(world)
  const { project, pick, below } = world
  const anyList = () =>
    pick([project.tasks, project.archive, ...owned(project, Card).map(({ steps }) => steps)])
  const insert = (list, row) => list.insert(below(list.nItems + 1), row)
  function move() {
    const list = anyList()
    const row = pick(list.toArray())
    if (!row) return
    list.remove(list.indexOf(row))
    insert(anyList(), row)
  }
  const moveAtOnce = () => world.transaction(move)
  world.edits = {
    add: () => insert(anyList(), new Card({ id: ++world.lastId })),
    moveAtOnce,
    moveAgain: moveAtOnce,
  }
  world.UndoHistory = class extends world.UndoHistory {
    undo = () => false
  }
}

const {
  peersAreEqual,
  ownValuesAreValid,
  noRowIsDoubled,
  noRowIsLost,
  undoKeepsOthersEdits,
  problemsAreListed,
} = checks
const isOfBoard = (row) => row instanceof Card || row instanceof User
const models = {
  project: [
    { setUp: setUpProject, isRow: (row) => row instanceof Task },
    [peersAreEqual, ownValuesAreValid, noRowIsDoubled, undoKeepsOthersEdits],
  ],
  board: [{ setUp: setUpBoard, isRow: isOfBoard }, [peersAreEqual, noRowIsDoubled, problemsAreListed]],
  'project with invalid entries': [
    { setUp: setUpProject, isRow: (row) => row instanceof Task, hasRubbish: true },
    [peersAreEqual, ownValuesAreValid],
  ],
  tree: [{ setUp: setUpTree, isRow: isOfBoard }, [peersAreEqual, noRowIsDoubled, noRowIsLost]],
}

function search(count, name, chosen = models[name][1], standIns = {}) {
  for (let seed = FIRST; seed < FIRST + count; seed++)
    runPeers(seed, chosen, { ...models[name][0], ...standIns })
}

test.each(Object.keys(models))('all checks hold on every peer of the %s', (name) => {
  expect(() => search(SEEDS, name)).not.toThrow()
})

/** Calls `spoil` after each update. */
const spoiledBy = (spoil) => ({
  bindYjs(project, ydoc) {
    const link = bindYjs(project, ydoc)
    ydoc.on('update', (_, origin) => origin === 'network' && spoil(project, link))
    return link
  },
})

test.each([
  ['peersAreEqual', 'project', spoiledBy((_, link) => link.dispose())],
  [
    'noRowIsDoubled',
    'project',
    spoiledBy(({ tasks, archive }) => tasks.first && archive.append(tasks.first)),
  ],
  ['noRowIsLost', 'tree', spoiledBy(({ archive }) => archive.removeAll())],
  ['problemsAreListed', 'board', { bindYjs: (...args) => (bindYjs(...args), { problems: [] }) }],
])('%s catches a faulty stand-in', (name, model, standIns) => {
  expect(() => search(30, model, [Reflect.get(checks, name)], standIns)).toThrow(
    expect.objectContaining({ cause: expect.any(AssertionError) }),
  )
})
