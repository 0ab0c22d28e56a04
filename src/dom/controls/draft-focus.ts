// A commit that finds a problem moves the focus to the first bad field, among all the views of the draft.
import type { Draft } from '../../forms/draft.js'
import { watch } from './draft-field.js'

/** Gives the element to focus, or nothing while its field has no problem. */
type Finder = () => HTMLElement | undefined

const views = new WeakMap<Draft, { readonly finders: Set<Finder>; readonly stop: () => void }>()

function focusFirst(finders: Iterable<Finder>): void {
  const elements = [...finders].flatMap((find) => find() ?? []).filter(({ isConnected }) => isConnected)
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

/** Returns a function that takes the offer back. */
export function offerFocus(draft: Draft, find: Finder): () => void {
  if (!views.has(draft)) {
    const finders = new Set<Finder>()
    let seen = Infinity
    const stop = watch(
      () => draft.$refusals.value,
      (refusals) => {
        const hasRisen = refusals > seen
        seen = refusals
        if (hasRisen) focusFirst(finders)
      },
    )
    views.set(draft, { finders, stop })
  }
  const { finders, stop } = views.get(draft)!
  finders.add(find)
  return () => {
    if (!finders.delete(find) || finders.size > 0) return
    views.delete(draft)
    stop()
  }
}
