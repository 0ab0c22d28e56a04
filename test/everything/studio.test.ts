// The random steps with views attached, alone and on several peers. EVERYTHING_SEEDS=2000 searches further.
import { AssertionError } from 'node:assert'
import { expect, test } from 'vitest'
import * as checks from './checks/index.js'
import { Task } from './model.js'
import { noRowIsDoubled, ownValuesAreValid, peersAreEqual } from './peers/checks.js'
import { runPeers } from './peers/network.js'
import { setUpStudio, viewsAreFresh } from './studio.js'
import { run } from './world.js'

const SEEDS = Number(process.env.EVERYTHING_SEEDS ?? 20)

function search(count, chosen, standIns?) {
  for (let seed = 1; seed <= count; seed++) run(seed, chosen, { setUp: setUpStudio, ...standIns })
}

test('all checks hold with views attached', () => {
  expect(() => search(SEEDS, [...Object.values(checks), viewsAreFresh])).not.toThrow()
})

test('all checks hold on every peer with views attached', () => {
  const chosen = [peersAreEqual, ownValuesAreValid, noRowIsDoubled, viewsAreFresh]
  const options = { setUp: setUpStudio, isRow: (row) => row instanceof Task }
  for (let seed = 1; seed <= SEEDS / 4; seed++) expect(() => runPeers(seed, chosen, options)).not.toThrow()
})

test('viewsAreFresh catches a binding that echoes', () => {
  function bindSlider(project, slider) {
    project.watch('opacity', (opacity) => (slider.percent = Math.round(opacity * 100)))
    slider.percent = 35
    slider.watch('percent', (percent) => (project.opacity = percent / 100))
  }
  expect(() => search(30, [viewsAreFresh], { bindSlider })).toThrow(
    expect.objectContaining({
      message: expect.stringContaining('is an echo'),
      cause: expect.any(AssertionError),
    }),
  )
})
