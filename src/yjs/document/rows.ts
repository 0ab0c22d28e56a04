// One list, as the document has it (slots) and as the model has it (rows). The two are paired wherever they agree, so
// what is left over on either side is the difference, and finding it costs only what has changed.
import { longestRise } from '../../base/arrays.js'
import type { GObject } from '../../core.js'
import { Sequence, type Leaf } from '../../list/sequence.js'
import type { Splice, SplicedList } from '../../transaction/change.js'
import { compareSlots, type Node, type Slot } from './node.js'

export interface Row {
  readonly object: GObject
  slot: Slot | undefined
  leaf: Leaf<Row> | undefined
}

/** Neighbouring rows without a slot, and the slots on either side. */
export interface Run {
  readonly start: number
  readonly rows: Row[]
  readonly low: Slot | undefined
  high: Slot | undefined
}

export class Rows {
  /** All that have their place here, shown or not. */
  readonly slots = new Set<Slot>()
  /** Those that are shown, and have no row. */
  readonly rowless = new Set<Slot>()
  readonly #slotless = new Set<Row>()
  readonly #sequence = new Sequence<Row>((row, leaf) => (row.leaf = leaf))

  /** Begins again from the model's items. */
  reset(items: readonly GObject[]): void {
    this.splice(0, this.#sequence.length, items)
  }

  /** Follows a splice of the model's list. */
  splice(position: number, removed: number, added: readonly GObject[]): void {
    for (const row of this.#sequence.slice(position, position + removed)) {
      this.#slotless.delete(row)
      if (!row.slot) continue
      this.rowless.add(row.slot)
      row.slot.row = undefined
    }
    const rows = added.map((object): Row => ({ object, slot: undefined, leaf: undefined }))
    this.#sequence.splice(position, removed, rows)
    for (const row of rows) this.#slotless.add(row)
  }

  add(slot: Slot): void {
    this.slots.add(slot)
    if (slot.isShown) this.rowless.add(slot)
  }

  delete(slot: Slot): void {
    this.slots.delete(slot)
    this.rowless.delete(slot)
    if (!slot.row) return
    this.#slotless.add(slot.row)
    slot.row.slot = undefined
    slot.row = undefined
  }

  /** Pairs as many rows with slots as are in the same order. */
  pair(nodeOf: (object: GObject) => Node | undefined): void {
    if (this.rowless.size === 0) return
    for (const { rows, low, high } of this.runs()) {
      const fits = (slot: Slot): boolean =>
        this.rowless.has(slot) &&
        (!low || compareSlots(low, slot) < 0) &&
        (!high || compareSlots(slot, high) < 0)
      const nodes = rows.map((row) => nodeOf(row.object))
      const slots = [...new Set(nodes)].flatMap((node) => node?.slots.filter(fits) ?? []).sort(compareSlots)
      // An object may be in the list several times, and takes its slots in order.
      const ranks = new Map<Node | undefined, number[]>()
      for (let rank = slots.length - 1; rank >= 0; rank--)
        if (!ranks.get(slots[rank]!.node)?.push(rank)) ranks.set(slots[rank]!.node, [rank])
      const places = nodes.map((node) => ranks.get(node)?.pop() ?? -1)
      for (const index of longestRise(places)) {
        const [row, slot] = [rows[index]!, slots[places[index]!]!]
        row.slot = slot
        slot.row = row
        this.#slotless.delete(row)
        this.rowless.delete(slot)
      }
    }
  }

  runs(): Run[] {
    const sequence = this.#sequence
    const positions = Uint32Array.from(this.#slotless, (row) => sequence.positionOf(row, row.leaf!)).sort()
    const runs: Run[] = []
    for (const position of positions) {
      const [last, row] = [runs.at(-1), sequence.at(position)!]
      if (last && last.start + last.rows.length === position) last.rows.push(row)
      else runs.push({ start: position, rows: [row], low: sequence.at(position - 1)?.slot, high: undefined })
    }
    for (const run of runs) run.high = sequence.at(run.start + run.rows.length)?.slot
    return runs
  }

  /** The splices that remove the rows without a slot, from the back. */
  removalsFrom(object: SplicedList): Splice[] {
    return this.runs()
      .reverse()
      .map(({ start, rows }) => ({
        object,
        position: start,
        removed: rows.map((row) => row.object),
        added: [],
      }))
  }

  /** The splices that add the slots without a row, after those removals. Each slot must have its object. */
  insertionsInto(object: SplicedList): Splice[] {
    if (this.rowless.size === 0) return []
    const runs = this.runs()
    // A row without a slot counts as standing after all that come in its place.
    const bounds = new Map(runs.flatMap(({ rows, high }) => rows.map((row) => [row, high] as const)))
    const splices: (Splice & { added: GObject[] })[] = []
    let [passed, growth] = [0, 0]
    for (const slot of [...this.rowless].sort(compareSlots)) {
      const place = this.#sequence.bisect((row) => {
        const bound = row.slot ?? bounds.get(row)
        return bound !== undefined && compareSlots(bound, slot) < 0
      })
      for (; passed < runs.length && runs[passed]!.start < place; passed++)
        growth -= runs[passed]!.rows.length
      const [last, position] = [splices.at(-1), place + growth++]
      if (last && last.position + last.added.length === position) last.added.push(slot.node.object!)
      else splices.push({ object, position, removed: [], added: [slot.node.object!] })
    }
    return splices
  }
}
