// Measures graphs of derived values on all subjects in this one process, and prints nanoseconds per change as JSON.
// Usage: node --expose-gc bench/graphs.js [--bare] [SUBJECT...] [ROW...]
// With --bare, the process has run nothing but the graphs, on numbers.
import { reactiveLibraries } from './report/rows.js'
import { useEverything } from './subjects/everything.js'
import { timeInTurns } from './turns.js'
import { otherClasses } from './variant.js'

const CHANGES = 200
const isBare = process.argv.includes('--bare')

function chosenOf(names) {
  const named = names.filter((name) => process.argv.includes(name))
  return named.length > 0 ? named : names
}

async function rowsOf(subject, index, count) {
  const library = await import(`./subjects/${subject}.js?class=${index}`)
  const { workloads } = await import(`./workloads/graphs.js?class=${index}&subject=${subject}`)
  return workloads(library, count)
}

if (!isBare) useEverything()
const rowsBySubject = {}
for (const subject of chosenOf(['gobject-ts', ...reactiveLibraries])) {
  // One class alone would leave every inline cache in the library monomorphic.
  for (const index of otherClasses(isBare ? ['int', 'double'] : undefined)) {
    for (const setUp of Object.values(await rowsOf(subject, index, CHANGES / 20))) {
      const { run, verify } = setUp()
      for (let round = 0; round < 20; round++) run()
      verify()
    }
  }
  rowsBySubject[subject] = await rowsOf(subject, 0, CHANGES)
}

const figures = {}
for (const row of chosenOf(Object.keys(Object.values(rowsBySubject)[0]))) {
  const sides = Object.entries(rowsBySubject).map(([subject, rows]) => [subject, rows[row]()])
  for (const [subject, time] of Object.entries(timeInTurns(Object.fromEntries(sides), CHANGES)))
    (figures[subject] ??= {})[row] = time
}
console.log(JSON.stringify(figures))
