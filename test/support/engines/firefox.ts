// The script of the page that Firefox loads for each test file.
import { Buffer } from 'buffer/index.js'
import { reportUncaught, runJob } from './run-job.js'

addEventListener('error', ({ error, message }) => reportUncaught(error ?? message))
addEventListener('unhandledrejection', ({ reason }) => reportUncaught(reason))

globalThis.runInPage = async ({ job, env }) => {
  Object.assign(globalThis, {
    Buffer,
    process: { env },
    setImmediate: (action) => setTimeout(() => action()),
  })
  return JSON.stringify(await runJob(job, location.href))
}
