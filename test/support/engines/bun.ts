// The program that Bun runs for each test file.
import { writeFileSync } from 'node:fs'
import { pathToFileURL } from 'node:url'
import { reportUncaught, runJob } from './run-job.js'

const [, main, job, report] = process.argv
process.on('uncaughtException', reportUncaught).on('unhandledRejection', reportUncaught)
// Bun would exit, without a report, while a test waits for something that never comes.
setInterval(() => {}, 1000)
// No await at the top level: the test files may import from this module's chunk.
void runJob(JSON.parse(job), pathToFileURL(main)).then((outcomes) => {
  writeFileSync(report, JSON.stringify(outcomes))
  process.exit()
})
