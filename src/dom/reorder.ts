/** The indexes of a longest rising run in `places`, skipping negative entries: the rows that need not move. */
function longestRise(places: readonly number[]): Set<number> {
  // `ends[n]` is where the best run of length n + 1 found so far ends.
  const ends: number[] = []
  const previous = new Int32Array(places.length)
  places.forEach((place, index) => {
    if (place < 0) return
    let [low, high] = [0, ends.length]
    while (low < high) {
      const middle = (low + high) >>> 1
      if (places[ends[middle]!]! < place) low = middle + 1
      else high = middle
    }
    previous[index] = ends[low - 1] ?? -1
    ends[low] = index
  })
  const run = new Set<number>()
  for (let index = ends.at(-1) ?? -1; index >= 0; index = previous[index]!) run.add(index)
  return run
}

/** The child of `parent` that holds the focus. */
export function focusedChild(parent: Node): Node | null {
  let node: Node | null = (parent.getRootNode() as Partial<DocumentOrShadowRoot>).activeElement ?? null
  while (node && node.parentNode !== parent) node = node.parentNode
  return node
}

/**
 * Puts `nodes` in order before `end` with the fewest moves. `places` holds the old rank of each, or -1
 * for a new one. A node that holds the focus never moves: the others move around it.
 */
export function arrange(nodes: readonly Node[], places: readonly number[], end: Node): void {
  const parent = end.parentNode!
  const focused = focusedChild(parent)
  const pinned = focused ? nodes.indexOf(focused) : -1
  const pin = places[pinned] ?? -1
  const staying = longestRise(
    pin < 0 ? places : places.map((place, index) => (index < pinned === place < pin ? place : -1)),
  )
  const successors: Node[] = []
  for (let index = nodes.length - 1, next = end; index >= 0; index--) {
    successors[nodes.length - 1 - index] = next
    if (staying.has(index)) next = nodes[index]!
  }
  // Front to back, so that a select picks its first option and custom elements connect in order.
  nodes.forEach((node, index) => {
    if (!staying.has(index)) parent.insertBefore(node, successors[nodes.length - 1 - index]!)
  })
}
