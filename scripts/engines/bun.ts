import { execFile, spawnSync } from 'node:child_process'
import { readFile } from 'node:fs/promises'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import { promisify } from 'node:util'
import { root } from './bundle.js'
import { FILE_TIMEOUT, type Engine, type Outcome } from './engine.js'

const require = createRequire(import.meta.url)

/** The package's install script moves the program to `bun.exe`. Without the script, it stays in a package for the system. */
function findBun(): [program: string, version: string] {
  const manifest = require.resolve('bun/package.json')
  const { optionalDependencies } = require(manifest) as { optionalDependencies: object }
  const home = dirname(manifest)
  const forSystems = Object.keys(optionalDependencies).map((name) => join(home, '..', name, 'bin/bun'))
  for (const program of [join(home, 'bin/bun.exe'), ...forSystems]) {
    const { status, stdout } = spawnSync(program, ['--version'], { encoding: 'utf8' })
    if (status === 0) return [program, stdout.trim()]
  }
  throw new Error('No build of Bun runs here. Install with `npm ci`, and do not omit optional dependencies')
}

/** Runs each file in a process of its own. */
export function startBun(folder: string): Engine {
  const [program, version] = findBun()
  const bun = (...args: string[]) =>
    promisify(execFile)(program, args, { cwd: root, timeout: FILE_TIMEOUT, killSignal: 'SIGKILL' })
  return {
    version: `Bun ${version}`,
    async run(job) {
      const report = join(folder, `${job.test}.json`)
      await bun('--no-install', join(folder, 'main.js'), JSON.stringify(job), report)
      return JSON.parse(await readFile(report, 'utf8')) as Outcome[]
    },
    close: () => Promise.resolve(),
  }
}
