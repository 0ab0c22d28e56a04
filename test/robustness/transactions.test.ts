import fc from 'fast-check'
import { batch } from 'gobject-ts'
import { expect, test } from 'vitest'
import { Ledger, programs, stepNames } from './ledger.js'

// Set these to search further than the committed run does.
const seed = Number(process.env.ROBUSTNESS_SEED ?? 1)
const numRuns = Number(process.env.ROBUSTNESS_RUNS ?? 1500)

test('after any sequence, rules hold, failed transactions left no trace, and the next write notifies', () => {
  const undone = new Set()
  const survives = fc.property(programs, (program) => {
    const ledger = new Ledger().run(program)
    for (const name of ledger.undone) undone.add(name)
    expect(ledger.audit()).toEqual([])
  })
  fc.assert(survives, { seed, numRuns })
  expect(undone).toEqual(new Set(stepNames))
})

test('the audit reports a transaction that undoes nothing', () => {
  const body = [
    { name: 'write', at: 0, key: 'low', n: 1 },
    { name: 'fail', at: 0 },
  ]
  expect(new Ledger(batch).run([{ name: 'transaction', at: 0, body }]).audit()).toEqual(
    expect.arrayContaining(['a failed transaction left a trace', 'wrong notifications', 'wrong values']),
  )
})

test.each([
  ['low is muted', ({ ranges }) => ranges[0].freezeNotify()],
  ['broken rule', ({ ranges }) => Object.defineProperty(ranges[1], 'low', { value: 9 })],
  ['wrong items', ({ stores }) => stores[0].remove(0)],
  ['wrong mirror', ({ mirror }) => mirror.remove(0)],
  ['wrong sorted view', ({ sorted }) => (sorted.dispose(), sorted.source.source.remove(0))],
  ['stale binding', ({ tally }) => tally.other++],
  ['stale watcher of span', ({ watchers }) => watchers[0].seen++],
])('the audit reports "%s" when that is so', (fault, spoil) => {
  const ledger = new Ledger()
  spoil(ledger)
  expect(ledger.audit()).toContain(fault)
})
