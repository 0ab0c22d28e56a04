// Which nodes the root leads to. A row whose `onRemove: 'remove'` reference has lost its target is hidden, with all
// that it owns. Rows may keep each other in, so all that might come back are shown first, and then hidden again if
// they must be. That makes the outcome depend on the entries alone, and not on the order in which they came.
import type { Edge, Node } from './node.js'
import { Reach } from './reach.js'

const removes = ({ member }: Edge): boolean => member.isReference && member.field.onRemove === 'remove'

/** Whether a reference has to follow its `onRemove`. */
export const hasLostTarget = ({ member, to }: Omit<Edge, 'from'>): boolean =>
  !to.fits(member) || (!to.isLive && !to.isOutsider)

/**
 * Brings `isLive` and `isHidden` up to date, and returns the nodes for which either has changed.
 * @param suspects Those whose places, holders or references have changed.
 */
export function updateLiveness(suspects: ReadonlySet<Node>): Node[] {
  const before = new Map<Node, readonly [isLive: boolean, isHidden: boolean]>()
  const note = (node: Node): unknown => before.has(node) || before.set(node, [node.isLive, node.isHidden])

  /** Returns the nodes that have a `remove` reference to one that has come or gone. */
  function spread(wave: Iterable<Node>, isHidden: boolean): Node[] {
    const nodes = new Set(wave)
    for (const node of nodes) {
      note(node)
      node.isHidden = isHidden
    }
    const reach = new Reach((slot) => (slot.node.isHidden ? undefined : slot.place))
    const referrers: Node[] = []
    // The loop also visits what it adds.
    for (const node of nodes) {
      if (reach.has(node) === node.isLive) continue
      note(node)
      node.isLive = !node.isLive
      for (const child of node.children()) nodes.add(child)
      for (const edge of node.referrers ?? []) if (removes(edge)) referrers.push(edge.from)
    }
    return referrers
  }

  const doubtful = new Set<Node>()
  for (let wave = [...suspects]; wave.length > 0;) {
    const referrers = spread(wave, false)
    for (const node of referrers) doubtful.add(node)
    // Each is shown once at most, so this ends.
    wave = referrers.filter((node) => node.isHidden)
  }
  const mustGo = (node: Node): boolean =>
    node.isLive &&
    !node.isHidden &&
    node.edges.some((edge) => removes(edge) && hasLostTarget(edge)) &&
    node.slots.some(({ place }) => place)
  for (let wave = [...doubtful, ...before.keys()].filter(mustGo); wave.length > 0;)
    wave = spread(wave, true).filter(mustGo)

  const changed: Node[] = []
  for (const [node, [isLive, isHidden]] of before)
    if (node.isLive !== isLive || node.isHidden !== isHidden) changed.push(node)
  return changed
}
