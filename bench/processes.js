// Starts each measurement in a process of its own.
import { execFileSync, spawnSync } from 'node:child_process'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

export const root = fileURLToPath(new URL('..', import.meta.url))
const env = { ...process.env, NODE_ENV: 'production', G_DEBUG: 'fatal-warnings' }

export const figuresFrom = (command, ...args) => JSON.parse(execFileSync(command, args, { cwd: root, env }))
export const succeeds = (command, ...args) => spawnSync(command, args).status === 0

export const inNode = (script, ...args) =>
  figuresFrom(process.execPath, '--expose-gc', `bench/${script}`, ...args)

export function median(numbers) {
  const sorted = numbers.toSorted((a, b) => a - b)
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2
}

/** Compiles a C subject, if its library is installed. */
export function compiled(name, library, scratch) {
  if (!succeeds('pkg-config', library) || !succeeds('gcc', '--version')) return undefined
  const flags = String(execFileSync('pkg-config', ['--cflags', '--libs', library]))
    .trim()
    .split(/\s+/)
  execFileSync('gcc', ['-O2', `bench/subjects/${name}.c`, '-o', join(scratch, name), ...flags], { cwd: root })
  return join(scratch, name)
}
