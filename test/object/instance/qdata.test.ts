import { GObject, quark, quarkToString } from 'gobject-ts'
import { expect, test, vi } from 'vitest'
import { codeOf, thrownBy, throwing } from '../../signals/fixtures.js'

const key = quark('tag')

test.each(['tag', '', '__proto__'])(
  'the quark of "%s" is stable and shares its data with the string',
  (name) => {
    const object = new GObject()
    expect(quark(name)).toBe(quark(name))
    expect(quarkToString(quark(name))).toBe(name)
    object.setQdata(quark(name), 1)
    expect([object.getData(name), object.getData('other'), new GObject().getData(name)]).toEqual([
      1,
      undefined,
      undefined,
    ])
  },
)
test.each([0, '', false, null])('%j is data like any other', (value) => {
  const object = new GObject()
  object.setQdata(key, value)
  expect(object.getQdata(key)).toBe(value)
})
test("replacing, removing and disposing each run the old value's destroy once", () => {
  const object = new GObject(),
    destroy = vi.fn()
  for (const value of [1, 2, undefined, 3]) object.setQdata(key, value, destroy)
  object.dispose()
  object.dispose()
  expect(destroy.mock.calls).toEqual([[1], [2], [3]])
  expect(object.getQdata(key)).toBeUndefined()
})
test('stealing returns the value and does not destroy it', () => {
  const object = new GObject(),
    destroy = vi.fn()
  object.setQdata(key, 1, destroy)
  object.setData('other', 2, destroy)
  expect([object.stealQdata(key), object.stealData('other'), object.stealQdata(key)]).toEqual([
    1,
    2,
    undefined,
  ])
  object.dispose()
  expect(destroy).not.toHaveBeenCalled()
})
test('a throwing destroy neither undoes a replacement nor starves the others', () => {
  const object = new GObject(),
    error = new Error('destroy'),
    destroy = vi.fn()
  object.setQdata(key, 1, throwing(error))
  expect(thrownBy(() => object.setQdata(key, 2, throwing(error)))).toBe(error)
  expect(object.getQdata(key)).toBe(2)
  object.setData('other', 3, destroy)
  expect(thrownBy(() => object.dispose())).toBe(error)
  expect(destroy).toHaveBeenCalledOnce()
})
test('a wrong key or destroy is refused and changes nothing', () => {
  const object = new GObject()
  object.setQdata(key, 1)
  expect(codeOf(() => object.setQdata('tag', 2))).toBe('invalid-argument')
  expect(codeOf(() => object.setData(key, 2))).toBe('invalid-argument')
  expect(codeOf(() => object.setQdata(key, 2, 'free'))).toBe('invalid-argument')
  expect(object.getQdata(key)).toBe(1)
})

test.each(['getData', 'stealData'])('%s refuses a key that is no string', (method) => {
  expect(codeOf(() => new GObject()[method](5))).toBe('invalid-argument')
})

test('a quark is made from a string', () => {
  expect(codeOf(() => quark(1))).toBe('invalid-argument')
})
