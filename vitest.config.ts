import { fileURLToPath } from 'node:url'
import { defineConfig } from 'vitest/config'

const src = fileURLToPath(new URL('src', import.meta.url))

export default defineConfig({
  resolve: {
    alias: [
      { find: /^gobject-ts$/, replacement: `${src}/index.ts` },
      { find: /^gobject-ts\/(.+)$/, replacement: `${src}/$1/index.ts` },
    ],
  },
  test: {
    include: ['test/**/*.test.{ts,js}'],
    setupFiles: ['test/support/setup.ts'],
    execArgv: ['--expose-gc'],
    testTimeout: 120_000,
    // It is published as TypeScript.
    server: { deps: { inline: ['reactive-framework-test-suite'] } },
  },
})
