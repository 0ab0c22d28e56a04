import { defineConfig } from 'vitest/config'

// The tests run in Node and drive a browser; see test/browser/page.ts.
export default defineConfig({
  test: {
    projects: ['chromium', 'firefox'].map((name) => ({
      extends: true,
      test: { name, env: { TEST_BROWSER: name } },
    })),
    include: ['test/browser/**/*.browser.ts'],
    // A worker keeps its modules, and so its browser, from file to file. Workers share none, or they would take each
    // other's focus.
    isolate: false,
    environment: './test/browser/environment.ts',
    maxWorkers: 2,
    testTimeout: 120_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 30_000 } },
  },
})
