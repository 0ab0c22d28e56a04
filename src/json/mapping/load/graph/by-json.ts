import { isContainer } from '../../../../base/plain.js'

/**
 * Finds an item by its `json`. The rows of a list are added in a run and asked for in the same order, so `guess`
 * finds them, and `get` puts the rest of a run into its table only when it needs to.
 */
export class ByJson<T extends { readonly json: object }> {
  readonly #items: T[] = []
  readonly #positions = new Map<unknown, number>()
  /** The items ahead of this position are all in the table. */
  #listed = 0
  #next = 0

  add(item: T, followsLast: boolean): void {
    if (!followsLast) this.#positions.set(item.json, this.#items.length)
    this.#items.push(item)
  }

  /** Only tries the item after the last one found. */
  guess(json: unknown): T | undefined {
    const item = this.#items[this.#next]
    if (!item || item.json !== json) return undefined
    this.#next++
    return item
  }

  get(json: unknown): T | undefined {
    const [items, positions] = [this.#items, this.#positions]
    if (!isContainer(json)) return undefined
    if (!positions.has(json))
      for (; this.#listed < items.length; this.#listed++)
        positions.set(items[this.#listed]!.json, this.#listed)
    const position = positions.get(json)
    if (position === undefined) return undefined
    this.#next = position + 1
    return items[position]
  }
}
