import type { GObject, GType } from '../../../../core.js'
import { fieldsOf, forEachChild } from '../../../../document/fields.js'
import { idOf, indexAround, type Id, type Index } from '../../../../document/identity.js'
import { identifierIn, IdMap } from '../../ids.js'

/**
 * What some objects own. The index of an `ObjectGraph` answers where there is one. Otherwise the first question
 * walks them, so ask a new one after a change.
 */
export class Contents {
  readonly #roots: readonly GObject[]
  readonly #index: Index | undefined
  #walked: { readonly holders: Map<GObject, GObject[]>; readonly byId: IdMap<GObject> } | undefined
  #referred: IdMap<GObject> | undefined

  constructor(roots: readonly GObject[]) {
    this.#roots = roots
    this.#index = roots.length === 1 ? indexAround(roots[0]!) : undefined
  }

  has(object: GObject): boolean {
    if (!this.#index) return this.#walk().holders.has(object)
    const above = new Set([object])
    for (const each of above) {
      if (each === this.#roots[0]) return true
      for (const holder of this.#index.holdersOf(each)) above.add(holder)
    }
    return false
  }

  find(type: GType, id: Id): GObject | undefined {
    const found = this.findAround(type, id)
    return found && this.has(found) ? found : undefined
  }

  /** Like `has`, for the whole of the `ObjectGraph` if there is one. */
  hasAround(object: GObject): boolean {
    return this.#index?.has(object) ?? this.has(object)
  }

  findAround(type: GType, id: Id): GObject | undefined {
    return this.#index ? this.#index.lookUp(identifierIn(type)!.scope, id) : this.#walk().byId.get(type, id)
  }

  /** Among the targets of their references. */
  findReferred(type: GType, id: Id): GObject | undefined {
    if (!this.#referred) {
      const referred = (this.#referred = new IdMap())
      for (const object of this.#walk().holders.keys())
        for (const field of fieldsOf(object).references)
          field.forEachObject(field.read(object), (target) => enter(referred, target))
    }
    return this.#referred.get(type, id)
  }

  /** At least the objects that refer to one of `targets`, in the whole of the `ObjectGraph` if there is one. */
  referrersOf(targets: Iterable<GObject>): Iterable<GObject> {
    const index = this.#index
    return index
      ? new Set([...targets].flatMap((each) => index.referrersOf(each)))
      : this.#walk().holders.keys()
  }

  holdersOf(object: GObject): GObject[] {
    return this.#index?.holdersOf(object) ?? this.#walk().holders.get(object) ?? []
  }

  #walk() {
    if (this.#walked) return this.#walked
    const holders = new Map(this.#roots.map((root): [GObject, GObject[]] => [root, []]))
    const byId = new IdMap<GObject>()
    // A map's iterator reaches what is added meanwhile.
    for (const object of holders.keys()) {
      enter(byId, object)
      forEachChild(object, (child) => {
        if (!holders.get(child)?.push(object)) holders.set(child, [object])
      })
    }
    return (this.#walked = { holders, byId })
  }
}

function enter(byId: IdMap<GObject>, object: GObject): void {
  const id = idOf(object)
  if (id !== undefined && !byId.get(object.gtype, id)) byId.set(object.gtype, id, object)
}
