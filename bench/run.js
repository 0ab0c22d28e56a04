// Measures the named sections, or all, and prints their tables. bench/README.md has the options.
import { mkdtempSync, rmSync } from 'node:fs'
import { cpus, loadavg, tmpdir } from 'node:os'
import { join } from 'node:path'
import { parseArgs } from 'node:util'
import { barsTable } from './report/bars.js'
import { writeSection } from './report/pages.js'
import { tablesOf } from './report/tables.js'
import { sections } from './sections.js'

function refuse(reason) {
  console.error(
    `${reason}\nUsage: npm run bench -- [--write] [--rounds N] [${Object.keys(sections).join('] [')}]`,
  )
  process.exit(2)
}

function parsedArguments() {
  try {
    return parseArgs({
      allowPositionals: true,
      options: { write: { type: 'boolean' }, rounds: { type: 'string' } },
    })
  } catch (error) {
    return refuse(error.message)
  }
}

const { values: options, positionals: names } = parsedArguments()
for (const name of names) if (!Object.hasOwn(sections, name)) refuse(`There is no section "${name}".`)
if (!/^[1-9]\d*$/.test(options.rounds ?? '1')) refuse(`--rounds expects a count, got "${options.rounds}".`)

const hardware = `Node ${process.versions.node} on ${cpus().length} cores of ${cpus()[0].model.trim()}`
// A sample that is longer than a turn on the processor then counts the wait too, which hurts slow subjects most.
const machine = ({ ignoresLoad }) =>
  !ignoresLoad && loadavg()[0] > cpus().length + 1 ? `${hardware}, **overloaded by other work**` : hardware

// Here, so that the tables are the same when they are made again from results.json.
const rounded = (_key, value) =>
  typeof value === 'number' && !Number.isInteger(value) ? Number(value.toPrecision(4)) : value

async function measure(section) {
  const rounds = Number(options.rounds ?? section.rounds)
  const scratch = mkdtempSync(join(tmpdir(), 'gobject-ts-'))
  try {
    const data = JSON.parse(JSON.stringify(await section.measure(rounds, scratch), rounded))
    return { machine: machine(section), rounds, data }
  } finally {
    rmSync(scratch, { recursive: true, force: true })
  }
}

const results = {}
for (const name of names.length > 0 ? names : Object.keys(sections)) {
  const start = performance.now()
  console.log(`## ${name}\n`)
  results[name] = await measure(sections[name])
  console.log(`${Object.values(tablesOf(name, results[name])).join('\n\n')}\n`)
  // At once, so that a later section that fails loses only itself.
  if (options.write) await writeSection(name, results[name])
  console.error(`${name} took ${Math.round((performance.now() - start) / 1000)} s.\n`)
}
console.log(barsTable(results))
