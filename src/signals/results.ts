// Makes an emission's result of what its handlers return. `notify` has none, so only `signal()` brings this in.
import { SKIP } from '../base/skip.js'
import type { Frame } from './cascade.js'
import type { Channel } from './channel.js'

/** Checks what a handler or an accumulator returned. */
function admitResult(channel: Channel, value: unknown): unknown {
  const spec = channel.signal.returns!
  return spec.isValid(value) ? spec.$own(value) : spec.admit(value, `The result of ${channel.label}`)
}

export function accumulate(frame: Frame, returned: unknown): void {
  if (returned === SKIP || frame.state === 'abandon') return
  const { channel } = frame
  const { accumulator, returns } = channel.signal
  let result = admitResult(channel, returned)
  if (accumulator) {
    const isFirst = !frame.hasResult
    let stops = false
    const context = { ...frame.hint, isFirst, stop: () => void (stops = true) }
    result = admitResult(
      channel,
      accumulator(isFirst ? returns!.defaultValue : frame.result, result, context),
    )
    if (stops) frame.stop()
  }
  frame.result = result
  frame.hasResult = true
}
