// Measures one JavaScript subject in this process and prints its figures as JSON.
// Usage: node --expose-gc bench/measure.js SUBJECT [ROW...]
import { Bench } from 'tinybench'

const OTHER_CLASSES = 40
const INSTANCES = 1000
const WEIGHED_INSTANCES = 50_000

const [name, ...onlyRows] = process.argv.slice(2)

async function load(index, count) {
  const subject = await import(`./subjects/${name}.js?class=${index}`)
  const { workloads } = await import(`./workloads.js?class=${index}`)
  return { subject, rows: Object.entries(workloads(subject, count)).filter(([, setUp]) => setUp) }
}

// One class alone would leave every inline cache in the library monomorphic.
for (let index = 1; index <= OTHER_CLASSES; index++) {
  for (const [, setUp] of (await load(index, 50)).rows) {
    const { run, verify } = setUp()
    for (let round = 0; round < 20; round++) run()
    verify()
  }
}

const { subject, rows } = await load(0, INSTANCES)
const figures = {}
for (const [row, setUp] of rows) {
  if (onlyRows.length > 0 && !onlyRows.includes(row)) continue
  const { run, verify } = setUp()
  globalThis.gc()
  const bench = new Bench({ time: 150, warmupTime: 150, throws: true }).add(row, run)
  const [task] = bench.runSync()
  verify()
  figures[row] = (task.result.latency.p50 * 1e6) / INSTANCES
}

function bytesEach(action) {
  const heapSize = () => (globalThis.gc(), globalThis.gc(), process.memoryUsage().heapUsed)
  const before = heapSize()
  for (let i = 0; i < WEIGHED_INSTANCES; i++) action(i)
  return (heapSize() - before) / WEIGHED_INSTANCES
}

if (onlyRows.length === 0) {
  const { Model, listen, bind } = subject
  const handler = () => {}
  const models = Array.from({ length: WEIGHED_INSTANCES }, () => null)
  const [sources, targets] = [0, 1].map(() => models.map(() => new Model()))
  globalThis.keptAlive = [models, sources, targets]
  // Written once, so that storage that is allocated late counts too.
  figures.idleBytes = bytesEach((i) => ((models[i] = new Model()).a = 1))
  figures.firstHandlerBytes = bytesEach((i) => listen(models[i], handler))
  figures.handlerBytes = bytesEach((i) => listen(models[i % 1000], handler))
  figures.bindingBytes = bytesEach((i) => bind(sources[i], targets[i]))
}

console.log(JSON.stringify(figures))
