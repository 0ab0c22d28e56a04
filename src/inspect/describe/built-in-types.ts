// The types that come with the library, which a GIR file or a diagram names but does not define.
import { GType } from '../../core.js'
import { yieldsName } from '../../types/gtype.js'

/** Whether it is a fundamental type, or the one type of all values of a kind. */
export function isBasic(type: GType): boolean {
  if (!type.parent || type === GType.GTYPE || type === GType.VALUE_ARRAY) return true
  return yieldsName(type) && (type.parent === GType.BOXED || type.parent === GType.POINTER)
}
