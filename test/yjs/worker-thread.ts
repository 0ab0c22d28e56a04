// Counts the words of each job.
import { parentPort } from 'node:worker_threads'
import { batch } from 'gobject-ts'
import { observeChanges } from 'gobject-ts/graph'
import { mirror } from './worker-mirror.js'
import { Queue } from './worker-model.js'

const queue = new Queue()
const link = mirror(queue, parentPort)

function count() {
  for (const job of queue.jobs) job.words = job.text.split(' ').length
  queue.longest = queue.jobs.toArray().toSorted((a, b) => b.words - a.words)[0] ?? null
}

// What a handler writes in response to a remote change is not sent, so the work is a task of its own.
observeChanges(queue, (changes) => {
  if (changes.some(({ origin }) => origin === link)) setTimeout(() => batch(count))
})
