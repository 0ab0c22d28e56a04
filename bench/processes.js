// Starts each measurement in a process of its own.
import { execFileSync, spawnSync } from 'node:child_process'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

export const root = fileURLToPath(new URL('..', import.meta.url))
const env = { ...process.env, NODE_ENV: 'production', G_DEBUG: 'fatal-warnings' }

const figuresFrom = (command, ...args) => JSON.parse(execFileSync(command, args, { cwd: root, env }))
const succeeds = (command, ...args) => spawnSync(command, args).status === 0

export const inNode = (script, ...args) =>
  figuresFrom(process.execPath, '--expose-gc', `bench/${script}`, ...args)

export function median(numbers) {
  const sorted = numbers.toSorted((a, b) => a - b)
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2
}

/** For each subject that this machine can run, a function that measures it once. */
export function subjects(scratch) {
  const names = ['gobject-ts', 'eventemitter3', 'alien-signals', 'preact', 'mobx']
  const all = Object.fromEntries(names.map((name) => [name, () => inNode('measure.js', name)]))
  if (succeeds('pkg-config', 'gobject-2.0') && succeeds('gcc', '--version')) {
    const flags = String(execFileSync('pkg-config', ['--cflags', '--libs', 'gobject-2.0']))
      .trim()
      .split(/\s+/)
    execFileSync('gcc', ['-O2', 'bench/subjects/glib.c', '-o', join(scratch, 'glib'), ...flags], {
      cwd: root,
    })
    all.glib = () => figuresFrom(join(scratch, 'glib'))
  }
  if (succeeds('gjs', '--version')) all.gjs = () => figuresFrom('gjs', '-m', 'bench/subjects/gjs.js')
  return all
}
