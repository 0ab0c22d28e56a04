// Measures the rows of one object on a JavaScript subject, and prints nanoseconds and bytes as JSON.
// Usage: node --expose-gc bench/measure.js SUBJECT [ROW...]
import { timeWorkloads } from './timing.js'
import { otherClasses } from './variant.js'

const [subject, ...onlyRows] = process.argv.slice(2)
const figures = await timeWorkloads({ set: 'object', subject, onlyRows, others: otherClasses(), count: 1000 })

// Fewer of those that take tens of microseconds to make, and weigh kilobytes.
const WEIGHED_INSTANCES = subject === 'mobx-keystone' ? 10_000 : 50_000

function bytesEach(action) {
  const heapSize = () => (globalThis.gc(), globalThis.gc(), process.memoryUsage().heapUsed)
  const before = heapSize()
  for (let i = 0; i < WEIGHED_INSTANCES; i++) action(i)
  return (heapSize() - before) / WEIGHED_INSTANCES
}

const { Model, listen, bind } = await import(`./subjects/${subject}.js?class=0`)
if (onlyRows.length === 0 && listen) {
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
