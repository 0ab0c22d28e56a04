// `npm run bench` measures and prints. With `-- --write` it also updates results.json and docs/performance.md.
import { mkdtempSync, rmSync } from 'node:fs'
import { cpus, tmpdir } from 'node:os'
import { join } from 'node:path'
import { parseArgs } from 'node:util'
import { bundleSizes, compileTimes, installInto } from './footprint.js'
import { inNode, jsonFigures, subjects } from './processes.js'
import { tables, writeResults } from './report.js'

const { values: options } = parseArgs({
  options: { write: { type: 'boolean' }, rounds: { type: 'string', default: '7' } },
})
const rounds = Number(options.rounds)
if (!(Number.isInteger(rounds) && rounds > 0))
  throw new Error(`--rounds expects a count, got ${options.rounds}`)

const scratch = mkdtempSync(join(tmpdir(), 'gobject-ts-'))
try {
  const measurers = Object.entries(subjects(scratch))
  const samples = Object.fromEntries(measurers.map(([name]) => [name, []]))
  // Interleaved, so that a slow minute of the machine falls on every subject alike.
  for (let round = 1; round <= rounds; round++) {
    console.error(`Round ${round} of ${rounds}`)
    for (const [name, measure] of measurers) samples[name].push(measure())
  }
  const summarize = (runs) =>
    Object.fromEntries(
      Object.keys(runs[0]).map((row) => [row, runs.map((run) => Number(run[row].toPrecision(4)))]),
    )
  const scalingRuns = Array.from({ length: rounds }, () => inNode('scaling.js'))
  const best = (index, size) => Number(Math.min(...scalingRuns.map((run) => run[index][size])).toPrecision(4))

  installInto(scratch)
  const results = {
    machine: `Node ${process.versions.node} on ${cpus().length} cores of ${cpus()[0].model.trim()}`,
    rounds,
    samples: Object.fromEntries(Object.entries(samples).map(([name, runs]) => [name, summarize(runs)])),
    scaling: scalingRuns[0].map((row, i) => ({
      ...row,
      small: best(i, 'small'),
      large: best(i, 'large'),
    })),
    json: jsonFigures(scratch),
    bundles: await bundleSizes(scratch),
    compile: compileTimes(scratch),
  }
  console.log(Object.values(tables(results)).join('\n\n'))
  if (options.write) await writeResults(results)
} finally {
  rmSync(scratch, { recursive: true, force: true })
}
