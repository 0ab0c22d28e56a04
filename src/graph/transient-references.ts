// A transient reference, such as a selection, is no part of the document. So it has no say in a removal, which an undo
// or a peer could not foresee: whatever its `onRemove`, it is cleared.
import { setMember } from '../base/changing.js'
import type { GObject } from '../core.js'
import { fieldsOf, type Field } from '../document/fields.js'

export interface StaleReference {
  readonly referrer: GObject
  readonly field: Field
  readonly targets: ReadonlySet<GObject>
}

export class TransientReferences {
  readonly #targets = new Map<GObject, readonly GObject[]>()
  readonly #referrers = new Map<GObject, Set<GObject>>()
  /** The objects that may refer to one that has left. */
  readonly #suspects = new Set<GObject>()
  readonly #hasLeft: (target: GObject) => boolean

  /** @param hasLeft May also be true for an object that is back. */
  constructor(hasLeft: (target: GObject) => boolean) {
    this.#hasLeft = hasLeft
  }

  /** Reads anew what an object of the graph refers to. Returns the targets that are new, and may have left. */
  update(object: GObject): GObject[] {
    const fields = fieldsOf(object).transientReferences
    if (fields.length === 0) return []
    const old = new Set(this.#targets.get(object))
    const targets = fields.flatMap((field) => field.objectsIn(field.read(object)))
    this.#setTargets(object, targets)
    const left = targets.filter(this.#hasLeft)
    if (left.length > 0) this.#suspects.add(object)
    return left.filter((target) => !old.has(target))
  }

  left(object: GObject): void {
    this.#setTargets(object, [])
    for (const referrer of this.#referrers.get(object) ?? []) this.#suspects.add(referrer)
  }

  get hasSuspects(): boolean {
    return this.#suspects.size > 0
  }

  /** The references to objects that have left, which the caller is to clear. */
  takeStale(isInside: (object: GObject) => boolean): StaleReference[] {
    return [...this.#suspects].flatMap((referrer) => {
      setMember(this.#suspects, referrer, false)
      return (isInside(referrer) ? fieldsOf(referrer).transientReferences : []).flatMap((field) => {
        const gone = field
          .objectsIn(field.read(referrer))
          .filter((target) => !isInside(target) && this.#hasLeft(target))
        return gone.length > 0 ? [{ referrer, field, targets: new Set(gone) }] : []
      })
    })
  }

  stop(): void {
    for (const each of [this.#targets, this.#referrers, this.#suspects]) each.clear()
  }

  #setTargets(object: GObject, targets: readonly GObject[]): void {
    for (const target of this.#targets.get(object) ?? []) {
      const referrers = this.#referrers.get(target)
      if (referrers?.delete(object) && referrers.size === 0) this.#referrers.delete(target)
    }
    if (targets.length > 0) this.#targets.set(object, targets)
    else this.#targets.delete(object)
    for (const target of targets)
      if (!this.#referrers.get(target)?.add(object)) this.#referrers.set(target, new Set([object]))
  }
}
