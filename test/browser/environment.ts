// Vitest has no hook for the end of a worker but its environment's teardown. That is where the worker's browser closes.
import type { Environment } from 'vitest/runtime'

export default {
  name: 'node with a browser',
  viteEnvironment: 'ssr',
  setup: () => ({ teardown: (global) => global.workerBrowser?.then((browser) => browser.close()) }),
} satisfies Environment
