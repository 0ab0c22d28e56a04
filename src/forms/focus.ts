// A commit that finds a problem moves the focus to the first bad field, among all the views of the draft.
import type { Draft } from './draft.js'

/** Gives the element to focus, or nothing while its field shows no error. */
type FindElement = () => HTMLElement | null | undefined

const offers = /* @__PURE__ */ new WeakMap<Draft, Set<FindElement>>()

/** Returns a function that takes the offer back. */
export function offerFocus(draft: Draft, find: FindElement): () => void {
  const own = offers.get(draft) ?? new Set()
  offers.set(draft, own.add(find))
  return () => void own.delete(find)
}

export async function focusFirstBadField(draft: Draft): Promise<void> {
  // A render may reveal or enable the field. Frameworks queue it as a microtask once the present change has ended,
  // so the first wait is for that end, and the second for the render.
  await Promise.resolve()
  await Promise.resolve()
  const elements = [...(offers.get(draft) ?? [])]
    .flatMap((find) => find() ?? [])
    .filter(({ isConnected }) => isConnected)
  elements.sort(byPosition)
  // One that is hidden or disabled does not take the focus.
  for (const element of elements) {
    element.focus()
    if ((element.getRootNode() as Document).activeElement === element) return
  }
}

/** The node, and the hosts of the shadow trees that it is in. */
function withHosts(node: Node): Node[] {
  const root = node.getRootNode()
  return root.nodeType === node.DOCUMENT_FRAGMENT_NODE
    ? [node, ...withHosts((root as ShadowRoot).host)]
    : [node]
}

/** Nodes of different trees have no order, so their hosts in a common tree are compared. */
function byPosition(first: Node, second: Node): number {
  for (const a of withHosts(first)) {
    const b = withHosts(second).find((each) => each.getRootNode() === a.getRootNode())
    if (b) return a.compareDocumentPosition(b) & a.DOCUMENT_POSITION_FOLLOWING ? -1 : 1
  }
  return 0
}
