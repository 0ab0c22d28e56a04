// Measures what whole models use, each row beside its yardstick in this one process, and prints nanoseconds as JSON.
// Usage: node --expose-gc bench/models.js [ROW...]
import { useEverything } from './subjects/everything.js'
import { timeInTurns } from './turns.js'
import { otherClasses } from './variant.js'

const onlyRows = process.argv.slice(2)

const rowsOf = async (index, share) =>
  Object.entries((await import(`./workloads/models.js?class=${index}`)).workloads(share))

useEverything()
// One class alone would leave every inline cache in the libraries monomorphic.
for (const index of otherClasses(['int', 'double'])) {
  for (const [, setUp] of await rowsOf(index, 1 / 100)) {
    const { ours, rival } = setUp()
    for (const { run, verify } of [ours, rival]) {
      for (let round = 0; round < 10; round++) run()
      verify(run())
    }
  }
}

const figures = {}
for (const [row, setUp] of await rowsOf(0, 1)) {
  if (onlyRows.length > 0 && !onlyRows.includes(row)) continue
  const { operations, ...sides } = setUp()
  figures[row] = timeInTurns(sides, operations)
}
console.log(JSON.stringify(figures))
