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

/** Compiles a C subject, if its library is installed. */
function compiled(name, library, scratch) {
  if (!succeeds('pkg-config', library) || !succeeds('gcc', '--version')) return undefined
  const flags = String(execFileSync('pkg-config', ['--cflags', '--libs', library]))
    .trim()
    .split(/\s+/)
  execFileSync('gcc', ['-O2', `bench/subjects/${name}.c`, '-o', join(scratch, name), ...flags], { cwd: root })
  return join(scratch, name)
}

/** The best of three processes at each size. */
export function jsonFigures(scratch) {
  const glib = compiled('json-glib', 'json-glib-1.0', scratch)
  const file = join(scratch, 'items.json')
  return [10_000, 100_000, 300_000].map((count) => {
    const runs = [0, 1, 2].map(() => inNode('json.js', String(count), file))
    const best = Object.keys(runs[0]).map((key) => [key, Math.min(...runs.map((run) => run[key]))])
    return { ...Object.fromEntries(best), ...(glib && figuresFrom(glib, file)) }
  })
}

/** For each subject that this machine can run, a function that measures it once. */
export function subjects(scratch) {
  const names = ['gobject-ts', 'eventemitter3', 'alien-signals', 'preact', 'mobx']
  const all = Object.fromEntries(names.map((name) => [name, () => inNode('measure.js', name)]))
  const glib = compiled('glib', 'gobject-2.0', scratch)
  if (glib) all.glib = () => figuresFrom(glib)
  if (succeeds('gjs', '--version')) all.gjs = () => figuresFrom('gjs', '-m', 'bench/subjects/gjs.js')
  return all
}
