import { describe, expect, test } from 'vitest'
import { usePage } from './page.js'

const page = usePage(new URL('svelte-members-page.js', import.meta.url))

describe.each(['runes', 'legacy'])('in %s mode', (mode) => {
  async function type(id) {
    await page().evaluate(`show('${mode}')`)
    await page().locator(`#${id} input`).pressSequentially('Hall')
    return page().evaluate('room.name')
  }

  test.each(['chosen', 'fixed', 'indexed', 'each', 'keyed', 'computed'])(
    "bind:value inside a store's value writes the model and shows: %s",
    async (id) => {
      expect(await type(id)).toBe('Hall')
      expect(await page().locator(`#${id} b`).textContent()).toBe('Hall')
    },
  )

  test('bind:value works in an each block that merely mentions a read-only store', async () => {
    expect(await type('counted')).toBe('Hall')
  })
})
