// Bundles all test files at once, with one chunk for the modules that several share.
import { isBuiltin } from 'node:module'
import { existsSync } from 'node:fs'
import { join, relative } from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'
import { build, type Plugin } from 'rolldown'

export const root = fileURLToPath(new URL('../..', import.meta.url))
const support = join(root, 'test/support/engines')

/** Packages that run native code, and so cannot be bundled. */
const NATIVE = ['esbuild', 'rolldown', 'vite']
const ABSENT = '\0absent:'

/** Where `bundle` puts a file, within its folder. */
export const bundled = (file: string): string => `${relative(root, file).replaceAll('\\', '/')}.js`

/** The built files, so that the tests also cover what the build does to them. */
const asBuilt: Plugin = {
  name: 'gobject-ts as built',
  resolveId: {
    filter: { id: /^(gobject-ts(\/|$)|vitest$)/ },
    handler: (id) =>
      id === 'vitest'
        ? join(support, 'vitest.ts')
        : join(root, 'dist', id.slice('gobject-ts'.length), 'index.js'),
  },
  transform: {
    filter: { id: { exclude: /node_modules/ }, code: 'import.meta.url' },
    handler: (code, id) => code.replaceAll('import.meta.url', JSON.stringify(pathToFileURL(id).href)),
  },
}

/** Each export of a module that the engine lacks calls `needsNode`, unless test/support/engines/node has it. */
const standIns = (hasBuiltIns: boolean): Plugin => ({
  name: 'stand-ins for Node',
  resolveId(id) {
    // Its UMD files break in a bundle.
    if (id === 'jsonc-parser') return join(root, 'node_modules/jsonc-parser/lib/esm/main.js')
    if (hasBuiltIns && isBuiltin(id)) return { id, external: true }
    if (hasBuiltIns && NATIVE.includes(id)) return { id: import.meta.resolve(id), external: true }
    return id.startsWith('node:') || NATIVE.includes(id) ? ABSENT + id : null
  },
  async load(id) {
    if (!id.startsWith(ABSENT)) return null
    const name = id.slice(ABSENT.length)
    const file = join(support, 'node', `${name.replace(/^node:|\/.*/g, '')}.ts`)
    const exported = Object.keys((await import(name)) as object).filter((key) => key !== 'default')
    return [
      `import { absent } from ${JSON.stringify(join(support, 'needs-node.ts'))}`,
      existsSync(file) ? `import present from ${JSON.stringify(file)}` : 'const present = {}',
      `const all = absent(${JSON.stringify(name)}, present)`,
      `export default all`,
      `export const { ${exported.join(', ')} } = all`,
    ].join('\n')
  },
})

/** Writes `main.js`, which runs a job, and each of `files` into `folder`. */
export async function bundle(engine: 'bun' | 'firefox', files: string[], folder: string): Promise<void> {
  const entries = files.map((file) => [bundled(file).slice(0, -'.js'.length), file] as const)
  await build({
    cwd: root,
    input: { main: join(support, `${engine}.ts`), ...Object.fromEntries(entries) },
    platform: engine === 'bun' ? 'node' : 'browser',
    // The tests expect the builds that Svelte and the like give a server.
    resolve: engine === 'bun' ? {} : { aliasFields: [], conditionNames: ['worker', 'import', 'default'] },
    transform: { target: 'es2022', define: { 'process.env.NODE_ENV': '"test"' } },
    plugins: [asBuilt, standIns(engine === 'bun')],
    treeshake: false,
    logLevel: 'silent',
    output: { dir: folder, keepNames: true },
  })
}
