import { fileURLToPath } from 'node:url'
import { Worker } from 'node:worker_threads'
import { buildSync } from 'esbuild'
import { expect, test } from 'vitest'
import { mirror } from './worker-mirror.js'
import { Job, Queue } from './worker-model.js'

/** Resolves once the worker's next update has been applied. */
const answerOf = (worker) =>
  new Promise((resolve, reject) => worker.once('message', resolve).once('error', reject))

test('a model is mirrored to a worker thread and back', async () => {
  const entryPoints = [fileURLToPath(new URL('worker-thread.ts', import.meta.url))]
  const { outputFiles } = buildSync({ entryPoints, bundle: true, write: false, platform: 'node' })
  const worker = new Worker(outputFiles[0].text, { eval: true })
  try {
    const [short, long] = [new Job({ text: 'one' }), new Job({ text: 'one two three' })]
    const queue = new Queue()
    queue.jobs.splice(0, 0, [short, long])
    const link = mirror(queue, worker)
    await answerOf(worker)
    expect({ short: short.words, long: long.words }).toEqual({ short: 1, long: 3 })
    expect(queue.longest).toBe(long)

    short.text = 'now it has five words'
    await answerOf(worker)
    expect({ short: short.words, jobs: queue.jobs.nItems }).toEqual({ short: 5, jobs: 2 })
    expect(queue.longest).toBe(short)
    expect(link.problems).toEqual([])
  } finally {
    await worker.terminate()
  }
})
