/**
 * The objects that were constructed in a transaction, numbered in order. A rollback leaves what their constructors did
 * to them, but JavaScript does not tell where a constructor ends. So an object counts as unfinished until the library
 * knows better: it has called the constructor itself, or the object has been put into an older one.
 */
export class NewObjects {
  readonly all: unknown[] = []
  /** The numbers of the unfinished ones, rising. */
  readonly unfinished: number[] = []
  readonly #isUnfinished: boolean[] = []
  /** Filled when it is asked, which a load of plain rows never does. */
  readonly #numbers = new Map<unknown, number>()

  add(object: object): void {
    this.unfinished.push(this.all.push(object) - 1)
    this.#isUnfinished.push(true)
  }

  numberOf(object: unknown): number | undefined {
    const numbers = this.#numbers
    while (numbers.size < this.all.length) numbers.set(this.all[numbers.size], numbers.size)
    return numbers.get(object)
  }

  numberIfUnfinished(object: unknown): number | undefined {
    const last = this.unfinished.at(-1)
    if (last === undefined || this.all[last] === object) return last
    const number = this.numberOf(object)!
    return this.#isUnfinished[number] ? number : undefined
  }

  /** Finishes the objects from this number on. */
  finishFrom(first = Infinity): void {
    while (this.unfinished.at(-1)! >= first) this.#isUnfinished[this.unfinished.pop()!] = false
  }

  /** Also finishes those that were constructed after it. */
  finish(object: unknown): void {
    this.finishFrom(this.numberIfUnfinished(object))
  }
}
