// Times a set of workloads on one JavaScript subject, in this process.
import { Bench } from 'tinybench'

/**
 * Gives nanoseconds per operation for each row. `workloads(subject, count)` of `workloads/SET.js` has a function for
 * each row, which sets it up and gives `{ run, verify }`. A run does `count` operations, unless `operations` says otherwise.
 * `prepare` goes untimed ahead of each run.
 * @param others The classes that run every workload first, as numbered in variant.js.
 */
export async function timeWorkloads({ set, subject, onlyRows, others, count }) {
  async function load(index, size) {
    const library = await import(`./subjects/${subject}.js?class=${index}`)
    const { workloads } = await import(`./workloads/${set}.js?class=${index}`)
    return Object.entries(workloads(library, size)).filter(
      ([row, setUp]) => setUp && (library.onlyRows?.includes(row) ?? true),
    )
  }

  // One class alone would leave every inline cache in the library monomorphic.
  for (const index of others) {
    for (const [, setUp] of await load(index, count / 20)) {
      const { run, verify } = setUp()
      for (let round = 0; round < 20; round++) run()
      verify()
    }
  }

  const figures = {}
  for (const [row, setUp] of await load(0, count)) {
    if (onlyRows.length > 0 && !onlyRows.includes(row)) continue
    const { prepare, run, verify, operations = count } = setUp()
    globalThis.gc()
    const options = { time: 150, warmupTime: 150, iterations: 5, warmupIterations: 3, throws: true }
    const [task] = new Bench(options).add(row, run, { beforeEach: prepare }).runSync()
    verify()
    figures[row] = (task.result.latency.p50 * 1e6) / operations
  }
  return figures
}
