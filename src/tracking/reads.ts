// Finds what some code reads, without making anything depend on it.
import { reading, withoutTracking, type Bridges } from '../base/reading.js'
import { ComputedNode } from './computed.js'
import { Source } from './source.js'

/** The sources that a computed value has read, also by way of others. */
export function sourcesBehind(computed: ComputedNode): Source[] {
  const found = new Set<unknown>([computed])
  // The loop also visits what it adds.
  for (const node of found)
    if (node instanceof ComputedNode) for (const each of node.lastRead()) found.add(each)
  return [...found].filter((node) => node instanceof Source)
}

/** `action` must not write. It runs in the place of the frameworks' bridges, which hear each read. */
export function sourcesReadBy(action: () => void): Set<Source> {
  const sources = new Set<Source>()
  const readSource = (source: Source): unknown => source.skipsBridges || sources.add(source)
  const listener: Bridges = {
    isTracking: () => true,
    untracked: (inner) => inner(),
    readSource,
    readComputed: (node: ComputedNode) => sourcesBehind(node).forEach(readSource),
    construct() {},
    change() {},
  }
  withoutTracking(() => {
    const { bridges } = reading
    reading.bridges = listener
    try {
      action()
    } finally {
      reading.bridges = bridges
    }
  })
  return sources
}
