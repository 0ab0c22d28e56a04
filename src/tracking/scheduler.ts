// Runs what a change has made due, once the change has settled. Jobs wait in one queue for each phase: views first,
// then computed properties, then effects. A job that keeps making itself due is stopped and reported as a loop.
import { causes, type Cause } from '../base/cause.js'
import { GObjectError } from '../base/errors.js'
import { addFailure, combine, type Failures } from '../base/failures.js'
import { reading, withoutTracking } from '../base/reading.js'
import { settling as sharedSettling } from '../base/settling.js'

const settling = sharedSettling

/** No job runs while one of an earlier phase is due. */
export const Phase = {
  /** Brings views and selections up to date. */
  update: 0,
  /** Announces computed properties. */
  derive: 1,
  /** Effects and the like. */
  react: 2,
  /** Needs all else to be over. */
  close: 3,
} as const
export type Phase = (typeof Phase)[keyof typeof Phase]

export interface Job {
  readonly phase: Phase
  /** For the message about a loop. */
  readonly label: string
  /** That of the change which made it due. */
  cause?: Cause | undefined
  run(): void
  /** In place of `run`, for a job in a loop. It must be ready to be scheduled again. */
  abandon(): void
}

/** How often in one change a job keeps its phase. After that it waits for the effects that are due. */
const PROMPT_TURNS = 32
const MAX_TURNS = 1000
const MOST_NAMED = 8

class Queue {
  readonly #jobs: (Job | undefined)[] = []
  #head = 0
  #end = 0

  add(job: Job): void {
    this.#jobs[this.#end++] = job
  }

  take(): Job | undefined {
    if (this.#head === this.#end) return undefined
    const job = this.#jobs[this.#head]
    this.#jobs[this.#head++] = undefined
    if (this.#head === this.#end) this.#head = this.#end = 0
    return job
  }
}

const queues = [new Queue(), new Queue(), new Queue(), new Queue()] as const
const [updates, derivations, reactions, closings] = queues
/** The jobs that others keep making due. If a total were announced after each row's effect, that would be quadratic. */
const postponed = new Queue()
/** How many jobs have ever been added to the queues, and taken from them. */
const counts = { added: 0, taken: 0 }

/** A job that other jobs have made due in this change. */
interface Repeat {
  turns: number
  /** The last to make it due. */
  waker: Job
  /** The jobs by which it has made itself due, once that has gone on too long. */
  loop?: Job[] | undefined
}

export const scheduler = {
  runningJob: undefined as Job | undefined,
  repeats: undefined as Map<Job, Repeat> | undefined,
  /** While set, jobs go here and wait for a thaw. */
  parking: undefined as Job[] | undefined,
  /** Set in the last turns of a loop, to gather the names of the properties in it. */
  suspects: undefined as Set<string> | undefined,
}

/** The caller sees to it that a job is due only once at a time. */
export function schedule(job: Job, cause = causes.current): void {
  job.cause = cause
  if (scheduler.parking !== undefined) return void scheduler.parking.push(job)
  const isRepeated = scheduler.runningJob !== undefined && countTurn(job, scheduler.runningJob) > PROMPT_TURNS
  ;(isRepeated && job.phase !== Phase.close ? postponed : queues[job.phase]).add(job)
  counts.added++
  settling.flush = flush
}

function countTurn(job: Job, waker: Job): number {
  const repeats = (scheduler.repeats ??= new Map<Job, Repeat>())
  let repeat = repeats.get(job)
  if (!repeat) repeats.set(job, (repeat = { turns: 0, waker }))
  repeat.waker = waker
  if (++repeat.turns >= MAX_TURNS - 2) scheduler.suspects ??= new Set()
  if (repeat.turns >= MAX_TURNS) {
    const ring = new Set([waker])
    for (const each of ring) ring.add(repeats.get(each)?.waker ?? waker)
    if (ring.has(job)) repeat.loop = [...ring]
  }
  return repeat.turns
}

function flush(): void {
  if (reading.reader === undefined && reading.bridges === undefined) runJobs()
  else withoutTracking(runJobs)
}

function runJobs(): void {
  let failures: Failures
  const depth = settling.depth++
  const cause = causes.current
  try {
    while (counts.taken !== counts.added) {
      const job = (updates.take() ??
        derivations.take() ??
        reactions.take() ??
        postponed.take() ??
        closings.take())!
      counts.taken++
      scheduler.runningJob = job
      causes.current = job.cause
      job.cause = undefined
      try {
        const loop = scheduler.repeats?.get(job)?.loop
        if (loop) abandon(job, loop)
        else job.run()
      } catch (error) {
        failures = addFailure(failures, error)
      }
    }
    settling.flush = undefined
  } finally {
    causes.current = cause
    settling.depth = depth
    scheduler.runningJob = scheduler.repeats = scheduler.suspects = undefined
  }
  if (failures) throw combine(failures)
}

function abandon(job: Job, loop: readonly Job[]): never {
  const names = [...new Set([...loop.map(({ label }) => label), ...scheduler.suspects!])]
  const members = names.slice(0, MOST_NAMED).join(', ') + (names.length > MOST_NAMED ? ', …' : '')
  job.abandon()
  throw new GObjectError(
    'emission-loop',
    `Changes went round ${MAX_TURNS} times without settling: ${members}`,
  )
}

/** A job that is due at most once, however often it is asked for. */
export class Task implements Job {
  readonly phase: Phase
  readonly label: string
  cause: Cause | undefined
  readonly #action: () => void
  #isDue = false

  constructor(phase: Phase, label: string, action: () => void) {
    this.phase = phase
    this.label = label
    this.#action = action
  }

  request(): void {
    if (this.#isDue) return
    this.#isDue = true
    schedule(this)
  }

  run(): void {
    this.#isDue = false
    this.#action()
  }

  abandon(): void {
    this.#isDue = false
  }
}
