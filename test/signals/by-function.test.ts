import { GObject, param } from 'gobject-ts'
import { expect, test, vi } from 'vitest'
import { expectRefusal } from '../types/support.js'

class Pair extends GObject.with({ properties: { a: param.int(), b: param.int() } }) {}

function connected() {
  const [pair, handler, bystander] = [new Pair(), vi.fn(), vi.fn()]
  pair.connect('notify::a', handler)
  pair.connect('notify', bystander)
  pair.connectAfter('notify::b', handler)
  const change = () => pair.set({ a: pair.a + 1, b: pair.b + 1 })
  return { pair, handler, change, calls: () => [handler.mock.calls.length, bystander.mock.calls.length] }
}

test('disconnecting a function removes each of its connections and no other', () => {
  const { pair, handler, change, calls } = connected()
  expect([pair.isHandlerConnected(handler), pair.disconnect(handler)]).toEqual([true, true])
  expect([pair.isHandlerConnected(handler), pair.disconnect(handler)]).toEqual([false, false])
  change()
  expect(calls()).toEqual([0, 2])
})

test('blocking a function mutes each of its connections, and nests', () => {
  const { pair, handler, change, calls } = connected()
  pair.blockHandler(handler)
  pair.blockHandler(handler)
  pair.unblockHandler(handler)
  change()
  expect(calls()).toEqual([0, 2])
  pair.unblockHandler(handler)
  change()
  expect(calls()).toEqual([2, 4])
  expectRefusal(() => pair.unblockHandler(handler), 'not-blocked')
})

test('blocking a function that is not connected is refused', () => {
  expectRefusal(() => new Pair().blockHandler(function stranger() {}), 'unknown-handler', 'stranger')
})
