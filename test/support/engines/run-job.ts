// Runs one test file inside the engine. The types `Job` and `Outcome` are in scripts/engines/engine.ts.
import { startTests } from '@vitest/runner'
import { needsNode, takeNeed } from './needs-node.js'

const describeError = ({ name, message, diff, stack = '' }) => {
  const frames = stack.split('\n').filter((line) => /\.js:\d+/.test(line))
  return [`${name}: ${message}`, diff, ...frames.slice(0, 6)].filter(Boolean).join('\n')
}

/** @param outerNeed What the hook of an enclosing block has needed, which keeps its tests from running. */
function outcomesOf(task, titles, needs, outerNeed?) {
  const title = titles.join(' > ')
  const errors = task.result?.errors ?? []
  if (needs.has(task)) return [{ title, state: 'left out', detail: `needs ${needs.get(task)}` }]
  const need = errors[0]?.name === 'NeedsNode' ? errors[0].message : undefined
  const failures =
    errors.length > 0 && !need
      ? [{ title, state: 'failed', detail: errors.map(describeError).join('\n') }]
      : []
  if (task.tasks?.length > 0) {
    const inner = task.tasks.flatMap((child) =>
      outcomesOf(child, [...titles, child.name], needs, need ?? outerNeed),
    )
    return [...failures, ...inner]
  }
  if (failures.length > 0) return failures
  if (task.result?.state === 'pass') return [{ title, state: 'passed' }]
  const detail = need ?? outerNeed
  return [{ title, state: detail ? 'left out' : 'skipped', detail }]
}

const uncaught = []

/** An error that nobody handled fails the file. */
export function reportUncaught(error) {
  uncaught.push({
    title: 'uncaught',
    state: 'failed',
    detail: describeError({ message: error, name: 'Thrown', stack: error?.stack }),
  })
}

/** @param base The URL of the bundle's folder. */
export async function runJob({ setup, test, timeout }, base) {
  // What a forced collection frees, and how big the heap is, differ between engines.
  globalThis.gc = () => needsNode('gc')
  process.memoryUsage = () => needsNode('process.memoryUsage')
  const needs = new Map()
  const [file] = await startTests([test], {
    config: {
      root: '',
      setupFiles: setup,
      sequence: { hooks: 'stack', setupFiles: 'list' },
      maxConcurrency: 5,
      testTimeout: timeout,
      hookTimeout: timeout,
      tags: [],
    },
    importFile: (path) => import(new URL(path, base).href),
    onBeforeRunTask: takeNeed,
    onAfterRunTask(task) {
      const need = takeNeed()
      if (need) needs.set(task, need)
    },
  })
  // A rejection that the last test left unhandled is reported in a later task.
  await new Promise((resolve) => setTimeout(resolve, 10))
  return [...outcomesOf(file, [], needs), ...uncaught]
}
