// A merge cannot keep an object whose class or construct-only values differ from the JSON, and makes another with its
// id. To the user that is the same row, so the references to the old object go over to the new one.
import { GObject } from '../../../../core.js'
import { fieldsOf } from '../../../../document/fields.js'
import type { Update } from '../commit.js'
import { Existing } from './existing.js'
import type { Body, Outline } from './outline.js'

/** The object that had the id of `body` before the load, if the body has got another. */
export function predecessorOf({ object, type, id }: Body, { existing }: Outline): GObject | undefined {
  if (id === undefined || !(object instanceof GObject) || existing!.index.holdersOf(object).length > 0)
    return undefined
  const old = existing!.find(type, id)
  return old === object ? undefined : old
}

/** Call it before `root` changes. */
export function handOver(root: GObject, outline: Outline): Update[] {
  const successors = new Map<GObject, GObject>()
  for (const body of outline.identified) {
    const old = predecessorOf(body, outline)
    if (old) successors.set(old, body.object as GObject)
  }
  if (successors.size === 0) return []
  const last = (): void => {
    const now = new Existing(root)
    for (const [old, successor] of successors)
      if (now.index.has(old) || !now.owns(successor)) successors.delete(old)
    const [references] = now.index.references()
    for (const referrer of new Set([...successors.keys()].flatMap((old) => references.referrersOf(old)))) {
      for (const field of fieldsOf(referrer).references) {
        const { property } = field
        const held = field.read(referrer)
        const value = field.mapObjects(held, (target) => successors.get(target) ?? target)
        // One that cannot take the new object has lost its target, as by any removal.
        if (!field.isSame(held, value) && field.canTake(value))
          property.write(referrer, property.admit(value))
      }
    }
  }
  return [{ last }]
}
