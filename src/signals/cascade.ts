// The emissions under way, on all objects: what stopping, restarting and the loop limits look at.
import { fail, GObjectError } from '../base/errors.js'
import type { Failures } from '../base/failures.js'
import type { InvocationHint } from './accumulators.js'
import type { Channel } from './channel.js'
import type { HandlerTable } from './handlers.js'
import type { Stage } from './signal.js'

export const MAX_DEPTH = 500
/** From this depth on, a full stack is put down to the cascade, and not to one handler. */
const SURELY_DEEP = 100
const MAX_RESTARTS = 1000
// With several handlers at each step of a ring, the requests of a single pass grow exponentially.
const MAX_RESTART_REQUESTS = 100_000
const MOST_NAMED = 6

/** What an emission does next. A later state outranks an earlier one. */
type State = 'run' | 'stop' | 'restart' | 'abandon'

/** The state of one emission. Frames are reused, so that emitting allocates nothing. */
export class Frame {
  /** The id of the emitter's table: a number keeps nothing alive and is quicker to store. */
  table = 0
  channel!: Channel
  stage: Stage = 'first'
  state: State = 'run'
  restarts = 0
  restartRequests = 0
  isInHook = false
  hasResult = false
  result: unknown
  failures: Failures

  get hint(): InvocationHint {
    return { signal: this.channel.signal, detail: this.channel.detail, stage: this.stage }
  }

  /** Readies the frame for the next emission. One that only called its handlers leaves it ready. */
  reset(): void {
    this.stage = 'first'
    this.state = 'run'
    this.restarts = this.restartRequests = 0
    this.hasResult = false
    this.result = this.failures = undefined
  }

  stop(): void {
    if (this.state === 'run') this.state = 'stop'
  }
}

export const cascade = {
  frames: [new Frame()],
  depth: 0,
  /** Set from the moment a limit is passed until the outermost emission has ended. */
  runaway: undefined as GObjectError | undefined,
}

/** The innermost emission on an object that `matches`. */
function findFrame(table: HandlerTable, matches: (channel: Channel) => boolean): Frame | undefined {
  for (let depth = cascade.depth - 1; depth >= 0; depth--) {
    const frame = cascade.frames[depth]!
    if (frame.table === table.id && matches(frame.channel)) return frame
  }
  return undefined
}

export function invocationHint(table: HandlerTable): InvocationHint | undefined {
  return findFrame(table, () => true)?.hint
}

/** Without a detail, it also stops an emission that has one. */
export function stopEmission(table: HandlerTable, channel: Channel): void {
  const frame =
    findFrame(table, (other) => other.key === channel.key) ??
    findFrame(table, (other) => other.general === channel)
  if (!frame) fail('not-emitting', `${channel.label} is not being emitted, so it cannot be stopped`)
  if (frame.isInHook) fail('not-emitting', `${channel.label} cannot be stopped from an emission hook`)
  frame.stop()
}

/** Asks the running emission of a no-recurse channel to start over. Returns false if there is none. */
export function requestRestart(table: HandlerTable, channel: Channel): boolean {
  const frame = findFrame(table, (other) => other.key === channel.key)
  if (!frame) return false
  const isSpent = frame.restarts === MAX_RESTARTS
  if (isSpent || ++frame.restartRequests > MAX_RESTART_REQUESTS) {
    const loop = cascade.frames.slice(cascade.frames.indexOf(frame), cascade.depth)
    abandon(isSpent ? `restarted ${MAX_RESTARTS} times` : `re-entered ${MAX_RESTART_REQUESTS} times`, loop)
  }
  frame.state = 'restart'
  return true
}

export function abandonTooDeep(): never {
  // What led into the loop lies at the bottom.
  abandon(`nested ${MAX_DEPTH} deep`, cascade.frames.slice(MAX_DEPTH / 2, MAX_DEPTH))
}

/** Handlers may use so much of the stack that it is full before the limit. Other errors pass. */
export function abandonIfOutOfStack(error: unknown): void {
  if (cascade.depth < SURELY_DEEP || !(error instanceof Error) || error instanceof GObjectError) return
  // Each engine has its own error for it, so one is provoked to compare.
  let full: unknown
  const recurse = (): number => recurse() + 1
  try {
    recurse()
  } catch (overflow) {
    full = (overflow as Error).message
  }
  if (error.message === full)
    abandon(`nested ${cascade.depth} deep, which filled the stack,`, cascade.frames.slice(0, cascade.depth))
}

/** Marks every running emission, so that the cascade ends even where a handler catches the error. */
function abandon(reason: string, loop: Frame[]): never {
  const running = cascade.frames.slice(0, cascade.depth)
  for (const frame of running) frame.state = 'abandon'
  const names = [...new Set(loop.map((frame) => frame.channel.label))]
  const path = names.slice(0, MOST_NAMED).join(' → ') + (names.length > MOST_NAMED ? ' → …' : '')
  const earlier = running.find((frame) => frame.failures)?.failures
  const message = `Signals ${reason} without settling: ${path}`
  throw (cascade.runaway = new GObjectError('emission-loop', message, earlier && { cause: earlier[0] }))
}
