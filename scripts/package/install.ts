import assert from 'node:assert/strict'
import { cp, mkdir, readFile, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { root, run } from './commands.js'

/** What the app imports besides the package. It has no `@types/node`, which the declarations must not need. */
const COMPANIONS = ['react', 'react-dom', 'svelte', 'vue', 'valibot', '@types/react', '@types/react-dom']

export const pinned = (versions: Record<string, string>): string[] =>
  Object.entries(versions).map(([name, version]) => `${name}@${version}`)

/** Makes a new project with these packages. */
export async function install(folder: string, packages: string[]): Promise<void> {
  await mkdir(folder)
  await writeFile(join(folder, 'package.json'), '{ "type": "module" }')
  await run(folder, 'npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', ...packages)
}

/** Makes a project of the app and the README's example, with the package from `source`. */
export async function installApp(folder: string, source: string): Promise<string> {
  const lock = JSON.parse(await readFile(join(root, 'package-lock.json'), 'utf8')) as {
    packages: Record<string, { version: string }>
  }
  const versions = COMPANIONS.map((name) => [name, lock.packages[`node_modules/${name}`]!.version] as const)
  await install(folder, [source, ...pinned(Object.fromEntries(versions))])
  await cp(join(root, 'test/package/app'), folder, { recursive: true })

  const example = /```js\n(.*?)```/s.exec(await readFile(join(root, 'README.md'), 'utf8'))?.[1]
  assert(example, 'The README has no example')
  await writeFile(join(folder, 'readme.js'), example)
  return folder
}
