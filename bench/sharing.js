// Measures two peers of one subject at two sizes, and prints the figures as JSON.
// Usage: node --expose-gc bench/sharing.js yjs|gobject-ts|guarded [COUNT…]
import assert from 'node:assert/strict'
import { setImmediate } from 'node:timers/promises'
import * as Y from 'yjs'
import { median } from './processes.js'
import { sharers } from './subjects/sharers.js'

const [ROUNDS, EDITS, VISITORS] = [5, 200, 2000]
const [name, ...counts] = process.argv.slice(2)
const { fill, open } = sharers[name]

/** Yjs takes a random 32-bit id, which counts in the size of each update. */
function newDoc(peer) {
  const doc = new Y.Doc()
  doc.clientID = 2 ** 31 + peer
  return doc
}

async function heap() {
  // The target of a WeakRef stays until the task ends.
  await setImmediate()
  globalThis.gc()
  return process.memoryUsage().heapUsed
}

/** What `action` returns, and its nanoseconds of processor time, the collector's threads included. */
function clocked(action) {
  const start = process.cpuUsage()
  const result = action()
  const { user, system } = process.cpuUsage(start)
  return [result, (user + system) * 1000]
}

/** The best round's median of nanoseconds. Each call is timed alone, so a wait for the processor spoils few. */
function timed(action, calls = EDITS) {
  const once = () => {
    const start = performance.now()
    action()
    return (performance.now() - start) * 1e6
  }
  return Math.min(...Array.from({ length: ROUNDS }, () => median(Array.from({ length: calls }, once))))
}

async function start(count) {
  const [from, to] = [newDoc(0), newDoc(1)]
  const [sender, filling] = clocked(() => fill(from, count))
  const stored = Y.encodeStateAsUpdate(from)
  const before = await heap()
  const [receiver, opening] = clocked(() => (Y.applyUpdate(to, stored), open(to)))
  const totals = {
    fill: filling,
    open: opening,
    heapBytes: (await heap()) - before,
    storedBytes: stored.length,
  }
  const sent = { bytes: 0 }
  from.on('update', (update) => {
    sent.bytes = update.length
    Y.applyUpdate(to, update)
  })
  const each = Object.entries(totals).map(([key, total]) => [key, total / count])
  return { sender, receiver, from, sent, figures: Object.fromEntries(each) }
}

async function measure(count) {
  const { sender, receiver, sent, figures } = await start(count)
  let [turn, size] = [0, count]
  // A prime stride, so that no row is still in the processor's cache from the call before.
  const somewhere = () => (++turn * 7919) % size
  figures.write = timed(() => sender.write(somewhere(), turn), EDITS * 5)
  figures.writeBytes = sent.bytes
  figures.move = timed(() => sender.move(somewhere(), somewhere()))
  figures.insert = timed(() => (sender.insert(somewhere(), count + turn), size++))
  figures.remove = timed(() => (sender.remove(somewhere()), size--))
  const rows = receiver.rows()
  assert.equal(rows.length, count)
  assert.equal(JSON.stringify(rows), JSON.stringify(sender.rows()))
  assert(rows.some(({ points }) => points > 0))
  return figures
}

/** What stays of rows that come and go, one at a time, and of writes. */
async function growth() {
  const { sender, receiver, from } = await start(100)
  const stored = () => Y.encodeStateAsUpdate(from).length
  const before = { stored: stored(), heap: await heap() }
  for (let id = 100; id < 100 + VISITORS; id++) {
    sender.insert(50, id)
    sender.remove(50)
  }
  const visited = { stored: stored(), heap: await heap() }
  for (let turn = 1; turn <= VISITORS; turn++) sender.write(turn % 100, turn)
  assert.equal(receiver.rows().length, 100)
  return {
    visitBytes: (visited.stored - before.stored) / VISITORS,
    visitHeapBytes: (visited.heap - before.heap) / VISITORS / 2,
    rewriteBytes: (stored() - visited.stored) / VISITORS,
  }
}

// Once unmeasured, so that the small size does not pay for compilation.
await measure(3000)
const sizes = []
for (const count of counts.length > 0 ? counts.map(Number) : [10_000, 100_000])
  sizes.push({ count, ...(await measure(count)) })
console.log(JSON.stringify({ sizes, growth: await growth() }))
