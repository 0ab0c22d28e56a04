import { GObject, param } from 'gobject-ts'
import { expect, test } from 'vitest'
import { thrownBy } from '../robustness/support.js'

test.each([
  ['async', async () => true],
  ['rejecting', () => Promise.reject(new Error('offline'))],
])('an %s check is named as the fault, not the default or the value', (_, check) => {
  for (const name of [
    param.string({ check }),
    param.string({ check, required: true }),
    param.string({ check, nullable: true }),
  ]) {
    const error = thrownBy(
      () => new (class User extends GObject.with({ properties: { name } }) {})({ name: 'ada' }),
    )
    expect(error).toMatchObject({
      code: 'invalid-definition',
      message: expect.stringMatching(/check of .*name.* is async/),
    })
  }
})
