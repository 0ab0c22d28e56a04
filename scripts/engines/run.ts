// Runs the `library` tests in another engine: `run.ts firefox|bun [--verbose] [filter...]`.
// Vitest lists the files, they are bundled once, and the engine runs them on Vitest's own runner and matchers.
// test/support/engines has the code that runs there, and its needs-node.ts the rule for what is left out.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { availableParallelism, tmpdir } from 'node:os'
import { join, relative } from 'node:path'
import { parseArgs } from 'node:util'
import { createVitest } from 'vitest/node'
import { startBun } from './bun.js'
import { bundle, bundled, root } from './bundle.js'
import type { Engine, Outcome } from './engine.js'
import { startFirefox } from './firefox.js'

const { values, positionals } = parseArgs({
  options: { verbose: { type: 'boolean' } },
  allowPositionals: true,
})
const [name, ...filters] = positionals
if (name !== 'firefox' && name !== 'bun') throw new Error(`The engine must be firefox or bun, got ${name}`)

const vitest = await createVitest('test', { root, project: ['library'], watch: false })
const files = (await vitest.globTestSpecifications(filters)).map(({ moduleId }) => moduleId).sort()
const { setupFiles, testTimeout } = vitest.getProjectByName('library').config
await vitest.close()

async function runFile(engine: Engine, file: string): Promise<Outcome[]> {
  const outcomes = await engine
    .run({ setup: setupFiles.map(bundled), test: bundled(file), timeout: testTimeout })
    .catch((error): Outcome[] => [{ title: '', state: 'failed', detail: String(error) }])
  for (const { title, state, detail } of outcomes) {
    const isShown = state === 'failed' || (state === 'left out' && (values.verbose || !title))
    if (isShown) console.log(`${state}: ${relative(root, file)}${title && ` > ${title}`}\n${indent(detail!)}`)
  }
  return outcomes
}

const indent = (text: string): string => text.replace(/^/gm, '    ')

async function runAll(engine: Engine): Promise<boolean> {
  const queue = files.values()
  const outcomes: Outcome[] = []
  const work = async (): Promise<void> => {
    for (const file of queue) outcomes.push(...(await runFile(engine, file)))
  }
  await Promise.all(Array.from({ length: availableParallelism() }, work))
  const count = (state: Outcome['state']): number => outcomes.filter((each) => each.state === state).length
  const counts = (['passed', 'failed', 'skipped', 'left out'] as const).map(
    (each) => `${count(each)} ${each}`,
  )
  console.log(`${engine.version}, ${files.length} files: ${counts.join(', ')}`)
  if (count('passed') + count('failed') === 0) console.log('No test ran.')
  return count('passed') > 0 && count('failed') === 0
}

const folder = mkdtempSync(join(tmpdir(), 'gobject-ts-tests-'))
let engine: Engine | undefined
try {
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }')
  await bundle(name, [...setupFiles, ...files], folder)
  engine = await (name === 'bun' ? startBun : startFirefox)(folder)
  process.exitCode = (await runAll(engine)) ? 0 : 1
} finally {
  await engine?.close()
  rmSync(folder, { recursive: true, force: true })
}
