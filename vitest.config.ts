import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { defineConfig } from 'vitest/config'

const root = fileURLToPath(new URL('.', import.meta.url))
const dist = join(root, 'dist').replaceAll('\\', '/')

/** The tests that run a compiler, a bundler, Jest or many processes: `npm run test:toolchain`. */
const toolchain = [
  'test/compile/*.test.ts',
  'test/docs.test.ts',
  'test/inspect/cli/*.test.ts',
  'test/inspect/formats/gir.test.ts',
  'test/inspect/schemas/standard-types.test.ts',
  'test/jest/*.test.ts',
  'test/package/bundle.test.ts',
  'test/{react,svelte,vue}/types.test.ts',
]

/** The tests that load the library afresh, which Vitest can do only with modules that it runs itself. */
const reloading = readdirSync(join(root, 'test'), { recursive: true, encoding: 'utf8' })
  .map((file) => `test/${file.replaceAll('\\', '/')}`)
  .filter((file) => /\.test\.[jt]s$/.test(file))
  .filter((file) => readFileSync(join(root, file), 'utf8').includes('vi.resetModules'))

function project(name: string, include: string[], exclude: string[], from: 'src' | 'dist' = 'src') {
  const index = from === 'src' ? 'index.ts' : 'index.js'
  const alias = [{ find: /^gobject-ts(\/.+)?$/, replacement: `${join(root, from)}$1/${index}` }]
  return { extends: true as const, resolve: { alias }, test: { name, include, exclude } }
}

const library = ['test/**/*.test.{ts,js}']

// `npm test` builds, and passes `--mode built`: Node then loads dist/ itself, which is far quicker than Vitest's way of
// running modules. Without that mode the tests use the sources, and need no build.
export default defineConfig(({ mode }) => ({
  test: {
    projects: [
      ...(mode === 'built'
        ? [
            project('library', library, [...toolchain, ...reloading], 'dist'),
            project('library-reloading', reloading, toolchain),
          ]
        : [project('library', library, toolchain)]),
      project('toolchain', toolchain, []),
    ],
    // The default leaves one core idle, which is half of a small machine.
    maxWorkers: '100%',
    setupFiles: ['test/support/setup.ts'],
    execArgv: ['--expose-gc'],
    testTimeout: 120_000,
    server: {
      deps: {
        // It is published as TypeScript.
        inline: ['reactive-framework-test-suite'],
        external: [new RegExp(`^${dist.replace(/\W/g, '\\$&')}/`)],
      },
    },
  },
}))
