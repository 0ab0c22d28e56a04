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
import { checkCanary, printOutcomes, printSummary } from './report.js'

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

const canary = join(root, 'test/support/engines/canary.ts')

const outcomesOf = (engine: Engine, file: string): Promise<Outcome[]> =>
  engine
    .run({ setup: setupFiles.map(bundled), test: bundled(file), timeout: testTimeout })
    .catch((error): Outcome[] => [{ title: '', state: 'failed', detail: String(error) }])

async function runAll(engine: Engine): Promise<Outcome[]> {
  const queue = files.values()
  const all: Outcome[] = []
  const work = async (): Promise<void> => {
    for (const file of queue) {
      const outcomes = await outcomesOf(engine, file)
      printOutcomes(relative(root, file), outcomes, values.verbose)
      all.push(...outcomes)
    }
  }
  await Promise.all(Array.from({ length: availableParallelism() }, work))
  return all
}

const folder = mkdtempSync(join(tmpdir(), 'gobject-ts-tests-'))
let engine: Engine | undefined
try {
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }')
  await bundle(name, [...setupFiles, canary, ...files], folder)
  engine = await (name === 'bun' ? startBun : startFirefox)(folder)
  checkCanary(await outcomesOf(engine, canary))
  const isPassed = printSummary(`${engine.version}, ${files.length} files`, await runAll(engine))
  process.exitCode = isPassed ? 0 : 1
} finally {
  await engine?.close()
  rmSync(folder, { recursive: true, force: true })
}
