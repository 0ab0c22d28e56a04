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

const NONE: ReadonlySet<Source> = new Set()

/** Of the innermost capture. Undefined until it has a read, which most never do. */
const captured = { sources: undefined as Set<Source> | undefined }

function capture(source: Source): void {
  if (!source.skipsBridges) (captured.sources ??= new Set()).add(source)
}

/** Takes the place of the frameworks, which hear of every read, also of one in `untracked`. */
const listener: Bridges = {
  isTracking: () => true,
  untracked: (action) => action(),
  readSource: capture,
  readComputed: (node: ComputedNode) => sourcesBehind(node).forEach(capture),
  construct() {},
  change() {},
}

/** Runs `action`, which must not write. Gives its result, and the properties and lists that it has read. */
export function captureReads<T>(action: () => T): { result: T; sources: ReadonlySet<Source> } {
  const { reader, bridges } = reading
  if (reader !== undefined || bridges !== undefined) return withoutTracking(() => listenTo(action))
  return listenTo(action)
}

function listenTo<T>(action: () => T): { result: T; sources: ReadonlySet<Source> } {
  const { bridges } = reading
  const outer = captured.sources
  reading.bridges = listener
  captured.sources = undefined
  try {
    return { result: action(), sources: captured.sources ?? NONE }
  } finally {
    reading.bridges = bridges
    captured.sources = outer
  }
}
