import assert from 'node:assert/strict'
import { createHash } from 'node:crypto'
import { cp, mkdir, readdir, readFile, stat, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { root, run } from './commands.js'

/** What the app imports besides the package. It has no `@types/node`, which the declarations must not need. */
const COMPANIONS = ['react', 'react-dom', 'svelte', 'vue', 'valibot', '@types/react', '@types/react-dom']

export const pinned = (versions: Record<string, string>): string[] =>
  Object.entries(versions).map(([name, version]) => `${name}@${version}`)

/** Installs as in a user's project, where a conflict of peers is an error whatever this machine's npm is set to. */
export async function add(folder: string, packages: string[]): Promise<void> {
  const options = ['--no-audit', '--no-fund', '--prefer-offline', '--no-legacy-peer-deps', '--no-force']
  await run(folder, 'npm', 'install', ...options, ...packages)
}

/** Makes a new project with these packages and the README's example. */
export async function install(folder: string, packages: string[]): Promise<void> {
  await mkdir(folder)
  await writeFile(join(folder, 'package.json'), '{ "type": "module" }')
  const example = /```js\n(.*?)```/s.exec(await readFile(join(root, 'README.md'), 'utf8'))?.[1]
  assert(example, 'The README has no example')
  await writeFile(join(folder, 'readme.js'), example)
  await add(folder, packages)
}

/** Makes a project of the app, with the package from `source`. */
export async function installApp(folder: string, source: string): Promise<string> {
  const lock = JSON.parse(await readFile(join(root, 'package-lock.json'), 'utf8')) as {
    packages: Record<string, { version: string }>
  }
  const versions = COMPANIONS.map((name) => [name, lock.packages[`node_modules/${name}`]!.version] as const)
  await install(folder, [source, ...pinned(Object.fromEntries(versions))])
  await cp(join(root, 'test/package/app'), folder, { recursive: true })
  return folder
}

/** A hash of the names and contents of the package's files in a project. */
export async function digestOf(folder: string): Promise<string> {
  const installed = join(folder, 'node_modules/gobject-ts')
  const hash = createHash('sha256')
  for (const name of (await readdir(installed, { recursive: true })).sort()) {
    const path = join(installed, name)
    if ((await stat(path)).isFile()) hash.update(`${name}\0`).update(await readFile(path))
  }
  return hash.digest('hex')
}
