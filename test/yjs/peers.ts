// Peers in one process, whose updates travel only when a test says so.
import { GObject, ListModel } from 'gobject-ts'
import { bindYjs } from 'gobject-ts/yjs'
import { expect } from 'vitest'
import * as Y from 'yjs'

let lastClient = 0

/** Yjs settles a tie by the clients' ids, so random ones would make a failure hard to repeat. */
export function newDoc(...updates) {
  const doc = new Y.Doc()
  doc.clientID = ++lastClient
  for (const update of updates) Y.applyUpdate(doc, update, 'network')
  return doc
}

export const peerOf = (model, doc = newDoc(), options = {}) => ({
  model,
  doc,
  options,
  link: bindYjs(model, doc, options),
})

/** A peer that opens all that `source` has. */
export const join = (source, model = new source.model.constructor()) =>
  peerOf(model, newDoc(Y.encodeStateAsUpdate(source.doc)), source.options)

export function share(model, make = () => new model.constructor()) {
  const first = peerOf(model)
  return [first, join(first, make()), join(first, make())]
}

export const send = (from, to) =>
  Y.applyUpdate(to.doc, Y.encodeStateAsUpdate(from.doc, Y.encodeStateVector(to.doc)), 'network')

/** Gives each peer what the others had at the call. What one writes in answer does not travel. */
export function sync(...peers) {
  const updates = peers.map(({ doc }) => Y.encodeStateAsUpdate(doc))
  for (const { doc } of peers) for (const update of updates) Y.applyUpdate(doc, update, 'network')
}

/** Delivers each update at once, while its sender is still in the change. */
export function connect(...peers) {
  for (const from of peers) {
    from.doc.on('update', (update) => {
      for (const to of peers) if (to !== from) Y.applyUpdate(to.doc, update, 'network')
    })
  }
}

/** The updates that the peer itself makes during `action`. */
export function sentBy({ doc }, action) {
  const updates = []
  const hear = (update, origin) => origin === 'network' || updates.push(update)
  doc.on('update', hear)
  try {
    action()
  } finally {
    doc.off('update', hear)
  }
  return updates
}

const isShared = ({ options }) =>
  !options.transient && !options.computed && !options.dependsOn && !options.writeOnly

/** All shared state as a flat list, in which identity, classes and the order of keys count. */
export function stateOf(root) {
  const numbers = new Map([[root, 0]])
  function plain(value) {
    if (value instanceof GObject) {
      if (!numbers.has(value)) numbers.set(value, numbers.size)
      return `#${numbers.get(value)}`
    }
    if (Array.isArray(value)) return value.map(plain)
    if (value instanceof URL) return { url: value.href }
    if (value === null || Object.getPrototypeOf(value ?? 0) !== Object.prototype) return value
    return { entries: Object.entries(value).map(([key, item]) => [key, plain(item)]) }
  }
  const state = []
  for (const object of numbers.keys()) {
    if (object instanceof ListModel) {
      state.push(object.toArray().map(plain))
      continue
    }
    const specs = object.constructor.listProperties().filter(isShared)
    const values = Object.fromEntries(specs.map(({ key }) => [key, plain(object[key])]))
    state.push({ $class: object.gtype.name, ...values })
  }
  return state
}

export const problemsOf = ({ link }) =>
  link.problems.map(({ code, property }) => `${code} ${property}`).sort((a, b) => a.localeCompare(b, 'en'))

/** The peers, and one that opens the document only now, have equal models and problems. */
export function expectAlike([first, ...others], fresh) {
  const late = join(first, fresh)
  for (const peer of [...others, late]) {
    const who = peer === late ? 'the late joiner' : `peer ${others.indexOf(peer) + 2}`
    expect(stateOf(peer.model), who).toEqual(stateOf(first.model))
    expect(problemsOf(peer), who).toEqual(problemsOf(first))
  }
  late.link.dispose()
}

/** Syncs, and expects equal models without a problem. */
export function expectMerged(peers, fresh) {
  sync(...peers)
  expectAlike(peers, fresh)
  expect(peers[0].link.problems).toEqual([])
}

/** Who wins a tie depends on the order of the peers, so a test of a conflict runs in both. */
export const orders = [
  { order: 'the older peer first', arrange: ([a, b, c]) => [a, b, c] },
  { order: 'the newer peer first', arrange: ([a, b, c]) => [b, a, c] },
]

export function thrownBy(action) {
  try {
    action()
  } catch (error) {
    return error
  }
  return expect.unreachable('Nothing was thrown')
}
