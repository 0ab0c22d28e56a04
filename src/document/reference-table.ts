import type { GObject } from '../core.js'
import { fieldsOf, type Field } from './fields.js'

/** `target` has gained or lost a referrer. */
export interface ReferenceChange {
  readonly target: GObject
  /** `'came'` and `'left'` tell of the referrer, and the others of a write to it. */
  readonly how: 'came' | 'left' | 'written' | 'overwritten'
  readonly isTransient: boolean
}

/** Who refers to whom in a document, either by its saved references or by its transient ones. */
export class ReferenceTable {
  readonly #isTransient: boolean
  readonly #onChange: (change: ReferenceChange) => void
  readonly #targets = new Map<GObject, ReadonlySet<GObject>>()
  readonly #referrers = new Map<GObject, Set<GObject>>()

  constructor(isTransient: boolean, onChange: (change: ReferenceChange) => void) {
    this.#isTransient = isTransient
    this.#onChange = onChange
  }

  fieldsOf(object: GObject): readonly Field[] {
    return fieldsOf(object)[this.#isTransient ? 'transientReferences' : 'references']
  }

  has(target: GObject): boolean {
    return this.#referrers.has(target)
  }

  targets(): Iterable<GObject> {
    return this.#referrers.keys()
  }

  referrersOf(target: GObject): GObject[] {
    return [...(this.#referrers.get(target) ?? [])]
  }

  /** Reads anew what an object refers to. */
  update(object: GObject, why: 'came' | 'left' | 'written'): void {
    const fields = this.fieldsOf(object)
    if (fields.length === 0) return
    const isTransient = this.#isTransient
    const old = this.#targets.get(object)
    const targets = new Set(
      why === 'left' ? [] : fields.flatMap((field) => field.objectsIn(field.read(object))),
    )
    if (targets.size > 0) this.#targets.set(object, targets)
    else this.#targets.delete(object)
    for (const target of old ?? []) {
      if (targets.has(target)) continue
      const referrers = this.#referrers.get(target)!
      if (referrers.delete(object) && referrers.size === 0) this.#referrers.delete(target)
      this.#onChange({ target, how: why === 'left' ? why : 'overwritten', isTransient })
    }
    for (const target of targets) {
      if (old?.has(target)) continue
      if (!this.#referrers.get(target)?.add(object)) this.#referrers.set(target, new Set([object]))
      this.#onChange({ target, how: why, isTransient })
    }
  }
}
