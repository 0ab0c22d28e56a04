import { BindingGroup, ListStore, SignalGroup } from 'gobject-ts'
import { observeChanges } from 'gobject-ts/graph'
import { expect, test } from 'vitest'
import { Cell, collectGarbage } from './support.js'

const MILLION = 1_000_000
/** One pointer kept in each of a million rounds would be eight times this. */
const FLAT = 1_000_000
const CONTROL_ROUNDS = 20_000
const ignore = () => {}

/** Each round cleans up after itself, unless it is told to leak, as the control is. */
const workloads = [
  [
    'connect and disconnect',
    MILLION,
    ({ a }, _, leak) => {
      const id = a.connect('notify::value', ignore)
      if (!leak) a.disconnect(id)
    },
  ],
  [
    'bind and unbind',
    MILLION,
    ({ a, b }, _, leak) => {
      const binding = a.bindProperty('value', b, 'value')
      if (!leak) binding.unbind()
    },
  ],
  [
    'emissions with distinct details',
    MILLION,
    ({ a }, round, leak) => {
      a.emit(`ping::${round}`)
      if (leak) a.connect(`ping::${round}`, ignore)
    },
  ],
  [
    'overlapping handlers with a detail, an owner and a signal',
    100_000,
    (state, round, leak) => {
      const { a, b, signal, id } = state
      state.id = a.connect(`ping::${round >> 1}`, ignore, { owner: b, signal })
      if (!leak) a.disconnect(id)
    },
  ],
  [
    'joining and leaving groups',
    50_000,
    ({ b, bindings, signals }, _, leak) => {
      const leavers = [bindings.bind('value', b, 'value'), signals.connect('ping', ignore)]
      if (!leak) for (const leave of leavers) leave()
    },
  ],
  [
    'data under distinct keys',
    100_000,
    ({ a }, round, leak) => {
      a.setData(`key ${round}`, round, ignore)
      if (!leak) a.setData(`key ${round}`, undefined)
    },
  ],
]

async function heapSize() {
  await collectGarbage()
  return process.memoryUsage().heapUsed
}

async function growth(rounds, work, leak) {
  const [a, b, bindings, signals] = [new Cell(), new Cell(), new BindingGroup(), new SignalGroup(Cell)]
  const state = { a, b, bindings, signals, signal: new AbortController().signal }
  bindings.source = signals.target = a
  a.connect('ping', ignore)
  for (let round = -2000; round < 0; round++) work(state, round, false)
  const before = await heapSize()
  for (let round = 0; round < rounds; round++) work(state, round, leak)
  const after = await heapSize()
  // Used after the measurement, or a leak would be collected along with its holder.
  state.a.dispose()
  return after - before
}

test.each(workloads)('%s: %i rounds leave the heap flat, unlike a control', async (_, rounds, work) => {
  expect(await growth(rounds, work, false)).toBeLessThan(FLAT)
  expect(await growth(CONTROL_ROUNDS, work, true)).toBeGreaterThan(FLAT)
})

test('only the first observeChanges of a root costs memory for each object', async () => {
  const ROWS = 100_000
  const rows = new ListStore(
    Cell,
    Array.from({ length: ROWS }, () => new Cell()),
  )
  const stops = []
  async function bytesOfOneMore() {
    const before = await heapSize()
    stops.push(observeChanges(rows, ignore))
    return ((await heapSize()) - before) / ROWS
  }
  expect(await bytesOfOneMore()).toBeGreaterThan(10)
  expect(await bytesOfOneMore()).toBeLessThan(10)
  for (const stop of stops) stop()
})
