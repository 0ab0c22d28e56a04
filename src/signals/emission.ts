import { addFailure, combine } from '../base/failures.js'
import { reading as sharedReading, withoutTracking } from '../base/reading.js'
import {
  abandonIfOutOfStack,
  abandonTooDeep,
  cascade as sharedCascade,
  Frame,
  MAX_DEPTH,
  requestRestart,
} from './cascade.js'
import type { Channel } from './channel.js'
import {
  AFTER as SHARED_AFTER,
  ONCE as SHARED_ONCE,
  hasUnblocked as sharedHasUnblocked,
  ids as sharedIds,
  type Callback,
  type Handler,
  type HandlerTable,
} from './handlers.js'
import { endWave, waves as sharedWaves } from './wave.js'

// V8 loads and checks an imported name at each use, but folds a module's own constants.
const AFTER = SHARED_AFTER
const ONCE = SHARED_ONCE
const cascade = sharedCascade
const hasUnblocked = sharedHasUnblocked
const ids = sharedIds
const reading = sharedReading
const waves = sharedWaves

type Args = readonly unknown[]

/** Runs one emission with arguments that are already checked, and returns its result. */
export function emit(
  emitter: object,
  table: HandlerTable,
  channel: Channel,
  args: Args,
  isHidden = false,
): unknown {
  const own = table.first(channel.key)
  const shared = channel.general === undefined ? undefined : table.first(channel.general.key)
  // Most emissions are just their plain handlers, and end with nothing to report.
  const isPlain = channel.isSimple && !table.hasAfterHandlers && channel.signal.hooks === undefined
  // A running emission may have to restart even if nobody listens.
  if (isPlain && table.emissions === 0 && !hasUnblocked(own) && !hasUnblocked(shared)) return undefined
  if (reading.reader !== undefined || (reading.bridges !== undefined && !isHidden))
    return emitUntracked(emitter, table, channel, args)

  const { depth } = cascade
  const needsCare = table.emissions > 0 || depth === cascade.frames.length || cascade.runaway !== undefined
  if (needsCare && !prepare(table, channel)) return channel.signal.returns?.defaultValue

  const frame = cascade.frames[depth]!
  frame.table = table.id
  frame.channel = channel
  cascade.depth = depth + 1
  table.emissions++
  try {
    if (isPlain) {
      callHandlers(frame, own, shared, emitter, args, 0, ids.next)
      if (frame.state === 'run' && frame.failures === undefined && waves.open === undefined) return undefined
    } else {
      runStages(frame, table, emitter, args)
    }
    return finish(frame, table, emitter, args)
  } catch (error) {
    // Dropped rather than reset: after a stack overflow, any call could fail too.
    cascade.frames.length = depth
    if (depth === 0) cascade.runaway = undefined
    throw error
  } finally {
    table.emissions--
    cascade.depth = depth
  }
}

function emitUntracked(emitter: object, table: HandlerTable, channel: Channel, args: Args): unknown {
  return withoutTracking(() => emit(emitter, table, channel, args, true))
}

/** Applies the limits. Returns false if a running emission restarts in place of this one. */
function prepare(table: HandlerTable, channel: Channel): boolean {
  if (cascade.runaway) throw cascade.runaway
  if (table.emissions > 0 && channel.signal.noRecurse && requestRestart(table, channel)) return false
  if (cascade.depth === MAX_DEPTH) abandonTooDeep()
  cascade.frames[cascade.depth] ??= new Frame()
  return true
}

function finish(frame: Frame, table: HandlerTable, emitter: object, args: Args): unknown {
  for (const depth = cascade.depth - 1; ;) {
    if (frame.state !== 'restart' && waves.open !== undefined && waves.heldAt !== depth)
      frame.failures = endWave(depth, frame.failures)
    if (frame.state !== 'restart') break
    frame.restarts++
    runStages(frame, table, emitter, args)
  }
  if (frame.state === 'abandon') throw cascade.runaway
  if (frame.failures) throw combine(frame.failures)
  const result = frame.hasResult ? frame.result : frame.channel.signal.returns?.defaultValue
  frame.reset()
  return result
}

function runStages(frame: Frame, table: HandlerTable, emitter: object, args: Args): void {
  const { signal, classHandler } = frame.channel
  const classStage = classHandler === undefined ? undefined : signal.run
  const firstNewId = ids.next
  frame.state = 'run'

  frame.stage = 'first'
  if (classStage === 'first') callClassHandler(frame, emitter, args)
  if (signal.hooks && frame.state === 'run') for (const hook of signal.hooks) hook(frame, emitter, args)
  runHandlers(frame, table, emitter, args, 0, firstNewId)

  frame.stage = 'last'
  if (classStage === 'last' && frame.state === 'run') callClassHandler(frame, emitter, args)
  if (table.hasAfterHandlers) runHandlers(frame, table, emitter, args, AFTER, firstNewId)

  frame.stage = 'cleanup'
  if (classStage === 'cleanup' && (frame.state === 'run' || frame.state === 'stop'))
    callClassHandler(frame, emitter, args)
}

function runHandlers(
  frame: Frame,
  table: HandlerTable,
  emitter: object,
  args: Args,
  after: 0 | typeof AFTER,
  firstNewId: number,
): void {
  const { key, general } = frame.channel
  callHandlers(frame, table.first(key), general && table.first(general.key), emitter, args, after, firstNewId)
}

/** Walks the channel's own list and that of the bare signal as one, in order of connection. */
function callHandlers(
  frame: Frame,
  own: Handler | undefined,
  shared: Handler | undefined,
  emitter: object,
  args: Args,
  after: 0 | typeof AFTER,
  firstNewId: number,
): void {
  while (frame.state === 'run') {
    const handler = own !== undefined && (shared === undefined || own.id < shared.id) ? own : shared
    if (handler === undefined || handler.id >= firstNewId) return
    if (handler === own) own = handler.next
    else shared = handler.next

    const { callback } = handler
    if (callback === undefined || handler.blocks > 0 || (handler.traits & AFTER) !== after) continue
    if (handler.traits & ONCE) handler.release()
    try {
      const value = handler.call(callback, emitter, args)
      frame.channel.signal.$accumulate?.(frame, value)
    } catch (error) {
      abandonIfOutOfStack(error)
      frame.failures = addFailure(frame.failures, error)
    }
  }
}

function callClassHandler(frame: Frame, emitter: object, args: Args): void {
  const { signal, classHandler } = frame.channel
  try {
    const value = (emitter as Record<string, Callback>)[classHandler!]!(...args)
    // As in GLib, a cleanup handler has a say only through an accumulator.
    if (signal.accumulator || frame.stage !== 'cleanup') signal.$accumulate?.(frame, value)
  } catch (error) {
    abandonIfOutOfStack(error)
    frame.failures = addFailure(frame.failures, error)
  }
}
