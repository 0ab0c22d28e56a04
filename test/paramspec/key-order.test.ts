import { GObject, param } from 'gobject-ts'
import { UndoHistory } from 'gobject-ts/graph'
import { fromJson, toJson } from 'gobject-ts/json'
import { describe, expect, test } from 'vitest'
import { z } from 'zod'

const counts = z.record(z.string(), z.number())

describe.each([
  { name: 'a record', make: (options) => param.record(param.int(), options), wrap: (inner) => inner },
  {
    name: 'a record in a record',
    make: (options) => param.record(param.record(param.int()), options),
    wrap: (inner) => ({ inner }),
  },
  {
    name: 'a record in an array',
    make: (options) => param.array(param.record(param.int()), options),
    wrap: (inner) => [inner],
  },
  { name: 'a variant', make: (options) => param.variant('aa{si}', options), wrap: (inner) => [inner] },
  {
    name: 'a schema value',
    make: (options) => param.schema(z.object({ inner: counts }), options),
    wrap: (inner) => ({ inner }),
  },
])('$name', ({ make, wrap }) => {
  const [first, second] = [wrap({ b: 2, a: 1 }), wrap({ a: 1, b: 2 })]
  class Holder extends GObject.with({ properties: { value: make({ default: first }) } }) {}
  const text = JSON.stringify

  test('stores a new order of its keys and notifies, but not the same order', () => {
    const holder = new Holder()
    const heard = []
    holder.connect('notify::value', () => heard.push(text(holder.value)))
    for (const value of [first, second, second]) holder.value = structuredClone(value)
    expect(heard).toEqual([text(second)])
  })

  test('gets its old order back by undo', () => {
    const holder = new Holder()
    const history = new UndoHistory(holder)
    holder.value = second
    history.undo()
    expect(text(holder.value)).toBe(text(first))
    history.redo()
    expect(text(holder.value)).toBe(text(second))
  })

  test('is saved and loaded where only the order differs from the default', () => {
    const saved = toJson(new Holder({ value: second }))
    for (const target of [Holder, new Holder()])
      expect(text(fromJson(target, saved).value)).toBe(text(second))
  })

  test('takes a new order from a merge', () => {
    const merged = fromJson(new Holder(), text({ value: second }), { merge: true })
    expect(text(merged.value)).toBe(text(second))
  })

  test('may be loaded in another order where it is construct-only, and stays as it is', () => {
    class Fixed extends GObject.with({
      properties: { value: make({ default: first, constructOnly: true }) },
    }) {}
    expect(text(fromJson(new Fixed(), text({ value: second })).value)).toBe(text(first))
  })
})
