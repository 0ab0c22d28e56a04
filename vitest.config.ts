import { fileURLToPath } from 'node:url'
import { defineConfig } from 'vitest/config'

const src = fileURLToPath(new URL('src', import.meta.url))

/** The tests that run a compiler, a bundler or many processes: `npm run test:toolchain`. */
const toolchain = [
  'test/compile/*.test.ts',
  'test/docs.test.ts',
  'test/inspect/cli/*.test.ts',
  'test/inspect/formats/gir.test.ts',
  'test/inspect/schemas/standard-types.test.ts',
  'test/package/bundle.test.ts',
  'test/{react,svelte,vue}/types.test.ts',
]

export default defineConfig({
  resolve: {
    alias: [
      { find: /^gobject-ts$/, replacement: `${src}/index.ts` },
      { find: /^gobject-ts\/(.+)$/, replacement: `${src}/$1/index.ts` },
    ],
  },
  test: {
    projects: [
      { extends: true, test: { name: 'library', include: ['test/**/*.test.{ts,js}'], exclude: toolchain } },
      { extends: true, test: { name: 'toolchain', include: toolchain } },
    ],
    // The default leaves one core idle, which is half of a small machine.
    maxWorkers: '100%',
    setupFiles: ['test/support/setup.ts'],
    execArgv: ['--expose-gc'],
    testTimeout: 120_000,
    // It is published as TypeScript.
    server: { deps: { inline: ['reactive-framework-test-suite'] } },
  },
})
