import { GObject, param, quark } from 'gobject-ts'
import { describe, expect, test, vi } from 'vitest'
import { Cell, codeOf, notificationsOf, thrownBy } from './support.js'

describe('data attached too late for disposal', () => {
  test('with a destroy function is destroyed at once and not kept', () => {
    const object = new GObject()
    const destroy = vi.fn()
    object.dispose()
    object.setData('file', 1, destroy)
    object.setQdata(quark('socket'), 2, destroy)
    object.setData('nothing', undefined, destroy)
    expect([object.getData('file'), object.getData('socket')]).toEqual([undefined, undefined])
    object.setData('file', 3)
    object.dispose()
    expect(destroy.mock.calls).toEqual([[1], [2]])
  })

  test('without one is kept', () => {
    const object = new GObject()
    object.dispose()
    object.setData('note', 1)
    expect(codeOf(() => object.setData('note', 2, 'free'))).toBe('invalid-argument')
    expect(object.getData('note')).toBe(1)
  })

  test('is destroyed also when a destroy function attaches it', () => {
    const object = new GObject()
    const destroy = vi.fn()
    object.setData('first', 1, () => object.setData('second', 2, destroy))
    object.dispose()
    expect(destroy.mock.calls).toEqual([[2]])
  })
})

test('data attached by an onDispose callback lasts until the callbacks are done', () => {
  const object = new GObject()
  const log = []
  object.onDispose(() => object.setData('late', 1, () => log.push('destroyed')))
  object.onDispose(() => log.push(object.getData('late')))
  object.dispose()
  expect(log).toEqual([1, 'destroyed'])
})

test('a setter that refuses its old value back does not keep set() from undoing the rest', () => {
  class Ratchet extends Cell.with({ properties: { rising: param.int(), broken: param.int() } }) {
    #rising = 0
    get rising() {
      return this.#rising
    }
    set rising(value) {
      if (value < this.#rising) throw new Error('only rises')
      this.#rising = value
    }
    get broken() {
      return 0
    }
    set broken(_) {
      throw new Error('broken')
    }
  }
  const ratchet = new Ratchet()
  const heard = []
  ratchet.connect('notify', (_, pspec) => heard.push(pspec.name))
  const error = thrownBy(() => ratchet.set({ value: 1, rising: 1, broken: 1 }))
  expect(error.errors?.map((each) => each.message)).toEqual(['broken', 'only rises'])
  expect([ratchet.value, ratchet.rising, heard]).toEqual([0, 1, ['rising']])
})

describe('a stack overflow leaves nothing frozen', () => {
  class Endless extends Cell.with({ properties: { depth: param.int() } }) {
    again = () => {}
    get depth() {
      return 0
    }
    set depth(_) {
      this.again()
    }
  }
  // Each padding makes the stack run out at another point of the write.
  const padded = (frames, action) => (frames === 0 ? action() : [padded(frames - 1, action)])

  test.each([
    ['a setter that assigns to itself', (object) => (object.depth = 1)],
    ['a setter that calls set()', (object) => object.set({ depth: 1 })],
    ['withFrozenNotify', (object) => object.withFrozenNotify(object.again)],
  ])('in %s', (_, recurse) => {
    for (let frames = 0; frames < 4; frames++) {
      const object = new Endless()
      object.again = () => recurse(object)
      const error = thrownBy(() => padded(frames * 3, object.again))
      expect(error.errors?.[0] ?? error).toBeInstanceOf(globalThis.InternalError ?? RangeError)
      expect(notificationsOf(object, 'value', 1)).toBe(1)
    }
  })
})

test('a thaw too many inside withFrozenNotify is reported and mutes nothing', () => {
  const cell = new Cell()
  expect(codeOf(() => cell.withFrozenNotify(() => cell.thawNotify()))).toBe('not-frozen')
  expect(notificationsOf(cell, 'value', 1)).toBe(1)
})

test('a thaw too many in a setter that the constructor runs mutes nothing', () => {
  class Eager extends Cell.with({ properties: { eager: param.int() } }) {
    get eager() {
      return 0
    }
    set eager(_) {
      this.thawNotify()
    }
  }
  expect(notificationsOf(new Eager({ eager: 1 }), 'value', 1)).toBe(1)
})
