import type { GObject } from '../../core.js'
import type { Member } from './class-mapping.js'
import type { Layout } from './layout.js'

/** The ids that one pass of the writer has given, and the bodies that it has written. */
export class Identities {
  /** An object has turned out to be shared after its body was written without an id. */
  needsAnotherPass = false
  readonly #layout: Layout
  readonly #ids = new Map<GObject, number>()
  readonly #written = new Set<GObject>()

  constructor(layout: Layout) {
    this.#layout = layout
  }

  /** The objects that have an id, which is their position plus one. */
  get named(): GObject[] {
    return [...this.#ids.keys()]
  }

  /** Whether the object is written out at a place that a load reads. */
  hasHome(object: GObject): boolean {
    return this.#layout.has(object) || this.#written.has(object)
  }

  /** Returns whether the body is to be written here, which is so once for each object. */
  claimBody(object: GObject, holder: GObject | undefined, member: Member | undefined): boolean {
    if (this.#written.has(object) || this.#layout.isElsewhere(object, holder, member)) return false
    this.#written.add(object)
    return true
  }

  idOfBody(object: GObject): number | undefined {
    return this.#layout.shared.has(object) ? this.refer(object) : undefined
  }

  refer(object: GObject): number {
    const { shared } = this.#layout
    if (!shared.has(object) && this.#written.has(object)) this.needsAnotherPass = true
    shared.add(object)
    if (!this.#ids.has(object)) this.#ids.set(object, this.#ids.size + 1)
    return this.#ids.get(object)!
  }
}
