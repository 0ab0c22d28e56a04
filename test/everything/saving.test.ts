// The random steps under `autosave`, whose saves end or fail between any two. EVERYTHING_SEEDS=5000 searches further.
import { autosave } from 'gobject-ts/graph'
import assert, { AssertionError } from 'node:assert/strict'
import { expect, test } from 'vitest'
import { setUpBoard } from './board/edits.js'
import { stateText } from './state.js'
import { createWorld, setUpProject, takeStep } from './world.js'

const SEEDS = Number(process.env.EVERYTHING_SEEDS ?? 10)
/** Longer than any test, so that only `flush()` begins a save. */
const delay = 1e9

async function settle() {
  for (let turn = 0; turn < 10; turn++) await Promise.resolve()
}

async function run(seed, setUp, start) {
  const world = createWorld(seed, setUp, {})
  const { project, all: history, below } = world
  let stored = stateText(project)
  const underWay = []
  const save = () =>
    new Promise((resolve, reject) => {
      const text = stateText(project)
      underWay.push((succeeds) => (succeeds ? resolve((stored = text)) : reject(new Error('Offline'))))
    })
  const saver = start(project, save, { delay, history })
  world.checks = [
    {
      beforeAttempt() {
        const { status } = saver
        return () => assert.equal(saver.status, status, 'A refusal is no edit')
      },
    },
  ]
  try {
    for (let turn = 0; turn < 40; turn++) {
      takeStep(world)
      if (below(2)) saver.flush().catch(() => {})
      if (below(2)) underWay.shift()?.(below(4) > 0)
      await settle()
      assert.equal(underWay.length, saver.status === 'saving' ? 1 : 0)
      if (saver.status === 'saved' || !history.isDirty) assert.equal(stored, stateText(project))
    }
    const flushed = saver.flush()
    for (; underWay.length > 0; await settle()) underWay.shift()(true)
    await flushed
    assert.deepEqual(
      { stored, status: saver.status, isDirty: history.isDirty },
      { stored: stateText(project), status: 'saved', isDirty: false },
    )
  } catch (cause) {
    throw new Error(`Seed ${seed}: ${cause.message}\n${world.trace.join(' ')}`, { cause })
  } finally {
    saver.dispose()
  }
}

async function search(setUp, start) {
  for (let seed = 1; seed <= SEEDS; seed++) await run(seed, setUp, start)
}

test.each([
  ['a project', setUpProject],
  ['a board', setUpBoard],
])('what counts as saved is stored, for %s', async (_, setUp) => {
  await expect(search(setUp, autosave)).resolves.toBeUndefined()
})

test('the check catches a saver that takes a failure for a success', async () => {
  const careless = (root, save, options) => autosave(root, () => save().catch(() => {}), options)
  await expect(search(setUpProject, careless)).rejects.toMatchObject({ cause: expect.any(AssertionError) })
})
