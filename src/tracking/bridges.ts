// Keeps the frameworks' own reactivity in step with ours. A program without a framework does not bundle it.
import { reading, type Bridges } from '../base/reading.js'
import type { Values } from '../object/storage/values.js'
import { ComputedNode } from './computed.js'
import { sourcesBehind } from './reads.js'
import { Phase, schedule } from './scheduler.js'
import { Source } from './source.js'

/** A framework's stand-in for one property or list. */
export interface Mirror {
  read(): void
  change(): void
}

/** A framework's own reactivity, which hears of reads and changes beside ours. */
export interface Bridge {
  /** Whether a read would be a dependency of something in the framework. True if it cannot tell. */
  isTracking(): boolean
  untracked<T>(action: () => T): T
  /** An object is being constructed. The owner of each of its sources will have these `values`. */
  construct?(values: Values): void
  createMirror(source: Source): Mirror
}

const added: Bridge[] = []

function hideFrom<T>([first, ...rest]: readonly Bridge[], action: () => T): T {
  if (!first) return action()
  return first.isTracking() ? first.untracked(() => hideFrom(rest, action)) : hideFrom(rest, action)
}

// At once, so that the framework's own derived values are fresh too.
function changeMirror(mirror: Mirror): void {
  try {
    mirror.change()
  } catch (error) {
    // Thrown from here, it would keep the change from being announced.
    const run = (): never => {
      throw error
    }
    schedule({ phase: Phase.react, label: 'a framework', run, abandon: run })
  }
}

const bridges: Bridges = {
  isTracking: () => added.some((bridge) => bridge.isTracking()),

  untracked: (action) => hideFrom(added, action),

  construct(values: Values) {
    for (const bridge of added) bridge.construct?.(values)
  },

  readSource(source: Source) {
    if (source.skipsBridges) return
    for (const [index, bridge] of added.entries()) {
      if (bridge.isTracking()) ((source.mirrors ??= [])[index] ??= bridge.createMirror(source)).read()
    }
  },

  // A framework depends on the sources themselves, so nothing of ours has to learn when it stops.
  readComputed(computed: ComputedNode) {
    if (bridges.isTracking()) for (const source of sourcesBehind(computed)) bridges.readSource(source)
  },

  change: (mirrors: readonly Mirror[]) => mirrors.forEach(changeMirror),
}

export function addBridge(bridge: Bridge): void {
  if (!added.includes(bridge)) added.push(bridge)
  reading.bridges = bridges
}
