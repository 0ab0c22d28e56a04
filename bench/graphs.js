// Measures graphs of derived values on one subject, and prints nanoseconds per change as JSON.
// Usage: node --expose-gc bench/graphs.js SUBJECT [ROW...]
import { timeWorkloads } from './timing.js'
import { otherClasses } from './variant.js'

const [subject, ...onlyRows] = process.argv.slice(2)
const others = otherClasses(['int', 'double'])
console.log(JSON.stringify(await timeWorkloads({ set: 'graphs', subject, onlyRows, others, count: 200 })))
