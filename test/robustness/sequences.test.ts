import fc from 'fast-check'
import { expect, test } from 'vitest'
import { operationNames, programs, World } from './world.js'

// Set these to search further than the committed run does.
const seed = Number(process.env.ROBUSTNESS_SEED ?? 1)
const numRuns = Number(process.env.ROBUSTNESS_RUNS ?? 600)

test('after any sequence, values are valid, nothing is frozen or muted, and each destroy ran once', () => {
  const midway = new Set()
  const survives = fc.property(programs, (program) => {
    const world = new World().run(program)
    for (const name of world.midway) midway.add(name)
    expect(world.audit()).toEqual([])
  })
  fc.assert(survives, { seed, numRuns })
  expect(midway).toEqual(new Set(operationNames))
})

test.each([
  ['level is muted', ({ objects }) => objects[0].freezeNotify()],
  ['group muted', ({ signals, objects }) => ((signals.target = objects[0]), signals.block())],
  ['destroyed 0 times', ({ data }) => data.push({ ends: 0 })],
  ['invalid even', (world) => (world.everyone.push({ even: 3 }), world.checkValues(), world.everyone.pop())],
])('the audit reports "%s" when that is so', (fault, spoil) => {
  const world = new World().run([])
  spoil(world)
  expect(world.audit()).toContain(fault)
})
