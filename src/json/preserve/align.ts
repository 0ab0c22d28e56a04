/**
 * For each new item, the position of the old one that it continues: an equal one, or else the one whose place it takes.
 * An undefined key matches nothing.
 * @param positions Has the matches that are known, and takes the others.
 */
export function align(
  old: readonly (string | undefined)[],
  keys: readonly (string | undefined)[],
  positions: (number | undefined)[],
): void {
  const used = new Set(positions)
  function match(index: number, position: number): void {
    positions[index] = position
    used.add(position)
  }
  const isEqual = (index: number, position: number): boolean =>
    keys[index] !== undefined && keys[index] === old[position]

  const shift = old.length - keys.length
  let [low, high] = [0, keys.length - 1]
  for (; isEqual(low, low); low++) match(low, low)
  for (; high >= low && high + shift >= low && isEqual(high, high + shift); high--) match(high, high + shift)
  if (shift === 0)
    for (let index = low; index <= high; index++) if (isEqual(index, index)) match(index, index)

  const free = new Map<string | undefined, number[]>()
  for (let position = old.length - 1; position >= 0; position--) {
    const key = old[position]
    if (key !== undefined && !used.has(position) && !free.get(key)?.push(position)) free.set(key, [position])
  }
  for (let index = low; index <= high; index++) {
    const position = positions[index] === undefined ? free.get(keys[index])?.pop() : undefined
    if (position !== undefined) match(index, position)
  }
  for (let index = low, next = low; index <= high; index++) {
    const isOpen = keys[index] !== undefined && positions[index] === undefined
    if (isOpen && old[next] !== undefined && !used.has(next)) match(index, next)
    next = (positions[index] ?? next - 1) + 1
  }
}
