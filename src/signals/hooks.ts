import { EventEmitter } from 'eventemitter3'
import { addFailure } from '../base/failures.js'
import type { Frame } from './cascade.js'
import type { Channel } from './channel.js'
import type { Callback } from './handlers.js'

/** Runs `hook` in each emission of the channel whose emitter `concerns` it. Returns its remover. */
export function addHook(
  channel: Channel,
  concerns: (emitter: object) => boolean,
  hook: Callback,
): () => void {
  const { signal, detail } = channel
  const hooks = (signal.hooks ??= new EventEmitter())
  // eventemitter3 still calls a listener that was removed mid-emission.
  let isActive = true

  function remove(): void {
    if (!isActive) return
    isActive = false
    if (hooks.off('emission', listener).listenerCount('emission') === 0) signal.hooks = undefined
  }

  function listener(frame: Frame, emitter: object, args: unknown[]): void {
    if (!isActive || frame.state === 'abandon' || !concerns(emitter)) return
    if (detail !== undefined && detail !== frame.channel.detail) return
    frame.isInHook = true
    try {
      if (hook(emitter, ...args) === false) remove()
    } catch (error) {
      frame.failures = addFailure(frame.failures, error)
    } finally {
      frame.isInHook = false
    }
  }

  hooks.on('emission', listener)
  return remove
}
