import { BindingSide } from '../binding/binding-side.js'
import type { GObject } from '../core.js'
import { internalsOf } from '../object/storage/values.js'

/** While a binding writes `row` to a property of a selection: the sides that would send the result back to it. */
export function sidesBackTo(selection: GObject, key: string, row: GObject): BindingSide[] {
  const internals = internalsOf(selection)
  const sides: BindingSide[] = []
  for (let side = internals.handlers().first(internals.property(key).channel.key); side; side = side.next) {
    if (!(side instanceof BindingSide) || !side.other?.callback) continue
    const { object, property } = side.other
    // The writer's side is blocked, unless a graph guards the selection.
    if (side.blocks > 0 || [property.peek(object)].flat().includes(row)) sides.push(side)
  }
  return sides
}
