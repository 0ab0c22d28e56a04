import { execFile } from 'node:child_process'
import { readFile } from 'node:fs/promises'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { root } from './bundle.js'
import { FILE_TIMEOUT, type Engine, type Outcome } from './engine.js'

/** Runs each file in a process of its own. */
export async function startBun(folder: string): Promise<Engine> {
  // The package gives its program this name on every system.
  const program = createRequire(import.meta.url).resolve('bun/bin/bun.exe')
  const bun = (...args: string[]) =>
    promisify(execFile)(program, args, { cwd: root, timeout: FILE_TIMEOUT, killSignal: 'SIGKILL' })
  return {
    version: `Bun ${(await bun('--version')).stdout.trim()}`,
    async run(job) {
      const report = join(folder, `${job.test}.json`)
      await bun('--no-install', join(folder, 'main.js'), JSON.stringify(job), report)
      return JSON.parse(await readFile(report, 'utf8')) as Outcome[]
    },
    close: () => Promise.resolve(),
  }
}
