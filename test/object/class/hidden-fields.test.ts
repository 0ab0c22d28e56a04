import { GObject, param } from 'gobject-ts'
import { afterEach, expect, test, vi } from 'vitest'

afterEach(() => vi.restoreAllMocks())

async function warningsOf(action) {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
  action()
  await Promise.resolve()
  return warn.mock.calls.flat()
}

test('a field that repeats a property is reported once for its class, within a microtask', async () => {
  class Quota extends GObject.with({ properties: { limit: param.int({ max: 20 }) } }) {
    limit = 10
  }
  expect(await warningsOf(() => [new Quota(), new Quota()])).toEqual([
    expect.stringContaining('The field "limit" hides the property Quota.limit'),
  ])
  vi.restoreAllMocks()
  expect(await warningsOf(() => new Quota())).toEqual([])
})

test('so is a field of a subclass whose parent is sound', async () => {
  class Sound extends GObject.with({ properties: { size: param.int() } }) {
    other = 1
  }
  class Hiding extends Sound {
    size = 1
  }
  expect(await warningsOf(() => [new Sound(), new Hiding()])).toEqual([
    expect.stringContaining('Hiding.size'),
  ])
})
