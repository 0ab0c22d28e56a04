import { expect, test } from 'vitest'

test.skipIf(globalThis.window)('gobject-ts/dom can be imported where there is no DOM', async () => {
  expect(globalThis.document).toBeUndefined()
  expect((await import('gobject-ts/dom')).bindControl).toBeTypeOf('function')
})
