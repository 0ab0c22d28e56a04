import { longestRise } from '../../base/arrays.js'
import { isElement } from '../shared/arguments.js'
import { invoke, member, parentOf } from '../shared/node-members.js'

/** The child of `parent` that holds the focus. */
export function focusedChild(parent: Node): Node | null {
  const root = invoke(parent, 'getRootNode') as Partial<DocumentOrShadowRoot>
  // A root that is a form has no `activeElement`, but may have a control of that name.
  let node: Node | null = isElement(root) ? null : (member(root, 'activeElement') ?? null)
  while (node && parentOf(node) !== parent) node = parentOf(node)
  return node
}

/**
 * Puts `nodes` in order before `end` with the fewest moves. `places` holds the old rank of each, or -1
 * for a new one. A node that holds the focus never moves: the others move around it.
 */
export function arrange(nodes: readonly Node[], places: readonly number[], end: Node): void {
  const parent = parentOf(end)!
  const focused = focusedChild(parent)
  const pinned = focused ? nodes.indexOf(focused) : -1
  const pin = places[pinned] ?? -1
  const staying = new Set(
    longestRise(
      pin < 0 ? places : places.map((place, index) => (index < pinned === place < pin ? place : -1)),
    ),
  )
  const successors: Node[] = []
  for (let index = nodes.length - 1, next = end; index >= 0; index--) {
    successors[nodes.length - 1 - index] = next
    if (staying.has(index)) next = nodes[index]!
  }
  // Front to back, so that a select picks its first option and custom elements connect in order.
  nodes.forEach((node, index) => {
    if (!staying.has(index)) invoke(parent, 'insertBefore', node, successors[nodes.length - 1 - index]!)
  })
}
