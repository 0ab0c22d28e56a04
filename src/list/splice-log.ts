// Takes the stores that a failed transaction changed back to where they were.
import { runAll } from '../base/failures.js'
import type { Journal, Undoable } from '../object/instance/journal.js'

/** One change of a list. */
export interface Splice<T = unknown> {
  readonly position: number
  readonly removed: readonly T[]
  readonly added: readonly T[]
}

interface Store {
  /** Makes the splices one after the other, before any change that a handler asks for in answer. */
  $spliceAll(splices: readonly Splice[]): void
}

export const sameItems = (a: readonly unknown[], b: readonly unknown[]): boolean =>
  a.length === b.length && a.every((item, index) => item === b[index])

export const inverseOf = <T>({ position, removed, added }: Splice<T>): Splice<T> => ({
  position,
  removed: added,
  added: removed,
})

/** Adds a splice to those before it, unless it reverses the last: then both go. */
export function pushSplice<T>(stack: Splice<T>[], splice: Splice<T>): void {
  const last = stack.at(-1)
  const reverses =
    last?.position === splice.position &&
    sameItems(last.added, splice.removed) &&
    sameItems(last.removed, splice.added)
  if (reverses) stack.pop()
  else stack.push(splice)
}

/**
 * For each store, the splices that part it from its first state. A splice cancels the one that it reverses,
 * so a store that a handler keeps as the mirror of another is not taken back twice.
 */
export class SpliceLog implements Undoable {
  readonly #stacks = new Map<Store, Splice[]>()

  static of(journal: Journal): SpliceLog {
    if (!journal.undoables.has(SpliceLog)) journal.undoables.set(SpliceLog, new SpliceLog())
    return journal.undoables.get(SpliceLog) as SpliceLog
  }

  record(store: Store, splice: Splice): void {
    const stack = this.#stacks.get(store) ?? []
    this.#stacks.set(store, stack)
    pushSplice(stack, splice)
  }

  blank(): SpliceLog {
    return new SpliceLog()
  }

  absorb(inner: SpliceLog, stays: (store: never) => boolean): void {
    for (const [store, stack] of inner.#stacks)
      if (!stays(store as never)) for (const splice of stack) this.record(store, splice)
  }

  get isPending(): boolean {
    return [...this.#stacks.values()].some((stack) => stack.length > 0)
  }

  undo(): void {
    runAll(this.#stacks, ([store, stack]) => {
      if (stack.length > 0) store.$spliceAll(stack.map(inverseOf).reverse())
    })
  }
}
