import { execFile } from 'node:child_process'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

export const root = fileURLToPath(new URL('../..', import.meta.url))

/** The command of a devDependency. */
export const tool = (name: string): string => join(root, 'node_modules/.bin', name)

/** Resolves with what a command printed. A failure shows both streams, since compilers report on the first. */
export function run(cwd: string, command: string, ...args: string[]): Promise<string> {
  return feed('', cwd, command, ...args)
}

/** As `run`, with `input` as all that the command can read. */
export function feed(input: string, cwd: string, command: string, ...args: string[]): Promise<string> {
  const env = { ...process.env, FORCE_COLOR: undefined, NO_COLOR: '1' }
  return new Promise((resolve, reject) => {
    const child = execFile(command, args, { cwd, env }, (error, stdout) => {
      if (error) reject(new Error(`In ${cwd}: ${error.message}\n${stdout}`))
      else resolve(stdout)
    })
    child.stdin!.end(input || undefined)
  })
}

/** Waits for every task even when one fails, so that none still works in a folder that is being removed. */
export async function finishAll(tasks: Promise<unknown>[]): Promise<void> {
  await Promise.allSettled(tasks)
  await Promise.all(tasks)
}
