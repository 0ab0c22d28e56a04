// Measures edits under an undo history on one subject, and prints nanoseconds per step as JSON.
// Usage: node --expose-gc bench/undo.js SUBJECT [ROW...]
import { timeWorkloads } from './timing.js'
import { otherClasses } from './variant.js'

const [subject, ...onlyRows] = process.argv.slice(2)
const others = otherClasses(['int', 'double']).slice(0, 8)
console.log(JSON.stringify(await timeWorkloads({ set: 'undo', subject, onlyRows, others, count: 200 })))
