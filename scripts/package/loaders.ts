// Loads every entry of `exports` where a file's format is never guessed: Yarn Plug'n'Play, Jest 29 and strict Node.
import assert from 'node:assert/strict'
import { cp, mkdir, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { finishAll, root, run } from './commands.js'
import { entries, manifest } from './entries.js'
import { expected } from './programs.js'

/** What `tools` must hold. */
export const LOADERS = { jest: '29', '@yarnpkg/cli-dist': '4' }

const IMPORTS = entries
  .map((id) =>
    id.endsWith('.json')
      ? `createRequire(import.meta.url)('${id}')`
      : `assert(Object.keys(await import('${id}')).length > 0)`,
  )
  .join('\n')

const PROGRAM = `import assert from 'node:assert'
import { createRequire } from 'node:module'
${IMPORTS}
const { JsonParser } = await import('gobject-ts/json')
const { loadJsonFile } = await import('gobject-ts/json/node')
assert.equal((await loadJsonFile(new JsonParser(), 'package.json')).type, 'module')
await assert.rejects(loadJsonFile(new JsonParser(), 'missing'), /Cannot load "missing"/)
`

async function checkYarn(folder: string, tarball: string, yarn: string): Promise<void> {
  await mkdir(folder)
  const dependencies = { ...manifest.peerDependencies, [manifest.name]: `file:${tarball}` }
  const settings = {
    nodeLinker: 'pnp',
    // An import that the package does not declare must fail.
    pnpFallbackMode: 'none',
    enableTelemetry: false,
    enableImmutableInstalls: false,
    npmRegistryServer: (await run(root, 'npm', 'config', 'get', 'registry')).trim(),
  }
  const unsafeHttpWhitelist = [new URL(settings.npmRegistryServer).hostname]
  await writeFile(join(folder, 'package.json'), JSON.stringify({ type: 'module', dependencies }))
  await writeFile(join(folder, '.yarnrc.yml'), JSON.stringify({ ...settings, unsafeHttpWhitelist }))
  // It marks the root of the project.
  await writeFile(join(folder, 'yarn.lock'), '')
  await writeFile(join(folder, 'entries.js'), PROGRAM)
  await cp(join(root, 'test/package/app/model.js'), join(folder, 'model.js'))
  await run(folder, yarn, 'install')
  await run(folder, yarn, 'node', 'entries.js')
  assert.equal(await run(folder, yarn, 'gobject-inspect', 'model.js'), await expected('tree'))
}

/** `app` has the tarball installed by npm. Nothing is added to it that its other checks would pick up. */
export async function checkLoaders(app: string, tarball: string, tools: string): Promise<void> {
  await writeFile(join(app, 'entries.mjs'), PROGRAM)
  await writeFile(join(app, 'entries.test.mjs'), `test('entries', () => import('./entries.mjs'), 60_000)`)
  const jest = join(tools, 'node_modules/jest/bin/jest.js')
  const config = JSON.stringify({ transform: {}, testMatch: ['<rootDir>/entries.test.mjs'] })
  await finishAll([
    run(app, process.execPath, '--no-experimental-detect-module', 'entries.mjs'),
    run(app, process.execPath, '--experimental-vm-modules', jest, '--config', config),
    checkYarn(`${app}-yarn`, tarball, join(tools, 'node_modules/.bin/yarn')),
  ])
}
