import { addFailure } from '../base/failures.js'
import { GType } from '../types/gtype.js'
import { hasType } from '../types/instances.js'
import type { Frame } from './cascade.js'
import type { Channel } from './channel.js'
import type { Callback } from './handlers.js'
import type { SignalSpec } from './signal.js'

/** For each replaced type, by its original: the first version of each signal, which keeps the hooks of all. */
const keepers = new WeakMap<GType, Map<string, SignalSpec>>()

/** Gives the signals that versions of a replaced type declare under one name the same hooks. */
export function shareHooks(original: GType, signals: readonly SignalSpec[]): void {
  const byName = keepers.get(original) ?? new Map<string, SignalSpec>()
  keepers.set(original, byName)
  for (const signal of signals) {
    if (signal.ownerType?.$original !== original) continue
    const keeper = byName.get(signal.name) ?? signal
    byName.set(signal.name, keeper)
    if (keeper === signal) continue
    Object.defineProperties(signal, {
      hooks: {
        get: () => keeper.hooks,
        set(hooks: SignalSpec['hooks']) {
          keeper.hooks = hooks
        },
      },
    })
  }
}

/**
 * Runs `hook` in each emission of the channel whose emitter `concerns` it, or is of another version of
 * the channel's class. Returns its remover.
 */
export function addHook(
  channel: Channel,
  concerns: (emitter: object) => boolean,
  hook: Callback,
): () => void {
  const { signal, detail } = channel
  const type = GType.fromName(channel.typeName)!
  // An emission that is under way keeps the hooks that it began with.
  let isActive = true

  function remove(): void {
    isActive = false
    const others = signal.hooks?.filter((each) => each !== listener)
    signal.hooks = others?.length ? others : undefined
  }

  function listener(frame: Frame, emitter: object, args: readonly unknown[]): void {
    if (!isActive || frame.state === 'abandon' || !(concerns(emitter) || hasType(emitter, type))) return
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

  signal.hooks = [...(signal.hooks ?? []), listener]
  return remove
}
