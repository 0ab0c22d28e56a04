import { describe, expect, test } from 'vitest'
import { REACT_VERSIONS, usePage } from './page.js'

describe.each(REACT_VERSIONS)('React %i', (react) => {
  const page = usePage(new URL('./react-compiled.jsx', import.meta.url), { react })

  test('components that the React Compiler has memoized stay live', async () => {
    const memoized = expect.stringMatching(/\$\d*\[0\]/)
    expect(await page().evaluate('sources')).toEqual([memoized, memoized])
    const output = () => page().textContent('output')
    await page().click('text=Add')
    await page().click('text=Add')
    await expect.poll(output).toBe('2: 1,1')
    await page().click('li')
    await expect.poll(output).toBe('2: 2,1')
    await page().click('text=Scale')
    await page().click('li')
    await expect.poll(output).toBe('20: 30,10')
    expect(await page().locator('li').allTextContents()).toEqual(['3', '1'])
  })
})
