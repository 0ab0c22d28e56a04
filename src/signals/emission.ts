import { addFailure, combine } from '../base/failures.js'
import { SKIP } from '../base/skip.js'
import {
  ABANDON,
  abandonTooDeep,
  cascade,
  Frame,
  MAX_DEPTH,
  requestRestart,
  RESTART,
  RUN,
  STOP,
} from './cascade.js'
import type { Channel } from './channel.js'
import { ids, type Callback, type HandlerTable } from './handlers.js'

type Args = readonly unknown[]

/** Runs one emission with arguments that are already checked, and returns its result. */
export function emit(emitter: object, table: HandlerTable, channel: Channel, args: Args): unknown {
  const { signal } = channel
  if (cascade.runaway) throw cascade.runaway
  if (table.emissions > 0 && signal.noRecurse && requestRestart(table, channel))
    return signal.returns?.defaultValue
  if (cascade.depth === MAX_DEPTH) abandonTooDeep()

  const frame = (cascade.frames[cascade.depth] ??= new Frame())
  frame.table = table
  frame.channel = channel
  frame.restarts = frame.restartRequests = 0
  frame.hasResult = false
  cascade.depth++
  table.emissions++
  try {
    runStages(frame, emitter, args)
    while (frame.state === RESTART) {
      frame.restarts++
      runStages(frame, emitter, args)
    }
    if (frame.state === ABANDON) throw cascade.runaway
    if (frame.failures) throw combine(frame.failures)
    return frame.hasResult ? frame.result : signal.returns?.defaultValue
  } finally {
    frame.table = frame.failures = frame.result = undefined
    table.emissions--
    if (--cascade.depth === 0) cascade.runaway = undefined
  }
}

function runStages(frame: Frame, emitter: object, args: Args): void {
  const { signal, classHandler } = frame.channel
  const classStage = classHandler === undefined ? undefined : signal.run
  const firstNewId = ids.next
  frame.state = RUN

  frame.stage = 'first'
  if (classStage === 'first') callClassHandler(frame, emitter, args)
  if (signal.hooks && frame.state === RUN) signal.hooks.emit('emission', frame, emitter, args)
  callHandlers(frame, emitter, args, false, firstNewId)

  frame.stage = 'last'
  if (classStage === 'last' && frame.state === RUN) callClassHandler(frame, emitter, args)
  if (frame.table!.afterHandlers > 0) callHandlers(frame, emitter, args, true, firstNewId)

  frame.stage = 'cleanup'
  if (classStage === 'cleanup' && frame.state <= STOP) callClassHandler(frame, emitter, args)
}

/** Walks the channel's own list and that of the bare signal as one, in order of connection. */
function callHandlers(frame: Frame, emitter: object, args: Args, after: boolean, firstNewId: number): void {
  const { key, general, signal } = frame.channel
  let own = frame.table!.first(key)
  let shared = general && frame.table!.first(general.key)
  while (frame.state === RUN) {
    const handler = own && (!shared || own.id < shared.id) ? own : shared
    if (!handler || handler.id >= firstNewId) return
    if (handler === own) own = handler.next
    else shared = handler.next

    const { callback } = handler
    if (!callback || handler.blocks > 0 || handler.after !== after) continue
    if (handler.once) handler.release()
    try {
      const value = call(callback, emitter, args)
      if (signal.returns) accumulate(frame, value)
    } catch (error) {
      frame.failures = addFailure(frame.failures, error)
    }
  }
}

// Spreading is several times slower than passing arguments one by one.
function call(callback: Callback, emitter: object, args: Args): unknown {
  if (args.length === 1) return callback(emitter, args[0])
  return args.length === 0 ? callback(emitter) : callback(emitter, ...args)
}

function callClassHandler(frame: Frame, emitter: object, args: Args): void {
  const { signal, classHandler } = frame.channel
  try {
    const value = (emitter as Record<string, Callback>)[classHandler!]!(...args)
    // As in GLib, a cleanup handler has a say only through an accumulator.
    if (signal.returns && (signal.accumulator || frame.stage !== 'cleanup')) accumulate(frame, value)
  } catch (error) {
    frame.failures = addFailure(frame.failures, error)
  }
}

function accumulate(frame: Frame, returned: unknown): void {
  if (returned === SKIP || frame.state === ABANDON) return
  const { channel } = frame
  const { accumulator, returns } = channel.signal
  let result = channel.admitResult(returned)
  if (accumulator) {
    const isFirst = !frame.hasResult
    let stops = false
    const context = { ...frame.hint, isFirst, stop: () => void (stops = true) }
    result = channel.admitResult(accumulator(isFirst ? returns!.defaultValue : frame.result, result, context))
    if (stops) frame.stop()
  }
  frame.result = result
  frame.hasResult = true
}
