import type { GObject } from '../gobject.js'

/**
 * The objects that a transaction has constructed. A rollback leaves what their constructors did to them, but
 * JavaScript does not tell where a constructor ends. So an object counts as unfinished until the library knows
 * better: it has called the constructor itself, or the object has been put into an older one.
 */
export class NewObjects {
  readonly all = new Set<unknown>()
  readonly unfinished = new Set<unknown>()
  readonly #stack: GObject[] = []

  add(object: GObject): void {
    this.all.add(object)
    this.unfinished.add(object)
    this.#stack.push(object)
  }

  /** Also those that were constructed after it, or else all. */
  finish(object: unknown = this.#stack[0]): void {
    while (this.unfinished.has(object)) this.unfinished.delete(this.#stack.pop())
  }
}
