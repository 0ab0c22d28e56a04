// Peers that each have a world, and whose updates come late, out of order and twice, or wait out a partition.
import { bindYjs } from 'gobject-ts/yjs'
import * as Y from 'yjs'
import { reachable } from '../state.js'
import { createWorld, takeStep } from '../world.js'

export function openPeer(seed, setUp, ydoc, standIns = {}) {
  return createWorld(
    seed,
    (world) => {
      setUp(world)
      world.ydoc = ydoc
      world.link = world.bindYjs(world.project, ydoc)
    },
    { bindYjs, ...standIns },
  )
}

export function copyOf(ydoc) {
  const copy = new Y.Doc()
  Y.applyUpdate(copy, Y.encodeStateAsUpdate(ydoc))
  return copy
}

/** A check is a function of a world that returns `{ afterStep, afterUpdate, whenSettled }`, all optional. */
export function runPeers(seed, checks, { setUp, isRow, length = 120, hasRubbish = false, ...standIns }) {
  const trace = []
  const peers = []
  for (let number = 0; number < 3 + (seed % 3); number++) {
    const ydoc = number === 0 ? new Y.Doc() : copyOf(peers[0].ydoc)
    // Yjs lets the higher number win.
    ydoc.clientID = 1 + ((seed + number * 3) % 7)
    const world = Object.assign(openPeer(seed * 6 + number, setUp, ydoc, standIns), {
      number,
      trace,
      inbox: [],
      lastId: 1000 * (number + 1),
      hasForeignChanges: false,
    })
    ydoc.on('update', (update, origin) => {
      if (origin !== 'network') for (const peer of peers) if (peer !== world) peer.inbox.push(update)
    })
    peers.push(world)
  }
  const { below, pick } = peers[0]
  const learnRows = (world) => {
    for (const row of reachable(world.project))
      if (isRow(row) && !world.tasks.includes(row)) world.tasks.push(row)
  }

  function deliver(world) {
    const position = below(3) ? 0 : below(world.inbox.length)
    const update = below(8) ? world.inbox.splice(position, 1)[0] : world.inbox[position]
    trace.push(`\npeer ${world.number} receives ${position}`)
    Y.applyUpdate(world.ydoc, update, 'network')
    learnRows(world)
    for (const check of world.checks) check.afterUpdate?.()
  }

  /** Into an entry that exists: junk, nothing, or what another entry says. */
  function writeRubbish(world) {
    const map = world.ydoc.getMap('model/1/1')
    const key = pick([...map.keys(), '__proto__', '$/__proto__'])
    const value = pick([
      7,
      '{',
      '"x"',
      '-1',
      'null',
      '[]',
      '["Nope",{}]',
      undefined,
      ...[0, 1, 2].map(() => pick([...map.values()])),
    ])
    trace.push(`\npeer ${world.number} writes ${value} to ${key}`)
    if (value === undefined) map.delete(key)
    else map.set(key, value)
    learnRows(world)
    for (const check of world.checks) check.afterUpdate?.()
  }

  function settle() {
    for (let world; (world = peers.find(({ inbox }) => inbox.length > 0));) deliver(world)
    for (const world of peers) for (const check of world.checks) check.whenSettled?.(peers)
  }

  const { error } = console
  const errors = []
  console.error = (each) => errors.push(each)
  try {
    for (const world of peers) learnRows(world)
    for (const world of peers) world.checks = checks.map((check) => check(world, { setUp }))
    for (let turn = 0, cutOff; turn < length; turn++) {
      if (below(30) === 0) cutOff = pick([...peers, undefined])
      const world = pick(peers)
      if (below(60) === 0) settle()
      else if (hasRubbish && below(8) === 0) writeRubbish(world)
      else if (below(2) && world !== cutOff)
        for (let left = below(6); left > 0 && world.inbox[0]; left--) deliver(world)
      else {
        trace.push(`\npeer ${world.number}`)
        takeStep(world)
      }
      if (errors[0]) throw errors[0]
    }
    settle()
    if (errors[0]) throw errors[0]
  } catch (cause) {
    throw new Error(`Seed ${seed}: ${cause.message}\n${trace.join(' ').replaceAll(' \n', '\n')}`, { cause })
  } finally {
    console.error = error
  }
}
