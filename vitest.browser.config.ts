import { defineConfig } from 'vitest/config'

// The tests run in Node and drive a browser; see test/browser/page.ts.
export default defineConfig({
  test: {
    projects: ['chromium', 'firefox'].map((name) => ({
      extends: true,
      test: { name, env: { TEST_BROWSER: name } },
    })),
    include: ['test/browser/**/*.browser.ts'],
    // Each file starts a browser of its own.
    fileParallelism: false,
    testTimeout: 120_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 30_000 } },
  },
})
