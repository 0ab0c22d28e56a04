/**
 * The objects that were constructed in a transaction, numbered in order. A rollback leaves what their constructors did
 * to them, but JavaScript does not tell where a constructor ends. So an object counts as unfinished until the library
 * knows better: it has called the constructor itself, or the object has been put into an older one.
 */
export class NewObjects {
  readonly numbers = new Map<unknown, number>()
  readonly unfinished = new Map<unknown, number>()
  readonly #stack: object[] = []

  add(object: object): void {
    this.unfinished.set(object, this.numbers.size)
    this.numbers.set(object, this.numbers.size)
    this.#stack.push(object)
  }

  /** Finishes the objects from this number on. */
  finishFrom(first = Infinity): void {
    while (this.unfinished.get(this.#stack.at(-1))! >= first) this.unfinished.delete(this.#stack.pop())
  }

  /** Also finishes those that were constructed after it. */
  finish(object: unknown): void {
    this.finishFrom(this.unfinished.get(object))
  }
}
